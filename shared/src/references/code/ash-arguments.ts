import { byName } from "../../collections";
import { FIELDS, FILTER, LOAD, SORT, type Meaning, type NameKind } from "../../dsl/meaning";
import { MANAGEMENT, QUERY } from "../../dsl/meanings/built-ins";
import { AGGREGATE_OPTIONS } from "../../dsl/meanings/expressions";
import type { Node } from "../../elixir/syntax";
import { findField } from "../../introspection/fields";
import type { ActionType } from "../../model/model";
import { OPTION_SETS } from "../ash-options";
import { asExpression, noteDslValue } from "./dsl-values";
import { noteActorKeys, noteKeys, noteName, noteNames } from "./fields";
import {
  visitAction,
  visitCalculationArguments,
  visitLookup,
  visitName,
  visitNames,
  visitOptions,
} from "./name-sites";
import { isRole } from "./names";
import {
  itemsIn,
  keywordListsIn,
  pairsIn,
  tokenOf,
  type CallArgument,
  type CodeScope,
  type Reader,
} from "./reader";
import {
  asKind,
  doubted,
  isOwned,
  itemOf,
  loosened,
  withExtraNames,
  type Owned,
  type CodeValue,
} from "./value";

/** One call of an Ash function, while its arguments are read from left to right. */
export interface AshCall {
  reader: Reader;
  scope: CodeScope;
  /** An action's name narrows the subject to that action, and a path moves it to the related resource. */
  subject: Owned | undefined;
  /** The name of the calculation that an earlier argument gave. */
  calculation?: string | undefined;
}

/** The kinds of parameter that take a value of the DSL. */
const MEANINGS: Partial<Record<string, Meaning>> = {
  load: LOAD,
  sort: SORT,
  filter: FILTER,
  query: QUERY,
  aggregate_options: AGGREGATE_OPTIONS,
  management: MANAGEMENT,
};

/** The kind of parameter that each option's value is. */
const OPTIONS = new Map(
  Object.entries({
    load: "load",
    select: "load",
    query: "query",
    filter: "filter",
    upsert_condition: "filter",
    sort: "sort",
    field: "field",
    upsert_fields: "upsert_fields",
    upsert_identity: "identity",
    identity: "identity",
    atomic_update: "atomics",
    params: "params",
    input: "params",
    defaults: "params",
    overrides: "params",
    private_arguments: "params",
    skip_unknown_inputs: "any_input",
    refs: "fields",
    args: "calculation_arguments",
    read_action: "read_action",
    page: "page",
    actor: "actor",
  }),
);

/** The kinds of name that the atoms or keys of each kind of parameter must be. */
const NAMES: Partial<Record<string, NameKind[]>> = {
  field: FIELDS,
  fields: FIELDS,
  argument: ["argument"],
  input: ["argument", ...FIELDS],
  identity: ["identity"],
  atomics: ["attribute"],
};

/** The subject, narrowed to the action that a node names, or else to the actions of a type. */
export function withAction(
  reader: Reader,
  subject: Owned | undefined,
  node: Node | undefined,
  type?: ActionType,
): Owned | undefined {
  const name = tokenOf(node)?.name;
  noteNames(reader, node, subject, "action");
  if (node?.kind === "atom") visitAction(reader, node, subject, type);
  if (!subject) return undefined;
  const owners = subject.owners.flatMap(({ resource }) => {
    const action = byName(resource.actions, name);
    return action ? [{ resource, actions: [action] }] : [];
  });
  const unnamed = () =>
    subject.owners.map(({ resource }) => ({
      resource,
      actions: type && resource.actions.filter((action) => action.type === type),
    }));
  return { ...subject, owners: owners.length > 0 ? owners : unnamed() };
}

/** Reads a part of an argument, such as the value of an option. The part leaves the call's subject as it is. */
function notePart(call: AshCall, kind: string, node: Node | undefined): void {
  if (node) noteArgument({ ...call }, kind, { node, value: call.reader.valueAt(node) });
}

/** The resource of a subject. `Ash.can?` also takes `{record, :action}` and `{record, :action, params}`. */
export function noteSubject(call: AshCall, { node, value }: CallArgument): Owned | undefined {
  if (node?.kind !== "tuple") {
    const owned = itemOf(value) ?? value;
    return isOwned(owned) ? owned : undefined;
  }
  const [target, action, params] = node.items;
  const inner = target && noteSubject(call, { node: target, value: call.reader.valueAt(target) });
  const subject = action?.kind === "map" ? inner : withAction(call.reader, inner, action);
  notePart({ ...call, subject }, "params", params);
  return subject;
}

/** `[:author, :publisher]` moves the subject along each relationship in turn. */
function notePath(call: AshCall, node: Node, kinds: NameKind[]): void {
  for (const step of itemsIn(node)) {
    const token = tokenOf(step);
    if (token) visitName(call.reader, token, call.subject, kinds);
    const held = token
      ? noteName(call.reader, token, call.subject, "field")
      : call.reader.valueAt(step);
    const next = asKind(held, "query");
    call.subject = next && call.subject?.extraNames === "any" ? withExtraNames(next, "any") : next;
  }
}

function noteCalculationArguments(call: AshCall, node: Node): void {
  const { reader, subject, calculation } = call;
  if (node.kind === "map") visitCalculationArguments(reader, node, subject, calculation);
  for (const { key } of pairsIn(node)) {
    const symbols = subject?.owners.flatMap(({ resource }) => {
      const field = findField(resource, calculation);
      const declared = field?.kind === "calculation" && byName(field.arguments, key.name);
      return declared ? [{ kind: "calculation argument" as const, declared, resource }] : [];
    });
    reader.observations.note(key, calculation ? symbols : undefined, subject?.doubt);
  }
}

/** Notes the names in one argument. If the argument names a field, returns the field's value. */
export function noteArgument(
  call: AshCall,
  kind: string,
  argument: CallArgument,
  detail?: string,
): CodeValue | undefined {
  const { reader, scope, subject } = call;
  const { node, value } = argument;
  if (!node) return undefined;
  const kinds = detail === "attribute" ? ["attribute" as const] : NAMES[kind];
  if (kinds && reader.sites) visitNames(reader, node, subject, kinds);
  if (isRole(kind) && kind !== "action" && pairsIn(node).length === 0)
    return noteNames(reader, node, subject, kind);
  const meaning = MEANINGS[kind];
  if (meaning && node.kind === "variable" && value?.kind === "literal") {
    const likely = asKind(
      doubted(value.reshaped ? loosened(subject) : subject, value.doubt),
      "query",
    );
    for (const literal of value.nodes) noteDslValue(reader, literal, meaning, likely, scope);
  } else if (meaning) noteDslValue(reader, node, meaning, subject, scope);
  else noteOwnForm(call, kind, node, value);
  return undefined;
}

/** Notes an argument whose kind of parameter has no counterpart in the DSL. */
function noteOwnForm(call: AshCall, kind: string, node: Node, value: CodeValue | undefined): void {
  const { reader, scope, subject } = call;
  const tuples = itemsIn(node).filter((item) => item.kind === "tuple");
  switch (kind) {
    case "read_action":
      withAction(reader, subject, node, "read");
      break;
    case "any_input":
      noteNames(reader, node, subject, "input");
      break;
    case "page":
      return OPTION_SETS.page && visitOptions(reader, { node, value }, OPTION_SETS.page);
    case "lookup":
      visitLookup(reader, node, subject);
      return noteKeys(reader, value, subject, "field");
    case "path":
      return notePath(call, node, ["relationship"]);
    case "loading":
      return notePath({ ...call }, node, FIELDS);
    case "expression":
      return noteDslValue(reader, asExpression(node), FILTER, subject, scope);
    case "calculation":
      call.calculation = tokenOf(node)?.name;
      return notePart(call, "field", node);
    case "calculation_arguments":
      noteCalculationArguments(call, node);
      return notePart(call, "options", node.kind === "list" ? node : undefined);
    case "fields":
      return noteKeys(reader, value, subject, "field");
    case "related_input":
      return noteKeys(reader, doubted(value, "relatedInput"), subject, "input");
    case "actor":
      return noteActorKeys(reader, value);
    case "atomics":
      noteNames(reader, node, subject, "field");
      noteKeys(reader, value, subject, "field");
      for (const pair of pairsIn(node)) notePart(call, "atomic_value", pair.value);
      break;
    case "atomic_value":
      if (node.kind === "call") notePart(call, "filter", node);
      break;
    case "upsert_fields":
      // The list may be tagged: `{:replace_all_except, [:title]}`.
      return notePart(call, "field", node.kind === "tuple" ? node.items[1] : node);
    case "aggregates":
      for (const { items } of tuples) notePart(call, "aggregate_options", items[2]);
      break;
    case "updates":
      for (const { items } of tuples) notePart(call, "params", items[1]);
      break;
    case "checks":
      for (const item of itemsIn(node))
        noteSubject(call, { node: item.kind === "pair" ? item.value : item, value: undefined });
      break;
    case "error":
      for (const { key, value: named } of pairsIn(node))
        if (/^fields?$/.test(key.name)) notePart(call, "any_input", named);
      break;
    case "params":
      return noteKeys(reader, value, subject, "input");
    case "options": {
      const doubt = subject?.doubt ?? value?.doubt;
      const given = { ...call, subject: subject && { ...subject, doubt } };
      for (const pair of keywordListsIn({ node, value }).flatMap(pairsIn))
        notePart(given, OPTIONS.get(pair.key.name) ?? "-", pair.value);
      break;
    }
    default:
      if (isRole(kind)) noteKeys(reader, value, subject, kind);
  }
}
