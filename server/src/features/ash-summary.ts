import { isPresent, plural } from "../../../shared/src/collections";
import { keyedInputs } from "../../../shared/src/contract/contract";
import { atomSource } from "../../../shared/src/elixir/quoted-text";
import { entriesOf, isFullyKnown, showTerm, type Term } from "../../../shared/src/elixir/term";
import {
  inputForm,
  inputsOf,
  paginationOf,
  readsOne,
  type Endpoint,
  type Input,
} from "../../../shared/src/introspection/actions";
import { clientFields } from "../../../shared/src/introspection/fields";
import { itemShape } from "../../../shared/src/introspection/traversal";
import type {
  Action,
  Field,
  Resource,
  RpcAction,
  Typed,
  TypedQuery,
  TypeRef,
} from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { typeSource } from "../../../shared/src/model/type-ref";
import { wireNames } from "../../../shared/src/naming/wire-names";
import { inlineCode } from "./markdown";

const WIDTH = 72;

/** A DSL call on one line if it fits, else with one option a line. */
function call(head: string, options: (string | false | undefined)[]): string {
  const parts = [head, ...options.filter(isPresent)];
  return parts.join(parts.join(", ").length > WIDTH ? ",\n  " : ", ");
}

/** Prints a term, and breaks a keyword list that is too wide. `used` is the width of the key before the term. */
function pretty(term: Term, indent: string, used: number): string {
  const [flat, entries] = [showTerm(term), entriesOf(term)];
  if (
    indent.length + used + flat.length <= WIDTH ||
    term.kind !== "list" ||
    entries.length !== term.items.length
  )
    return flat;
  const lines = entries.map(
    ({ key, value }) =>
      `${indent}  ${key.name}: ${pretty(value, `${indent}  `, key.name.length + 2)}`,
  );
  return `[\n${lines.join(",\n")}\n${indent}]`;
}

function constraintsOption(constraints: Term | undefined): string | undefined {
  const isEmpty = !constraints || (constraints.kind === "list" && constraints.items.length === 0);
  return isEmpty ? undefined : `constraints: ${pretty(constraints, "  ", "constraints: ".length)}`;
}

function ownConstraints(type: TypeRef): string | undefined {
  return type.kind === "unknown" ? undefined : constraintsOption(type.constraints);
}

/** The values of an enum module, or the underlying type and constraints of a NewType. */
function unwrapped(project: Project, type: TypeRef): string[] {
  const { shape } = itemShape(project, type);
  if (shape.kind === "enum" && shape.definition)
    return [
      call(`# ${shape.wrappers[0]?.name ?? shape.definition.name}\nAsh.Type.Enum`, [
        `values: [${shape.values.map(atomSource).join(", ")}]`,
      ]),
    ];
  const [outer, inner] = [shape.wrappers[0], shape.wrappers.at(-1)?.subtype];
  return outer && inner
    ? [`# ${outer.name}\n${call(typeSource(inner), [constraintsOption(shape.constraints)])}`]
    : [];
}

export function typeSummary(project: Project, type: TypeRef): string {
  const behind = unwrapped(project, type);
  return type.kind === "named" && behind.length > 0
    ? behind.join("")
    : [call(typeSource(type), [ownConstraints(type)]), ...behind].join("\n");
}

export function typedSummary(
  project: Project,
  entity: string,
  { name, type, allowNil, default: value }: Typed,
): string {
  const head = `${entity} ${atomSource(name)}, ${typeSource(type)}`;
  const options = [
    !allowNil && "allow_nil?: false",
    value && isFullyKnown(value) && value.kind !== "function" && `default: ${showTerm(value)}`,
  ];
  return [call(head, [...options, ownConstraints(type)]), ...unwrapped(project, type)].join("\n");
}

export function fieldSummary(project: Project, field: Field): string {
  const name = atomSource(field.name);
  if (field.kind === "relationship")
    return call(`${field.relation} ${name}, ${field.destination ?? "unknown"}`, [
      !field.allowNil && "allow_nil?: false",
    ]);
  if (field.kind !== "aggregate")
    return typedSummary(project, field.kind === "attribute" ? "attribute" : "calculate", field);
  const path = field.unrelated ?? `[${field.path.map((step) => atomSource(step.name)).join(", ")}]`;
  return `${call(`${field.function} ${name}`, [path, field.field && atomSource(field.field.name)])}\n# gives ${typeSummary(project, field.type)}`;
}

export function resourceFacts(resource: Resource): string {
  const counts = [
    plural(clientFields(resource).length, "public field"),
    plural(resource.actions.length, "action"),
  ];
  return `${resource.embedded ? "An embedded resource" : "A resource"} with ${counts.join(" and ")}.`;
}

/** An action's inputs and result, under Elixir names or under client names. */
interface ActionView {
  inputs: { name: string; isRequired: boolean }[];
  record: string;
  readsOne: boolean;
}

/** The server insists on `require_attributes` in a create too, though older clients type them as optional. */
export function isRequired(action: Action, input: Input): boolean {
  const { name, default: fallback } = input.declared;
  const isListed = input.source === "attribute" && action.requireAttributes.includes(name);
  return !inputForm(action, input).optional || (isListed && fallback === undefined);
}

function resultOf(action: Action, { record, readsOne }: ActionView): string {
  if (action.type === "action")
    return action.returns ? inlineCode(typeSource(action.returns)) : "nothing";
  if (action.type === "destroy") return "nothing";
  if (action.type !== "read" || readsOne) return `one ${inlineCode(record)}`;
  return action.pagination
    ? `a ${action.pagination.required ? "page" : "list or page"} of ${inlineCode(record)}`
    : `a list of ${inlineCode(record)}`;
}

function factList(action: Action, wording: ActionView): string {
  const listed = (required: boolean) =>
    wording.inputs
      .filter((input) => input.isRequired === required)
      .map(({ name }) => inlineCode(name))
      .join(", ") || "none";
  const pages = wording.readsOne ? undefined : paginationOf(action);
  const paging = pages && [
    [pages.offset && "offset", pages.keyset && "keyset"].filter(isPresent).join(" or "),
    pages.required ? "required" : "optional",
    pages.countable && "countable",
    pages.defaultLimit !== undefined && `${pages.defaultLimit} a page by default`,
  ];
  const facts = [
    ...(wording.inputs.length > 0
      ? [`Required inputs: ${listed(true)}`, `Optional inputs: ${listed(false)}`]
      : ["Inputs: none"]),
    action.type === "read" && `Pagination: ${paging?.filter(isPresent).join(", ") ?? "none"}`,
    `Result: ${resultOf(action, wording)}`,
  ];
  return facts
    .filter(isPresent)
    .map((fact) => `- ${fact}`)
    .join("\n");
}

/** Inputs, pagination and result under their Elixir names, as a Markdown list. */
export function actionFacts(resource: Resource, action: Action): string {
  const inputs = inputsOf(resource, action).map((input) => ({
    name: input.declared.name,
    isRequired: isRequired(action, input),
  }));
  return factList(action, { inputs, record: resource.name, readsOne: action.get });
}

/** Inputs, pagination and result of an RPC action or typed query under client names, as a Markdown list. */
export function endpointFacts(
  project: Project,
  rpc: RpcAction | TypedQuery,
  { resource, action }: Pick<Endpoint, "resource" | "action">,
): string {
  const names = wireNames(project, rpc.side).sent;
  const inputs = keyedInputs(names, resource, action).map((input) => ({
    name: input.key,
    isRequired: isRequired(action, input),
  }));
  const isCall = rpc.kind === "rpc_action";
  const lookups = isCall ? rpc.getBy.map(({ name }) => names.lookupKey(resource, name)) : [];
  const facts = factList(action, {
    inputs,
    record: names.resourceType(resource),
    readsOne: isCall ? readsOne({ resource, action, rpc }) : action.get,
  });
  return lookups.length > 0 ? `- Found by: ${lookups.map(inlineCode).join(", ")}\n${facts}` : facts;
}
