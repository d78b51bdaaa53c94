import { isPresent } from "../collections";
import type { Input } from "../introspection/actions";
import {
  activeEndpoints,
  answersNull,
  exposedMetadata,
  identitiesOf,
  inputForm,
  inputsOf,
  PRIMARY_KEY,
  readsMany,
  requiresTenant,
  selectsFields,
  type Endpoint,
} from "../introspection/actions";
import { clientFields, findAttribute, isAttribute } from "../introspection/fields";
import { membersIn, type Shape } from "../introspection/shape";
import { perOwner, query, queryBy } from "../memo";
import type { Action, Attribute, Pagination, Resource, Typed, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import type { ClientNames } from "../naming/client-names";
import { wireNames } from "../naming/wire-names";
import { bySide, type Side } from "../sides/index";

/** `input` is sent by the client, and `output` is received by it. */
export type Direction = "input" | "output";

/** A declaration with its key on the wire. */
export interface Keyed<T extends Typed = Typed> {
  key: string;
  declared: T;
}

export type KeyedInput = Input & { key: string; optional: boolean; nullable: boolean };

/** One way to say which record to update or destroy. */
export interface IdentityForm {
  name: string;
  keys: Keyed<Attribute>[];
  /** A primary key of one attribute is sent as its value, without an object around it. */
  bare: Keyed<Attribute> | undefined;
}

export type Result =
  | { kind: "list" }
  | { kind: "record"; nullable: boolean }
  | { kind: "value"; type: TypeRef; nullable: boolean }
  | { kind: "nothing" };

/**
 * What an endpoint takes and gives, under its wire names. The generators, the pipeline, `diff`,
 * request completion and the call checks all read this, so that they cannot disagree.
 */
export interface Contract extends Endpoint {
  inputs: KeyedInput[];
  getBy: Keyed<Attribute>[];
  identities: IdentityForm[];
  needsTenant: boolean;
  /** Whether a call says which fields of the result it wants. */
  fields: "required" | "optional" | "none";
  filters: boolean;
  sorts: boolean;
  pagination: Pagination | undefined;
  metadata: Keyed[];
  result: Result;
}

function keyed<T extends Typed>(all: readonly T[], keyOf: (name: string) => string): Keyed<T>[] {
  return all.map((declared) => ({ key: keyOf(declared.name), declared }));
}

/** The inputs of an action, which need not be exposed: a managed relationship runs such actions too. */
export function keyedInputs(names: ClientNames, resource: Resource, action: Action): KeyedInput[] {
  return inputsOf(resource, action).map((input) => ({
    key: names.input(resource, action, input),
    ...input,
    ...inputForm(action, input),
  }));
}

/** Whether sending null for an input differs from leaving the input out. */
export function nullDiffersFromAbsent({ type }: Action, { declared }: Input): boolean {
  return type === "update" || type === "destroy" || declared.default !== undefined;
}

/** An input as Ash's manifest describes it. There, a required input is never nullable. */
function asInManifest(
  { type, requireAttributes, allowNilInput }: Action,
  input: KeyedInput,
): KeyedInput {
  if (input.source === "argument") return input;
  const { name } = input.declared;
  if (allowNilInput.includes(name))
    return { ...input, required: false, optional: true, nullable: true };
  if (requireAttributes.includes(name))
    return { ...input, required: true, optional: false, nullable: false };
  return type === "create" ? input : { ...input, required: false };
}

/** The keys of the object that a client sends for a map or a union, or for a record. */
export function keyedMembers(names: ClientNames, shape: Shape): Keyed[] {
  if (shape.kind === "resource") return keyedAttributes(names, shape.resource);
  return keyed(membersIn(shape), (name) => names.member(shape, name));
}

export function keyedAttributes(names: ClientNames, resource: Resource): Keyed<Attribute>[] {
  return keyed(clientFields(resource).filter(isAttribute), (name) => names.field(resource, name));
}

/** The keys that `page` takes, by their Elixir names. */
export function pageKeys({ offset, keyset, countable }: Pagination) {
  const keys = [
    "limit",
    offset && "offset",
    keyset && "after",
    keyset && "before",
    countable && "count",
  ] as const;
  return keys.filter(isPresent);
}

function resultOf(project: Project, endpoint: Endpoint): Result {
  const { type, returns, allowNil } = endpoint.action;
  if (readsMany(endpoint)) return { kind: "list" };
  if (type === "action" && returns) return { kind: "value", type: returns, nullable: allowNil };
  if (type === "action" || type === "destroy") return { kind: "nothing" };
  return { kind: "record", nullable: type === "read" && answersNull(project, endpoint) };
}

export function contractOf(project: Project, endpoint: Endpoint): Contract {
  const { rpc, resource, action } = endpoint;
  const { sent: names, received } = wireNames(project, rpc.side);
  const getBy = rpc.getBy.flatMap(({ name }) => findAttribute(resource, name) ?? []);
  const inputs = keyedInputs(names, resource, action);
  const lists = readsMany(endpoint);
  const writes = action.type === "create" || action.type === "update";
  return {
    rpc,
    resource,
    action,
    inputs: project.supports("manifestInputs", rpc.side)
      ? inputs.map((input) => asInManifest(action, input))
      : inputs,
    getBy: keyed(getBy, (name) => names.lookupKey(resource, name)),
    identities: identitiesOf(endpoint).map((identity) => {
      const keys = keyed(identity.keys, (name) => names.field(resource, name));
      const isBare = identity.name === PRIMARY_KEY && keys.length === 1;
      return { name: identity.name, keys, bare: isBare ? keys[0] : undefined };
    }),
    needsTenant: requiresTenant(project, endpoint),
    fields: writes ? "optional" : selectsFields(project, action) ? "required" : "none",
    filters: lists && rpc.enableFilter,
    sorts: lists && rpc.enableSort,
    pagination: lists ? action.pagination : undefined,
    metadata: keyed(exposedMetadata(endpoint), (name) => received.metadata(rpc, name)),
    result: resultOf(project, endpoint),
  };
}

const queries = perOwner((project: Project) =>
  bySide((side) => {
    const ofResource = queryBy((resource) =>
      activeEndpoints(project, side, resource).map((endpoint) => contractOf(project, endpoint)),
    );
    const all = () => project.exposedResourceNames[side]().flatMap(ofResource);
    return { ofResource, byName: query(() => new Map(all().map((one) => [one.rpc.name, one]))) };
  }),
);

/** The contracts of a resource's RPC actions, in the domains that codegen looks at. */
export function activeContracts(project: Project, side: Side, resource: string): Contract[] {
  return queries(project)[side].ofResource(resource);
}

/** The contracts of all resources, by the name that a request gives as its `action`. */
export function contractsByName(project: Project, side: Side): Map<string, Contract> {
  return queries(project)[side].byName();
}

/** The entry that a key of a request means, in any spelling that the server allows. */
export function findSent<T extends Keyed>(
  names: ClientNames,
  given: string,
  entries: T[],
): T | undefined {
  const named = entries.map((entry) => ({ name: entry.declared.name, entry }));
  return names.resolveSent(given, named, ({ entry }) => entry.key)?.entry;
}
