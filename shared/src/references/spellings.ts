import { unique } from "../collections";
import { contractOf } from "../contract/contract";
import { payloadName } from "../contract/typescript/channels";
import { endpointExports, queryExports } from "../contract/typescript/exports";
import { routeExports } from "../contract/typescript/routes";
import { validatorsOf, schemaName } from "../contract/typescript/validators";
import { endpointOf, rpcActionsOn } from "../introspection/actions";
import type { RpcAction, TypedQuery } from "../model/model";
import { mappedEntry } from "../model/options";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import { needsMapping } from "../naming/validity";
import { DEFAULT_SIDE, type Side } from "../sides/index";
import type { Named } from "./symbols";

/** The client names that a mapping gives a symbol. Metadata may have one for each RPC action. */
export function mappedNames(project: Project, side: Side, symbol: Named): string[] {
  const names = clientNames(project, side);
  const { name } = symbol.declared;
  switch (symbol.kind) {
    case "field":
      return mappedEntry(symbol.resource.clients[side].fieldNames, name)
        ? [names.field(symbol.resource, name)]
        : [];
    case "argument":
      return mappedEntry(names.argumentMapping(symbol.resource, symbol.action), name)
        ? [names.argument(symbol.resource, symbol.action, name)]
        : [];
    case "member":
      return symbol.shape?.kind === "fields" &&
        mappedEntry(names.typeFieldMapping(symbol.shape), name)
        ? [names.typeField(symbol.shape, name)]
        : [];
    case "metadata":
      return unique(
        rpcActionsOn(project, side, symbol.resource, symbol.action)
          .filter(({ metadataNames }) => mappedEntry(metadataNames, name))
          .map((rpc) => names.metadata(rpc, name)),
      );
    default:
      return [];
  }
}

function exportedNames(project: Project, rpc: RpcAction | TypedQuery): string[] {
  if (rpc.side !== DEFAULT_SIDE) return [];
  if (rpc.kind === "typed_query") return queryExports(project, rpc).map(({ name }) => name);
  const endpoint = endpointOf(project, rpc);
  const exported = endpoint ? endpointExports(project, contractOf(project, endpoint)) : [];
  return [
    ...exported.map(({ name }) => name),
    ...validatorsOf(project).map((one) => schemaName(project, one, rpc.name)),
  ];
}

/** The exported names of an RPC action, route or event if it were called `name`. No mapping applies to these. */
function verbatimNames(project: Project, symbol: Named, name: string): string[] | undefined {
  switch (symbol.kind) {
    case "rpc":
      return exportedNames(project, { ...symbol.declared, name });
    case "route":
      return routeExports(project, symbol.declared, name);
    case "event":
      return [name, payloadName(name)];
    default:
      return undefined;
  }
}

/**
 * Maps each spelling of a symbol in the TypeScript client to its spelling after a rename to `to`. A mapped name is
 * listed in its unmapped form too, since some keys ignore mappings.
 */
export function respellings(project: Project, symbol: Named, to: string): Map<string, string> {
  if (symbol.kind === "action" || symbol.kind === "identity") return new Map();
  const before = verbatimNames(project, symbol, symbol.declared.name);
  const after = verbatimNames(project, symbol, to);
  if (before) return new Map(before.map((name, index) => [name, after?.[index] ?? name]));
  const names = clientNames(project, "typescript");
  // ash_typescript refuses a `field_names` entry for a name that needs none, so the rename removes the entry.
  const keepsMapping = symbol.kind !== "field" || needsMapping(project, to);
  return new Map([
    [names.format(symbol.declared.name), names.format(to)],
    ...mappedNames(project, "typescript", symbol).map((mapped): [string, string] => [
      mapped,
      keepsMapping ? mapped : names.format(to),
    ]),
  ]);
}

export function spellingsOf(project: Project, symbol: Named): string[] {
  return [...respellings(project, symbol, symbol.declared.name).keys()];
}
