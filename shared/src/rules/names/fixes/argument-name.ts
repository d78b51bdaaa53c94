import type { Endpoint } from "../../../introspection/actions";
import { findField } from "../../../introspection/fields";
import type { Argument, Exposure } from "../../../model/model";
import { mappedEntry } from "../../../model/options";
import type { Project } from "../../../model/project";
import type { ClientNames } from "../../../naming/client-names";
import { renameFix } from "../../../rename/in-dsl";
import { fieldNameRemedies } from "./field-name";
import { freeClientName, freeElixirName, takenAmongInputs } from "./free-names";
import { mapArgumentFix, type Pair } from "./mappings";

export function argumentRemedies(
  project: Project,
  { resource, action }: Endpoint<Exposure>,
  argument: Argument,
  names: ClientNames,
) {
  const taken = takenAmongInputs(resource, action, names, [argument.name]);
  const pair: Pair = [argument.name, freeClientName(argument.name, names, taken)];
  // The argument of a `get_by` is named after a field, so the two are renamed together.
  const field = action.getBy.includes(argument.name)
    ? findField(resource, argument.name)
    : undefined;
  const viaField = field && fieldNameRemedies(project, resource, [field], names);
  const newName = viaField?.newName ?? freeElixirName(argument.name, names, taken);
  return {
    pair,
    newName,
    map: () => mapArgumentFix(project, resource, names, action.name, pair),
    rename() {
      // A mapped argument would keep its client name, whatever it is called.
      if (mappedEntry(names.argumentMapping(resource, action), argument.name)) return undefined;
      return viaField ? viaField.rename() : renameFix(project, argument, newName);
    },
  };
}
