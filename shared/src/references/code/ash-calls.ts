import { byName } from "../../collections";
import { FILTER, LOAD, SORT, type Meaning } from "../../dsl/meaning";
import { QUERY } from "../../dsl/meanings/built-ins";
import { Evaluator } from "../../elixir/evaluator";
import { childrenOf, isLocalCall, isOperator, type Node } from "../../elixir/syntax";
import { walkTerm } from "../sites/index";
import { noteKeys, noteNames } from "./fields";
import type { Role } from "./names";
import { pairsIn, tokenOf, type Argument, type Reader, type CodeScope } from "./reader";
import { asKind, isOwned, itemOf, listOf, ok, OTHER, type Owned, type Value } from "./value";

/**
 * What each function takes after its subject, and then what it gives. `same` is the subject, and a
 * `!` after the result says that the function without a bang wraps it in `{:ok, …}`.
 */
const SIGNATURES: Partial<Record<string, Record<string, string>>> = {
  Ash: {
    get: "key options -> record!",
    "read|page": "options -> records!",
    stream: "options -> records",
    "read_one|read_first|reload": "options -> record!",
    load: "load options -> same!",
    "create|update": "params options -> record!",
    "destroy|run_action|count|exists|exists?": "options -> unknown",
    "first|list|sum|min|max|avg|calculate": "field options -> unknown",
    "bulk_update|bulk_destroy": "action params options -> unknown",
  },
  "Ash.Query": {
    "filter|equivalent_to|superset_of|subset_of": "expression -> query",
    "do_filter|filter_input": "filter -> query",
    "sort|sort_input|default_sort|distinct|distinct_sort": "sort -> query",
    "load|select|deselect|ensure_selected|unload": "load -> query",
    "loading?|selecting?": "load -> unknown",
    build: "query -> query",
    for_read: "action params options -> query",
    "get_argument|fetch_argument": "argument -> held",
    "set_argument|delete_argument": "argument -> query",
    set_arguments: "params -> query",
    "before_action|before_transaction": "hook -> query",
    after_action: "hook:records -> query",
    add_error: "error -> query",
    "new|limit|offset|page|lock|set_tenant|set_context|put_context|unset|timeout|calculate|aggregate":
      " -> query",
  },
  "Ash.Changeset|Ash.ActionInput|Ash.Subject|AshPhoenix.Form": {
    "for_create|for_update|for_destroy|for_read|for_action": "action params options -> changeset",
    "get_attribute|fetch_attribute|get_data|fetch_data|fetch_change": "field -> held",
    "changing_attribute?|changing_relationship?|present?|attribute_present?": "field -> unknown",
    "change_attribute|force_change_attribute|change_new_attribute|force_change_new_attribute|change_new_attribute_lazy|force_change_new_attribute_lazy|change_default_attribute|clear_change|update_change":
      "field -> changeset",
    "change_attributes|force_change_attributes": "fields -> changeset",
    "atomic_update|atomic_set": "field filter -> changeset",
    "get_argument|fetch_argument": "argument -> held",
    "set_argument|force_set_argument|set_private_argument|delete_argument|force_delete_argument":
      "argument -> changeset",
    "set_arguments|force_set_arguments|validate": "params -> changeset",
    "get_argument_or_attribute|fetch_argument_or_change|fetch_argument_or_attribute|value":
      "input -> held",
    manage_relationship: "field -> changeset",
    filter: "filter -> changeset",
    "load|select|ensure_selected|deselect": "load -> changeset",
    "before_action|before_transaction|around_action|around_transaction": "hook -> changeset",
    after_action: "hook:record -> changeset",
    after_transaction: "hook:record! -> changeset",
    add_error: "error -> changeset",
    "apply_attributes|submit": "options -> record!",
    "new|set_tenant|set_context|put_context|timeout": " -> changeset",
  },
  "Ash.Resource": {
    get_metadata: "metadata -> unknown",
    "put_metadata|set_metadata": "metadata -> same",
    "loaded?|selected?": "load -> unknown",
  },
  "Ash.Resource.Info": {
    "attribute|relationship|calculation|aggregate|field|public_attribute|public_field":
      "field -> other",
    action: "action -> other",
    identity: "identity -> other",
  },
  "Ash.Seed": { "seed|update|upsert": "fields -> record" },
  "Ash.Generator": {
    changeset_generator: "action options -> record",
    seed_generator: "options -> record",
    "generate|generate_many": " -> same",
  },
};

const BY_FUNCTION = new Map(
  Object.entries(SIGNATURES).flatMap(([modules, functions = {}]) =>
    Object.entries(functions).flatMap(([names, signature]) =>
      modules
        .split("|")
        .flatMap((module) =>
          names.split("|").map((name) => [`${module}.${name}`, signature] as const),
        ),
    ),
  ),
);

const MEANINGS: Partial<Record<string, Meaning>> = {
  load: LOAD,
  sort: SORT,
  filter: FILTER,
  query: QUERY,
};

/** What the options of a call hold, by key. */
const OPTIONS: Partial<Record<string, string>> = {
  load: "load",
  select: "load",
  query: "query",
  filter: "filter",
  sort: "sort",
  upsert_fields: "field",
  upsert_identity: "identity",
  identity: "identity",
  params: "params",
  input: "params",
  defaults: "params",
  overrides: "params",
  private_arguments: "params",
};

/** Every atom, key and bare word in a node, but for what is pinned. */
function wordsIn(node: Node): Node[] {
  if (isOperator(node, "^")) return [];
  if (node.kind === "atom" || node.kind === "variable") return [node];
  const own: Node[] =
    node.kind === "call" && node.receiver
      ? [{ kind: "variable", name: node.name, at: node.nameAt }]
      : [];
  return [...own, ...childrenOf(node).flatMap(wordsIn)];
}

/** A load, a sort or an expression in code is read as it would be in the DSL. */
export function noteDslValue(
  reader: Reader,
  node: Node,
  meaning: Meaning,
  subject: Owned | undefined,
  scope: CodeScope,
): void {
  const { project } = reader;
  if (!subject) for (const word of wordsIn(node)) if ("name" in word) reader.note(word, undefined);
  const term = new Evaluator(project.environment).evaluate(node, {
    ...scope,
    variables: new Map(),
  });
  for (const { resource, actions } of subject?.owners ?? [])
    walkTerm(
      project,
      term,
      meaning,
      { subject: resource, owner: resource, actions, isUnchecked: true },
      ({ name, at, category, meant, isGuess }) => {
        if (category === "name" && meant?.symbol && !isGuess)
          reader.note({ name, at }, [meant.symbol], subject?.doubt);
      },
    );
}

/** The call as `expr(…)` would have it, where a macro takes an expression without that. */
function asExpression(node: Node): Node {
  const { at } = node;
  const isWrapped = node.kind === "list" || isLocalCall(node, "expr");
  return isWrapped
    ? node
    : {
        kind: "call",
        name: "expr",
        nameAt: at,
        receiver: undefined,
        args: [node],
        parens: true,
        blocks: undefined,
        at,
      };
}

function resultOf(kind: string, subject: Value | undefined, held?: Value): Value | undefined {
  if (kind.endsWith("!")) return ok(resultOf(kind.slice(0, -1), subject));
  if (kind === "record" || kind === "query" || kind === "changeset") return asKind(subject, kind);
  if (kind === "records") return listOf(asKind(subject, "record"));
  return { same: subject, held, other: OTHER }[kind];
}

/** The subject, narrowed to the action that a name gives. */
export function withAction(
  reader: Reader,
  subject: Owned | undefined,
  node: Node | undefined,
): Owned | undefined {
  const name = tokenOf(node)?.name;
  noteNames(reader, node, subject, "action");
  if (!subject || !name) return subject;
  const owners = subject.owners.flatMap(({ resource }) => {
    const action = byName(resource.actions, name);
    return action ? [{ resource, actions: [action] }] : [];
  });
  return owners.length > 0 ? { ...subject, owners } : subject;
}

/** Notes the names in one argument, and returns what the one that it names holds. */
export function noteArgument(
  reader: Reader,
  takes: string,
  { node, value }: Argument,
  subject: Owned | undefined,
  scope: CodeScope,
): Value | undefined {
  const [kind = "", given = "unknown"] = takes.split(":");
  const meaning = MEANINGS[kind];
  const inner = (as: string, part: Node) =>
    noteArgument(
      reader,
      as,
      { node: part, value: { kind: "literal", nodes: [part] } },
      subject,
      scope,
    );
  if (!node) return undefined;
  if (meaning) noteDslValue(reader, node, meaning, subject, scope);
  else if (kind === "expression") noteDslValue(reader, asExpression(node), FILTER, subject, scope);
  else if (kind === "hook") reader.apply(node, [subject, resultOf(given, subject)], scope);
  else if (kind === "fields" || kind === "key") noteKeys(reader, value, subject, "field");
  else if (kind === "error")
    for (const pair of pairsIn(node).filter(({ key }) => /^fields?$/.test(key.name)))
      inner("input", pair.value);
  else if (kind === "params" || kind === "options") {
    // Many functions take options where their params would be.
    const isOptions =
      kind === "options" ||
      (node.kind === "list" &&
        pairsIn(node).some(({ key }) =>
          /^(actor|tenant|scope|domain|action|load|authorize\?)$/.test(key.name),
        ));
    if (!isOptions) noteKeys(reader, value, subject, "input");
    for (const { key, value: option } of isOptions ? pairsIn(node) : [])
      if (Object.hasOwn(OPTIONS, key.name)) inner(OPTIONS[key.name] ?? "", option);
  } else if (pairsIn(node).length > 0) noteKeys(reader, value, subject, kind as Role);
  else return noteNames(reader, node, subject, kind as Role);
  return undefined;
}

/** Whether a function's arguments are an expression, in which bare words are fields. */
export function takesExpression(module: string, name: string): boolean {
  return BY_FUNCTION.get(`${module}.${name}`)?.startsWith("expression") ?? false;
}

/** Reads a call to one of Ash's functions. Returns nothing for one that is not known. */
export function readAshCall(
  reader: Reader,
  module: string,
  name: string,
  args: Argument[],
  scope: CodeScope,
): { value: Value | undefined } | undefined {
  const plain = name.replace(/!$/, "");
  if (module === "Ash" && plain === "bulk_create") {
    const [inputs, resource, action, options] = args;
    const moved = [resource, action, inputs, options].filter((one) => one !== undefined);
    return readAshCall(reader, module, "bulk_update", moved, scope);
  }
  const signature = BY_FUNCTION.get(`${module}.${plain}`);
  if (signature === undefined) return undefined;
  const [takes = "", gives = ""] = signature.split(" -> ");
  const [first, ...rest] = args;
  const owned = itemOf(first?.value) ?? first?.value;
  const byOption = pairsIn(rest.at(-1)?.node).find(
    ({ key }) => key.name === "action" && rest.at(-1)?.node?.kind === "list",
  );
  // A helper of a change module is given the same changeset as its callback.
  const home =
    !first?.value && scope.home && module !== "Ash"
      ? { ...scope.home, doubt: "atHome" as const }
      : undefined;
  let subject = withAction(reader, isOwned(owned) ? owned : home, byOption?.value);
  let held: Value | undefined;
  for (const [index, kind] of takes.split(" ").entries()) {
    const arg = rest[index];
    if (!arg || !kind) break;
    if (kind === "action") subject = withAction(reader, subject, arg.node);
    else held = noteArgument(reader, kind, arg, subject, scope) ?? held;
  }
  const result = name === plain ? gives : gives.replace("!", "");
  const value = resultOf(result, result.startsWith("same") ? first?.value : subject, held);
  return { value: plain.startsWith("fetch_") ? ok(value) : value };
}
