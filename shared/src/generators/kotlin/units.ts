import {
  activeContracts,
  clientUnits,
  perOwner,
  type Project,
  type UnitLanguage,
} from "../../api/index";
import { KotlinActionWriter, writeRpcObject } from "./actions";
import { writeFilterAndSort } from "./queries";
import { writeRecord } from "./resources";
import { RESERVED_NAMES } from "./runtime";
import { selectionBuilder, writeSelection } from "./selections";
import { settingsOf } from "./settings";
import { kotlinType } from "./types";
import { KotlinWriter } from "./writer";

export const kotlinLanguage = (project: Project): UnitLanguage<KotlinWriter> => ({
  side: () => settingsOf(project).side,
  reserved: RESERVED_NAMES,
  writer: (grant) => new KotlinWriter(project, grant),
  declareType: (w, type, site, use) =>
    use === "selection" ? selectionBuilder(w, type, site) : kotlinType(w, type, site, use),
  write(w, resource) {
    writeRecord(w, resource);
    const actions = activeContracts(project, w.side, resource.name).map(
      (contract) => new KotlinActionWriter(w, contract),
    );
    for (const action of actions) action.write();
    writeRpcObject(w, actions);
    writeSelection(w, resource);
    if (!resource.embedded) writeFilterAndSort(w, resource);
  },
});

export const unitsOf = perOwner((project: Project) =>
  clientUnits(project, kotlinLanguage(project)),
);
