import isEqual from "fast-deep-equal";
import { sameSpan } from "../../../elixir/span";
import type { Field, Resource } from "../../../model/model";
import type { Project } from "../../../model/project";
import type { ClientNames } from "../../../naming/client-names";
import { renameFix, writtenName } from "../../../rename/in-dsl";
import { freeClientName, freeElixirName, takenAmongFields } from "./free-names";
import { mapFieldsFix, type Pair } from "./mappings";

/** The fixes for the names of the fields that one declaration makes, such as a `belongs_to` and its key. */
export function fieldNameRemedies(
  project: Project,
  resource: Resource,
  fields: [Field, ...Field[]],
  names: ClientNames,
) {
  const [first] = fields;
  const own = fields.map(({ name }) => name);
  const taken = takenAmongFields(project, resource, names, own);
  const pairs = fields.map(({ name }): Pair => [name, freeClientName(name, names, taken)]);
  const written = writtenName(project, first);
  const renamable = first.name.startsWith(written) ? written : first.name;
  const suffixes = first.addedBy || first.kind === "relationship" ? ["", "_id"] : [""];
  const renamedTogether = resource.fields
    .filter(({ nameAt }) => sameSpan(nameAt, first.nameAt))
    .map(({ name }) => name);
  const newName = freeElixirName(
    renamable,
    names,
    isEqual(renamedTogether, own)
      ? taken
      : takenAmongFields(project, resource, names, renamedTogether),
    suffixes,
  );
  return {
    pairs,
    newName,
    map: () => mapFieldsFix(project, resource, names, pairs),
    rename: () => renameFix(project, first, newName),
  };
}
