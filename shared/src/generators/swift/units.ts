import {
  activeContracts,
  clientUnits,
  perOwner,
  UnitWriter,
  type Project,
  type UnitLanguage,
} from "../../api/index";
import { SwiftActionWriter } from "./actions";
import { writeFilterAndSort } from "./queries";
import { writeRecord } from "./records";
import { RESERVED_NAMES } from "./reserved-names";
import { selectionType, writeSelection } from "./selections";
import { settingsOf } from "./settings";
import { comment } from "./syntax";
import { swiftType } from "./types";

export function swiftLanguage(project: Project): UnitLanguage<UnitWriter> {
  const side = () => settingsOf(project).side;
  return {
    side,
    reserved: RESERVED_NAMES,
    writer: (grant) => new UnitWriter(project, side(), grant, comment),
    declareType: (w, type, site, use) =>
      use === "selection" ? selectionType(w, type, site) : swiftType(w, type, site, use),
    write(w, resource) {
      writeRecord(w, resource);
      for (const contract of activeContracts(project, w.side, resource.name))
        new SwiftActionWriter(w, contract).write();
      writeSelection(w, resource);
      if (!resource.embedded) writeFilterAndSort(w, resource);
    },
  };
}

export const unitsOf = perOwner((project: Project) => clientUnits(project, swiftLanguage(project)));
