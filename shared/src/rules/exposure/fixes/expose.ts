import { plural } from "../../../collections";
import type { Change, Fix, NewStatement } from "../../../editing/change";
import { lastSegment } from "../../../elixir/aliases";
import { underscore } from "../../../elixir/inflection";
import { atomSource } from "../../../elixir/quoted-text";
import { primaryKeyOf } from "../../../introspection/fields";
import type { Action, Domain, Resource } from "../../../model/model";
import { mergedSection } from "../../../model/options";
import type { Project } from "../../../model/project";
import { LIBRARIES } from "../../../sides/index";
import { isOwnCode } from "../../names/fixes/mappings";
import { freeRpcName } from "../../names/fixes/rpc-name";
import { typeNameFix } from "../../names/fixes/type-name";
import { addExtension, withExtension } from "./extension";

const { rpcSection, rpcExtension } = LIBRARIES.typescript;

export function domainListing(project: Project, resource: Resource): Domain | undefined {
  return project
    .activeDomainNames()
    .map(project.domain)
    .find((domain) => domain?.resources.includes(resource.name));
}

export function suggestedRpcName(
  resource: Resource,
  action: Pick<Action, "name"> | undefined,
): string {
  const noun = underscore(lastSegment(resource.name));
  if (action && action.name !== "read") return `${action.name}_${noun}`;
  return `list_${noun.replace(/([^aeiou])y$/, "$1ie").replace(/(s|x|ch|sh)$/, "$1e")}s`;
}

function rpcActionsFor(project: Project, resource: Resource): NewStatement[] {
  const hasKey = primaryKeyOf(resource).length > 0;
  const chosen: string[] = [];
  return resource.actions
    .filter(
      (action) =>
        action.public && (hasKey || (action.type !== "update" && action.type !== "destroy")),
    )
    .map((action) => {
      const name = freeRpcName(
        project,
        { side: "typescript" },
        suggestedRpcName(resource, action),
        chosen,
      );
      chosen.push(name);
      return { name: "rpc_action", args: [atomSource(name), atomSource(action.name)] };
    });
}

/** Never preferred: what a client may reach is for a person to decide. */
export function exposeFix(
  project: Project,
  resource: Resource,
  withActions: boolean,
): Fix | undefined {
  const domain = domainListing(project, resource);
  const body = withActions ? rpcActionsFor(project, resource) : [];
  if (!domain || (withActions && body.length === 0)) return undefined;

  const statement = { name: "resource", args: [resource.name], body };
  const at = mergedSection(domain.sections, rpcSection)?.at;
  const { hasExtension, typeName } = resource.clients.typescript;
  const prepared = typeName
    ? undefined
    : withExtension(project, resource, "typescript", typeNameFix(project, resource, "typescript"));
  const changes: (Change | undefined)[] = [
    at && isOwnCode(domain, at)
      ? { kind: "add-statement", at, statement }
      : {
          kind: "add-section",
          at: domain.at,
          section: { name: rpcSection, args: [], body: [statement] },
        },
    ...(domain.extensions.includes(rpcExtension)
      ? []
      : [addExtension(project, domain, rpcExtension)]),
    ...(prepared?.changes ?? (hasExtension ? [] : [undefined])),
  ];
  if (!changes.every((change) => change !== undefined)) return undefined;
  const what = withActions ? `with its ${plural(body.length, "action")}` : "without actions";
  return { title: `Expose ${resource.name} in ${domain.name}, ${what}`, preferred: false, changes };
}
