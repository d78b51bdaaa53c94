import { activeContracts, clientUnits, perOwner, UnitWriter, type Project } from "../../api/index";
import { ActionWriter } from "./actions";
import { writeFilterAndSort } from "./queries";
import { writeRecord } from "./records";
import { RESERVED_NAMES } from "./reserved-names";
import { writeSelection } from "./selections";
import { settingsOf } from "./settings";
import { comment } from "./syntax";

export const unitsOf = perOwner((project: Project) => {
  const side = () => settingsOf(project).side;
  return clientUnits(project, {
    side,
    reserved: RESERVED_NAMES,
    writer: (grant) => new UnitWriter(project, side(), grant, comment),
    write(w, resource) {
      writeRecord(w, resource);
      for (const contract of activeContracts(project, w.side, resource.name))
        new ActionWriter(w, contract).write();
      writeSelection(w, resource);
      if (!resource.embedded) writeFilterAndSort(w, resource);
    },
  });
});
