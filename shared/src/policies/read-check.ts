import {
  asUnknown,
  atom,
  atomOf,
  booleanOf,
  call,
  entryOf,
  gapIn,
  itemsOf,
  keyword,
  moduleOf,
  stringOf,
  type Term,
} from "../elixir/term";
import { unwrapped } from "./expression";
import type { AttributeChange, CheckQuestion } from "./policy";

type QuestionReader = (first?: Term, second?: Term) => CheckQuestion | undefined;

/** The names in an atom, a module or a list of them. Returns `undefined` if any name cannot be read. */
function namesIn(term: Term | undefined): string[] | undefined {
  const names = itemsOf(term).map((item) => atomOf(item)?.name ?? moduleOf(item));
  return term && names.every((name) => name !== undefined) ? names : undefined;
}

const ofNames =
  (make: (names: string[]) => CheckQuestion): QuestionReader =>
  (first) => {
    const names = namesIn(first);
    return names && make(names);
  };

/** `{:_actor, :id}` is what `actor(:id)` returns, and Ash's guide spells it out. */
function asTemplate(term: Term | undefined): Term | undefined {
  const entry = term && entryOf(term);
  return entry && ["_actor", "_arg", "_context"].includes(entry.key.name)
    ? call(entry.key.name.slice(1), [entry.value], term.at)
    : term;
}

function attributeChange(item: Term): AttributeChange | undefined {
  const { key, value } = entryOf(item) ?? { key: atomOf(item), value: undefined };
  if (!key || gapIn(value)) return undefined;
  const [from, to] = ["from", "to"].map((option) => asTemplate(keyword(value, option)));
  return { name: key.name, from, to };
}

const changingRelationships = ofNames((names) => ({ kind: "changing_relationships", names }));

const BUILT_IN = new Map(
  Object.entries<QuestionReader>({
    always: () => ({ kind: "constant", value: true }),
    never: () => ({ kind: "constant", value: false }),
    action: ofNames((names) => ({ kind: "action", names })),
    action_type: ofNames((names) => ({ kind: "action_type", names })),
    resource: ofNames((names) => ({ kind: "resource", names })),
    "private_action?": () => ({ kind: "private_action" }),
    actor_present: () => ({ kind: "actor_present" }),
    actor_absent: () => ({ kind: "actor_absent" }),
    actor_attribute_equals(name, value) {
      const attribute = atomOf(name);
      return attribute && value && { kind: "actor_attribute", attribute, value };
    },
    context_equals(key, value) {
      const path = namesIn(key);
      return path && value && { kind: "context", path, value };
    },
    just_created_with_action: ofNames(([action = ""]) => ({ kind: "just_created", action })),
    accessing_from(source, name) {
      const [resource, relationship] = [moduleOf(source), atomOf(name)?.name];
      return resource && relationship
        ? { kind: "accessing_from", resource, relationship }
        : undefined;
    },
    relates_to_actor_via(names, options) {
      const [path, field] = [namesIn(names), keyword(options, "field")];
      if (field && field.kind !== "atom") return undefined;
      return path && { kind: "relates_to_actor", path, field: atomOf(field) };
    },
    relating_to_actor: ofNames(([relationship = ""]) => ({
      kind: "relating_to_actor",
      relationship,
    })),
    changing_attributes(list) {
      const changes = itemsOf(list).map(attributeChange);
      return changes.every((change) => change !== undefined)
        ? { kind: "changing_attributes", changes }
        : undefined;
    },
    changing_relationship: changingRelationships,
    changing_relationships: changingRelationships,
    selecting: ofNames((path) => ({ kind: "selecting", path })),
    loading: ofNames((path) => ({ kind: "loading", path })),
    filtering_on(first, second) {
      const [path, field] = [namesIn(first), second ? namesIn(second) : []];
      return path && field && { kind: "filtering_on", path: [...path, ...field] };
    },
    matches: (description) => ({
      kind: "custom",
      name: stringOf(description) ?? "matches",
      options: undefined,
    }),
  }),
);

/** For the module of each built-in check: its function in `BUILT_IN`, then the options that are its arguments. */
const CHECK_MODULES = new Map(
  Object.entries({
    AccessingFrom: "accessing_from source relationship",
    Action: "action action",
    ActionType: "action_type type",
    ActorAbsent: "actor_absent",
    ActorAttributeEquals: "actor_attribute_equals attribute value",
    ActorPresent: "actor_present",
    ChangingAttributes: "changing_attributes changing",
    ChangingRelationships: "changing_relationships relationships",
    ContextEquals: "context_equals key value",
    Loading: "loading field",
    PrivateAction: "private_action?",
    RelatingToActor: "relating_to_actor relationship",
    Resource: "resource resource",
    Selecting: "selecting attribute",
  }).map(([name, words]) => [`Ash.Policy.Check.${name}`, words.split(" ")]),
);

/** These checks hold when the library has set its flag in the private context, as it does for its own calls. */
const LIBRARY_FLAGS = new Map([
  ["AshAuthentication.Checks.AshAuthenticationInteraction", "ash_authentication?"],
  ["AshOban.Checks.AshObanInteraction", "ash_oban?"],
]);

function moduleQuestion(
  name: string,
  options: Term | undefined,
  term: Term,
): CheckQuestion | undefined {
  const flag = LIBRARY_FLAGS.get(name);
  if (flag) {
    const [library] = name.split(".");
    return { kind: "context", path: ["private", flag], value: atom("true", term.at), library };
  }
  const [builtIn, first, second] = CHECK_MODULES.get(name) ?? [];
  const option = (key: string | undefined) => (key ? keyword(options, key) : undefined);
  if (builtIn) return BUILT_IN.get(builtIn)?.(option(first), option(second));
  if (name === "Ash.Policy.Check.RelatesToActorVia")
    return BUILT_IN.get("relates_to_actor_via")?.(option("relationship_path"), options);
  const value = name === "Ash.Policy.Check.Static" ? booleanOf(option("result")) : undefined;
  return value === undefined ? { kind: "custom", name, options } : { kind: "constant", value };
}

function recognize(term: Term): CheckQuestion | undefined {
  const [head, options] = term.kind === "tuple" ? term.items : [term];
  if (head?.kind === "module") return moduleQuestion(head.name, options, term);
  if (term.kind !== "call") return undefined;
  const owner = term.receiver ? moduleOf(term.receiver) : "";
  const [first, second] = term.args;
  if (owner === "" || owner === "Ash.Expr") {
    if (term.name === "expr") return first && { kind: "expression", expression: unwrapped(first) };
    if (["actor", "arg", "context"].includes(term.name))
      return { kind: "expression", expression: term };
  }
  const read = owner === "" || owner === "Ash.Policy.Check.Builtins" ? BUILT_IN : undefined;
  if (read?.has(term.name)) return read.get(term.name)?.(first, second);
  // A function that Ash Lens cannot see, as from a dependency, counts as a custom check.
  const name = owner ? `${owner}.${term.name}` : term.name;
  return { kind: "custom", name, options: { kind: "list", items: term.args, at: term.at } };
}

/** What the argument of `authorize_if`, or a policy's condition, asks. */
export function questionOf(term: Term): CheckQuestion {
  return recognize(term) ?? { kind: "unreadable", reason: asUnknown(term).reason };
}
