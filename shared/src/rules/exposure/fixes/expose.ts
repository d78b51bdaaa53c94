import { isPresent, plural } from "../../../collections";
import type { Change, Fix, NewStatement } from "../../../editing/change";
import { lastSegment } from "../../../elixir/aliases";
import { underscore } from "../../../elixir/inflection";
import { atomSource } from "../../../elixir/quoted-text";
import { primaryKeyOf } from "../../../introspection/fields";
import type { Action, Domain, Resource } from "../../../model/model";
import { mergedSection } from "../../../model/options";
import type { Project } from "../../../model/project";
import { LIBRARIES, type Side } from "../../../sides/index";
import { freeRpcName } from "../../names/fixes/rpc-name";
import { typeNameFix } from "../../names/fixes/type-name";
import { setOptionFix } from "../../structure/fixes/declare";
import { isOwnCode } from "../../support/fixes";
import { code } from "../../support/wording";
import { addExtension } from "./extension";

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
      const wanted = suggestedRpcName(resource, action);
      const name = freeRpcName(project, { side: "typescript" }, wanted, chosen);
      chosen.push(name);
      return { name: "rpc_action", args: [atomSource(name), atomSource(action.name)] };
    });
}

/**
 * Adds statements to the resource's block in a domain's RPC section. Also adds what is missing for
 * that: the section, the block, the extensions of both modules, and a `type_name`.
 */
function exposing(
  project: Project,
  resource: Resource,
  domain: Domain,
  side: Side,
  body: NewStatement[],
): Change[] | undefined {
  const { rpcSection, rpcExtension, resourceExtension } = LIBRARIES[side];
  const block = domain.exposed[side].find(
    ({ name, at }) => name === resource.name && isOwnCode(domain, at),
  );
  const statement = { name: "resource", args: [resource.name], body };
  const at = mergedSection(domain.sections, rpcSection)?.at;
  const listing: Change =
    at && isOwnCode(domain, at)
      ? { kind: "add-statement", at, statement }
      : {
          kind: "add-section",
          at: domain.at,
          section: { name: rpcSection, args: [], body: [statement] },
        };
  const { hasExtension, typeName } = resource.clients[side];
  const changes = [
    ...(block
      ? body.map((one): Change => ({ kind: "add-statement", at: block.at, statement: one }))
      : [listing]),
    ...(domain.extensions.includes(rpcExtension)
      ? []
      : [addExtension(project, domain, rpcExtension)]),
    ...(typeName ? [] : typeNameFix(project, resource, side).changes),
    ...(hasExtension ? [] : [addExtension(project, resource, resourceExtension)]),
  ];
  return changes.every(isPresent) ? changes : undefined;
}

/** The fix is never preferred, because a person has to decide what clients may reach. */
export function exposeFix(
  project: Project,
  resource: Resource,
  withActions: boolean,
): Fix | undefined {
  const domain = domainListing(project, resource);
  const body = withActions ? rpcActionsFor(project, resource) : [];
  if (!domain || (withActions && body.length === 0)) return undefined;
  const changes = exposing(project, resource, domain, "typescript", body);
  const what = withActions ? `with its ${plural(body.length, "action")}` : "without actions";
  return (
    changes && {
      title: `Expose ${resource.name} in ${domain.name}, ${what}`,
      preferred: false,
      changes,
    }
  );
}

export function exposeActionFix(
  project: Project,
  resource: Resource,
  action: Action,
  side: Side,
): Fix | undefined {
  const [exposed] = project.blocksExposing(side, resource.name);
  const domain =
    project.domain(exposed?.domain ?? resource.domain ?? "") ?? domainListing(project, resource);
  if (!domain || resource.embedded) return undefined;
  const wanted = suggestedRpcName(resource, action).replace(/[?!]|_(?=\d)/g, "");
  const name = freeRpcName(project, { side }, wanted);
  const statement = { name: "rpc_action", args: [atomSource(name), atomSource(action.name)] };
  const changes = exposing(project, resource, domain, side, [statement]);
  const opening = action.public ? [] : setOptionFix(resource, action, "public?", "true")?.changes;
  if (!changes || !opening) return undefined;
  const what = action.public
    ? `Expose ${code(action.name)}`
    : `Make ${code(action.name)} public, and expose it`;
  return {
    title: `${what} to ${LIBRARIES[side].language} as ${code(name)}`,
    preferred: false,
    changes: [...changes, ...opening],
  };
}
