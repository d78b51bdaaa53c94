import { activeContracts, clientUnits, perOwner, type Project } from "../../api/index";
import { ActionWriter, writeRpcObject } from "./actions";
import { writeFilterAndSort } from "./queries";
import { writeRecord } from "./resources";
import { RESERVED_NAMES } from "./runtime";
import { writeSelection } from "./selections";
import { settingsOf } from "./settings";
import { KotlinWriter } from "./writer";

export const unitsOf = perOwner((project: Project) =>
  clientUnits(project, {
    side: () => settingsOf(project).side,
    reserved: RESERVED_NAMES,
    writer: (grant) => new KotlinWriter(project, grant),
    write(w, resource) {
      writeRecord(w, resource);
      const actions = activeContracts(project, w.side, resource.name).map(
        (contract) => new ActionWriter(w, contract),
      );
      for (const action of actions) action.write();
      writeRpcObject(w, actions);
      writeSelection(w, resource);
      if (!resource.embedded) writeFilterAndSort(w, resource);
    },
  }),
);
