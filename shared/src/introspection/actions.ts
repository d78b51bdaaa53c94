import { byName, isPresent } from "../collections";
import type {
  Action,
  Argument,
  Attribute,
  ExposedResource,
  Exposure,
  Pagination,
  Resource,
  RpcAction,
  Typed,
  TypedQuery,
  TypeRef,
} from "../model/model";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../sides/index";
import { findAttribute, primaryKeyOf } from "./fields";
import { itemShape } from "./traversal";

export type Input = { required: boolean } & (
  { source: "argument"; declared: Argument } | { source: "attribute"; declared: Attribute }
);

/** Whether a value has to be sent for an input: the input may not be nil, and has no default. */
export const needsValue = (typed: Typed) => !typed.allowNil && typed.default === undefined;

/** The inputs that a client may send to an action: accepted attributes, then public arguments. */
export function inputsOf(resource: Resource, action: Action): Input[] {
  const inputs: Input[] = [];
  for (const name of action.accept) {
    const declared = findAttribute(resource, name);
    if (!declared) continue;
    const required =
      !action.allowNilInput.includes(name) &&
      (action.requireAttributes.includes(name) || needsValue(declared));
    inputs.push({ source: "attribute", declared, required });
  }
  for (const declared of action.arguments)
    if (declared.public)
      inputs.push({ source: "argument", declared, required: needsValue(declared) });
  return inputs;
}

export function inputNeed(inputs: Input[]): "none" | "optional" | "required" {
  if (inputs.length === 0) return "none";
  return inputs.some(({ required }) => required) ? "required" : "optional";
}

/**
 * How an input is declared in the client. This differs from `required`: an update may leave out
 * an attribute that the record already has, and a create ignores `require_attributes`.
 */
export function inputForm(
  action: Action,
  { source, declared }: Input,
): { optional: boolean; nullable: boolean } {
  if (source === "attribute" && action.type !== "create")
    return {
      optional: !action.requireAttributes.includes(declared.name),
      nullable: declared.allowNil,
    };
  const nullable =
    declared.allowNil || (source === "attribute" && action.allowNilInput.includes(declared.name));
  return { optional: nullable || declared.default !== undefined, nullable };
}

export function paginationOf(action: Action): Pagination | undefined {
  return action.get ? undefined : action.pagination;
}

export type Selectable = "resource" | "typed_map" | "typed_struct" | "unconstrained_map";

/** The kind of structured value that a generic action returns. A plain value gives `undefined`. */
export function selectableReturn(
  project: Project,
  action: Action,
): { kind: Selectable; many: boolean; item: TypeRef } | undefined {
  if (!action.returns) return undefined;
  const { item, shape, many } = itemShape(project, action.returns);
  if (shape.kind === "resource" && shape.asStruct) return { kind: "resource", many, item };
  if (shape.kind === "untyped" && shape.container !== "struct")
    return { kind: "unconstrained_map", many, item };
  if (shape.kind !== "fields") return undefined;
  if (shape.container !== "struct") return { kind: "typed_map", many, item };
  return shape.instanceOf && { kind: "typed_struct", many, item };
}

/** Whether a call to an action says which fields of the result it wants. */
export function selectsFields(project: Project, action: Action): boolean {
  if (action.type !== "action") return action.type !== "destroy";
  const returned = selectableReturn(project, action);
  return returned !== undefined && returned.kind !== "unconstrained_map";
}

/** An `rpc_action` or `typed_query`, with the resource and the action that it names. */
export interface Endpoint<E extends Exposure = RpcAction> {
  rpc: E;
  resource: Resource;
  action: Action;
}

export function endpointOf<E extends Exposure>(project: Project, rpc: E): Endpoint<E> | undefined {
  const resource = project.resource(rpc.resource);
  const action = byName(resource?.actions, rpc.action.name);
  return resource && action && { rpc, resource, action };
}

export function endpointsOf<E extends Exposure>(project: Project, exposures: E[]): Endpoint<E>[] {
  return exposures.map((rpc) => endpointOf(project, rpc)).filter(isPresent);
}

export function readsOne({ rpc, action }: Endpoint): boolean {
  return action.type === "read" && (action.get || rpc.get || rpc.getBy.length > 0);
}

export function readsMany(endpoint: Endpoint): boolean {
  return endpoint.action.type === "read" && !readsOne(endpoint);
}

export function exposedMetadata({ rpc: { showMetadata }, action }: Endpoint): Typed[] {
  return action.metadata.filter(({ name }) => showMetadata === "all" || byName(showMetadata, name));
}

export const PRIMARY_KEY = "_primary_key";

/** The identities by which a client may pick the record to update or destroy. */
export function identitiesOf({
  rpc,
  resource,
  action,
}: Endpoint): { name: string; keys: Attribute[] }[] {
  if (action.type !== "update" && action.type !== "destroy") return [];
  return (rpc.identities?.map(({ name }) => name) ?? [PRIMARY_KEY]).map((name) => {
    const keys = byName(resource.identities, name)?.keys.map((key) => findAttribute(resource, key));
    return {
      name,
      keys: name === PRIMARY_KEY ? primaryKeyOf(resource) : (keys?.filter(isPresent) ?? []),
    };
  });
}

export function requiresTenant(project: Project, { rpc, resource }: Endpoint): boolean {
  const { multitenancy } = resource;
  if (!multitenancy || multitenancy.global) return false;
  const { app, wire } = LIBRARIES[rpc.side];
  return !wire.tenantSetting || project.flag(app, wire.tenantSetting, false);
}

/** Whether a read of one record answers null, rather than an error, when there is none. */
export function answersNull(project: Project, { rpc }: Endpoint): boolean {
  return !(rpc.notFoundError ?? project.flag(LIBRARIES[rpc.side].app, "not_found_error?", true));
}

/** A resource's endpoints in the active domains, which are the domains that codegen reads. */
export function activeEndpoints(project: Project, side: Side, resource: string): Endpoint[] {
  const exposures = activeBlocks(project, side, resource).flatMap(({ actions }) => actions);
  return endpointsOf(project, exposures);
}

export function activeQueries(project: Project, side: Side, resource: string): TypedQuery[] {
  return activeBlocks(project, side, resource).flatMap(({ queries }) => queries);
}

export function activeBlocks(project: Project, side: Side, resource: string): ExposedResource[] {
  return project
    .blocksExposing(side, resource)
    .filter(({ domain }) => project.isActiveDomain(domain));
}

/** The RPC actions that expose a resource, or one action of it, in any domain, configured or not. */
export function rpcActionsOn(
  project: Project,
  side: Side,
  resource: Resource,
  action?: Action,
): RpcAction[] {
  const all = project.blocksExposing(side, resource.name).flatMap(({ actions }) => actions);
  return all.filter((rpc) => !action || rpc.action.name === action.name);
}

export function isExposed(project: Project, side: Side, resource: string): boolean {
  return activeBlocks(project, side, resource).length > 0;
}
