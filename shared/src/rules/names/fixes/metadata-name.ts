import { byName } from "../../../collections";
import type { Endpoint } from "../../../introspection/actions";
import { mappedEntry } from "../../../model/options";
import type { Project } from "../../../model/project";
import { clientNames } from "../../../naming/client-names";
import { renameFix } from "../../../rename/in-dsl";
import { freeClientName, freeElixirName, takenAmongMetadata } from "./free-names";
import { mapMetadataFix, type Pair } from "./mappings";

export function metadataRemedies(
  project: Project,
  { rpc, resource, action }: Endpoint,
  name: string,
) {
  const names = clientNames(project, rpc.side);
  const taken = takenAmongMetadata(project, resource, action, names, name);
  const pair: Pair = [name, freeClientName(name, names, taken)];
  const newName = freeElixirName(name, names, taken);
  const declared = byName(action.metadata, name);
  return {
    pair,
    newName,
    map: () => mapMetadataFix(rpc, names, pair),
    rename: () =>
      declared && !mappedEntry(rpc.metadataNames, name)
        ? renameFix(project, declared, newName)
        : undefined,
  };
}
