import { serverOf } from "../contract/limits";
import { contractsOfRoute } from "../contract/typescript/routes";
import type { Project } from "../model/project";
import type { Route } from "../model/typescript/typed-controller";
import { clientNames } from "../naming/client-names";
import { code } from "../prose";
import type { Named, Renaming } from "../references/symbols";
import { paramsUses } from "../references/typescript/handler-params";
import { SIDES } from "../sides";
import { RenameRefused, type Consequence } from "./consequence";
import { publishedEvents } from "./events";
import { derivedByExtensions } from "./extensions";
import { indexName, storedKey, storedMember } from "./stored-names";

function impliedMount(project: Project, route: Route): Consequence[] {
  const mount = contractsOfRoute(project, route).find(
    (one) => one.mount && !one.mount.actionAt,
  )?.mount;
  if (mount)
    throw new RenameRefused(
      `The router's \`resources\` finds this route by the name ${code(route.name)}.`,
      mount.at,
    );
  return [];
}

/** A mapping keeps a client's name through a rename, but not on a server that ignores mappings. */
function unmappedKeys(
  project: Project,
  symbol: Extract<Named, { kind: "field" | "argument" }>,
): Consequence[] {
  const { resource, declared } = symbol;
  return SIDES.flatMap((side) => {
    const { dialect } = project.library(side);
    const names = clientNames(project, side);
    const mapped =
      symbol.kind === "field"
        ? names.field(resource, declared.name)
        : names.argument(resource, symbol.action, declared.name);
    return dialect.appliesMappings || mapped === names.format(declared.name)
      ? []
      : {
          what: `the key of ${code(declared.name)} in ${serverOf(project, side)}, which ignores its mapping`,
        };
  });
}

/** Everything that is stored or published under a name derived from the symbol's name. */
export function consequencesOf(project: Project, { symbol, to }: Renaming): Consequence[] {
  const name = code(symbol.declared.name);
  switch (symbol.kind) {
    case "field":
      return [
        ...storedKey(symbol.resource, symbol.declared, to),
        ...derivedByExtensions(project, symbol, to),
        ...unmappedKeys(project, symbol),
      ];
    case "action":
      return publishedEvents(project, symbol.resource, symbol.declared, to);
    case "identity":
      return indexName(symbol.resource, symbol.declared, to);
    case "member":
      return storedMember(project, symbol);
    case "argument":
      return [...derivedByExtensions(project, symbol, to), ...unmappedKeys(project, symbol)];
    case "metadata":
    case "calculation argument":
      return derivedByExtensions(project, symbol, to);
    case "event":
      return [{ what: `the name under which subscribers in Elixir hear of ${name}` }];
    case "route argument":
      return paramsUses(project, symbol.route).escapes
        ? [{ what: `the key ${name} of the params, which the handler passes on to other code` }]
        : [];
    case "route":
      return impliedMount(project, symbol.declared);
    case "rpc":
      return [];
  }
}
