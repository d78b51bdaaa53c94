import { byName } from "../../collections";
import { FIELD, keyed, named } from "../../dsl/meaning";
import {
  AGGREGATE_OPTIONS,
  EXPRESSION_FUNCTIONS,
  EXPRESSION_SYNTAX,
  INLINE_AGGREGATES,
  LATER_FUNCTIONS,
  PARENT_FUNCTIONS,
  POSTGRES_FUNCTIONS,
  TEMPLATES,
} from "../../dsl/meanings/expressions";
import { KERNEL_NAMES } from "../../elixir/kernel";
import { encloses } from "../../elixir/span";
import {
  atomOf,
  entryOf,
  itemsOf,
  keyword,
  moduleOf,
  type Symbolic,
  type Term,
} from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findField } from "../../introspection/fields";
import { itemShape } from "../../introspection/traversal";
import { findUse } from "../../model/expanded-module";
import type { Field, TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { declaredAs } from "./candidates";
import { fieldOf, resourceBehind, visitName } from "./names";
import { isBoundSomewhere } from "./variables";
import { objectionAt, type Candidate, type Place, type Walk } from "./site";
import { doubtAboutAsh, installedWords, mayBeNewer, mayCallOthers, walkEnumValue } from "./words";

const ARGUMENT = named("argument");
const OWNER_ARGUMENT = named("argument", { on: "owner" });
const INPUT = named(["argument", "attribute"], { on: "owner" });
const COMPARISONS = ["==", "!=", "in", "not in"];
const KNOWN_FUNCTIONS = new Set([...EXPRESSION_FUNCTIONS, ...POSTGRES_FUNCTIONS]);

/** The name of each of the project's custom expressions, or `undefined` where it cannot be read. */
function customFunctions(project: Project): (string | undefined)[] {
  return itemsOf(project.setting("ash", "custom_expressions")).map((item) => {
    const module = project.signature(moduleOf(item) ?? "");
    return atomOf(keyword(module && findUse(module, "Ash.CustomExpression")?.options, "name"))
      ?.name;
  });
}

function visitFunction(walk: Walk, { name, nameAt: at }: Symbolic, place: Place): void {
  const { project } = walk;
  const custom = KNOWN_FUNCTIONS.has(name) ? [] : customFunctions(project);
  const installed = KNOWN_FUNCTIONS.has(name)
    ? undefined
    : installedWords(walk, (ash) => ash.functions());
  const isKnown =
    KNOWN_FUNCTIONS.has(name) ||
    custom.includes(name) ||
    installed?.includes(name) ||
    (!installed && LATER_FUNCTIONS.includes(name) && mayBeNewer(walk));
  const dataLayer = place.subject?.dataLayer ?? "";
  const candidates = () => [
    ...[
      ...EXPRESSION_FUNCTIONS,
      ...(dataLayer.startsWith("AshPostgres") ? POSTGRES_FUNCTIONS : []),
      ...customFunctions(project),
    ].flatMap((one): Candidate[] => (one ? [{ name: one, detail: "function" }] : [])),
    ...declaredAs(["calculation"], place.subject, place).filter(({ symbol }) => {
      return symbol && "arguments" in symbol.declared && symbol.declared.arguments.length > 0;
    }),
  ];
  const mayBeOther = () =>
    custom.includes(undefined) ||
    !place.subject ||
    !isComplete(project, place.subject) ||
    !/^(Ash\.|AshPostgres\.|$)/.test(dataLayer);
  walk.visitor.site({
    name,
    at,
    category: "word",
    form: "call",
    meant: isKnown ? { name } : undefined,
    candidates,
    objection: isKnown
      ? undefined
      : objectionAt(
          place,
          "warning",
          TEMPLATES.includes(name)
            ? { problem: "needs a pin in an expression", remedy: `^${name}` }
            : {
                problem: "is not a function that an expression has",
                ...doubtAboutAsh(walk, installed),
                ...(mayBeOther() && { needsNearMiss: true }),
              },
        ),
  });
}

/** Walks `a` or `a.b.c`, and returns the field at its end. */
function walkReference(walk: Walk, term: Term, place: Place): Field | undefined {
  if (term.kind === "variable") return fieldOf(visitName(walk, term, "bare", FIELD, place));
  if (term.kind !== "call" || !term.receiver || term.args.length > 0) {
    walkExpression(walk, term, place);
    return undefined;
  }
  const inner = placeBehind(walk, term.receiver, place);
  return fieldOf(visitName(walk, { name: term.name, at: term.nameAt }, "bare", FIELD, inner));
}

function placeBehind(walk: Walk, path: Term, place: Place): Place {
  return { ...place, subject: resourceBehind(walk.project, walkReference(walk, path, place)) };
}

function walkAggregate(
  walk: Walk,
  [path, ...rest]: Term[],
  from: Place,
  parent: Place | undefined,
): void {
  if (!path) return;
  const isWritten = path.kind === "module" || path.kind === "atom" || path.kind === "list";
  const { subject } =
    (isWritten ? walk.value(path, { kind: "path" }, from) : placeBehind(walk, path, from)) ?? {};
  const inner = { ...from, subject, parent };
  for (const arg of rest)
    if (arg.kind === "list") walk.value(arg, AGGREGATE_OPTIONS, inner);
    else walkExpression(walk, arg, inner);
}

/**
 * `notes[:source]` names a member where `notes` has a fixed set of members. Any other key is no fault.
 * Returns the member's type.
 */
function walkMember(
  walk: Walk,
  type: TypeRef | undefined,
  key: Term,
  place: Place,
): TypeRef | undefined {
  const shape = type && itemShape(walk.project, type).shape;
  if (key.kind !== "atom") {
    walkExpression(walk, key, place);
    return undefined;
  }
  if (shape?.kind === "resource") {
    const inner = { ...place, subject: shape.resource, isUnchecked: true };
    return typeOf(fieldOf(visitName(walk, key, "atom", FIELD, inner)));
  }
  if (shape?.kind !== "fields") return undefined;
  const members = shape.fields.map((declared): Candidate => ({
    name: declared.name,
    symbol: { kind: "member", declared, shape },
  }));
  const { name, at } = key;
  walk.visitor.site({
    name,
    at,
    category: "name",
    form: "atom",
    meant: byName(members, name),
    candidates: () => members,
  });
  return byName(shape.fields, name)?.type;
}

const typeOf = (field: Field | undefined) =>
  field?.kind === "relationship" ? undefined : field?.type;

/** Walks `notes[:source][:page]`, or `get_path(notes, [:source, :page])`, and returns the type at its end. */
function walkAccess(walk: Walk, [holder, keys]: Term[], place: Place): TypeRef | undefined {
  const start =
    holder?.kind === "call" && holder.name === "[]"
      ? walkAccess(walk, holder.args, place)
      : holder && typeOf(walkReference(walk, holder, place));
  return itemsOf(keys).reduce((type, key) => walkMember(walk, type, key, place), start);
}

function walkCall(walk: Walk, call: Symbolic, place: Place): void {
  const { name, nameAt, receiver, args } = call;
  const [first, second] = args;
  if (receiver?.kind === "module" || name === "lazy" || name.startsWith("sigil_")) return;
  if (name === "^") return first && walkElixir(walk, first, place, true);
  if (name === "expr") return walkElixir(walk, call, place);
  if (receiver && args.length === 0) return void walkReference(walk, call, place);
  // A template from a module attribute or an `unquote` was written as plain Elixir, where it needs no pin.
  if (TEMPLATES.includes(name) && place.expression && !encloses(place.expression, call.at))
    return walkElixir(walk, call, place);

  const from = receiver ? placeBehind(walk, receiver, place) : place;
  const calculation = findField(from.subject, name);
  if (calculation?.kind === "calculation" && args.every(({ kind }) => kind === "list")) {
    visitName(walk, { name, at: nameAt }, "call", FIELD, from);
    for (const arg of args) {
      walk.value(arg, keyed(ARGUMENT), { ...from, owner: from.subject, calculation });
      walkExpression(walk, arg, place);
    }
    return;
  }
  if (/^\w/.test(name) && !EXPRESSION_SYNTAX.has(name)) visitFunction(walk, call, from);
  if (INLINE_AGGREGATES.includes(name))
    return walkAggregate(walk, args, from, receiver ? undefined : place);
  if (PARENT_FUNCTIONS.includes(name) && first) {
    const { subject, parent } = place.parent ?? {};
    return walkExpression(walk, first, { ...place, subject, parent });
  }
  if (name === "[]" || name === "get_path") return void walkAccess(walk, args, place);
  if (name === "upsert_conflict" && first?.kind === "atom")
    return void visitName(walk, first, "atom", FIELD, { ...place, isUnchecked: true });
  // The `field:` of an error is the input that a form blames.
  const blamed = name === "error" ? atomOf(keyword(second, "field")) : undefined;
  if (blamed) visitName(walk, blamed, "atom", INPUT, { ...place, isUnchecked: true });
  if (first && second && COMPARISONS.includes(name)) {
    const valueType = typeOf(walkReference(walk, first, place));
    if (valueType) walkEnumValue(walk, second, { ...place, valueType });
    return walkExpression(walk, second, place);
  }
  // The parameters of an unknown function are not known, so its arguments may be about another resource.
  const isKnown = !/^\w/.test(name) || EXPRESSION_SYNTAX.has(name) || KNOWN_FUNCTIONS.has(name);
  for (const arg of args)
    walkExpression(walk, arg, isKnown ? place : { ...place, isUnchecked: true });
}

/** The inside of `expr(…)`. */
export function walkExpression(walk: Walk, term: Term, place: Place): void {
  if (term.kind === "variable") walkReference(walk, term, place);
  else if (term.kind === "call") walkCall(walk, term, place);
  else if ("items" in term) for (const item of term.items) walkExpression(walk, item, place);
}

/** A plain Elixir value, in which `expr(…)`, `arg(…)` and `ref(…)` lead back to the resource. */
export function walkElixir(walk: Walk, term: Term, place: Place, isPinned = false): void {
  if ("items" in term) for (const item of term.items) walkElixir(walk, item, place);
  // `{:_arg, :title}` is what `arg(:title)` returns, and is sometimes written out.
  const { key: tag, value: argument } = entryOf(term) ?? {};
  if (tag?.name === "_arg" && argument?.kind === "atom")
    visitName(walk, argument, "atom", OWNER_ARGUMENT, { ...place, isUnchecked: true });
  if (term.kind === "variable" && isPinned) visitPinned(walk, term, place);
  if (term.kind !== "call") return;
  const { name, args, at } = term;
  const [first, last] = [args[0], args.at(-1)];
  if (isPinned) visitTemplate(walk, term, place);
  if (!first || !last) return;
  if (name === "expr" || name === "calc") {
    walkExpression(walk, first, { ...place, expression: at });
  } else if (name === "arg" && last.kind === "atom") {
    visitName(walk, last, "atom", OWNER_ARGUMENT, place);
  } else if ((name === "ref" || name === "atomic_ref") && last.kind === "atom") {
    const inner = args.length > 1 ? walk.value(first, { kind: "path" }, place) : place;
    visitName(walk, last, "atom", FIELD, { ...place, subject: inner?.subject });
  } else {
    // Another function may build an expression for any resource.
    const inner = /^\w/.test(name) ? { ...place, isUnchecked: true } : place;
    for (const arg of args) walkElixir(walk, arg, inner);
  }
}

const templates = (): Candidate[] => TEMPLATES.map((name) => ({ name, detail: "template" }));

/** A call after a `^` is compiled as Elixir, so the function has to be in scope. */
function visitTemplate(walk: Walk, { name, nameAt: at, receiver }: Symbolic, place: Place): void {
  if (receiver || !/^[a-z]/.test(name) || name.startsWith("sigil_")) return;
  const isKnown =
    TEMPLATES.includes(name) ||
    EXPRESSION_SYNTAX.has(name) ||
    KERNEL_NAMES.has(name) ||
    walk.vocabulary?.imports(name);
  const objection = {
    problem: "is pinned, and is not a function here",
    needsNearMiss: mayBeNewer(walk) || mayCallOthers(walk, at),
  };
  walk.visitor.site({
    name,
    at,
    category: "word",
    form: "call",
    meant: isKnown ? { name } : undefined,
    candidates: templates,
    objection: isKnown ? undefined : objectionAt(place, "error", objection),
  });
}

function visitPinned(walk: Walk, { name, at }: Term & { kind: "variable" }, place: Place): void {
  const isArgument = byName(declaredAs(["argument"], place.owner, place), name);
  walk.visitor.site({
    name,
    at,
    category: "name",
    form: "call",
    meant: undefined,
    candidates: templates,
    objection: isBoundSomewhere(walk.project, walk.module, name, at)
      ? undefined
      : objectionAt(place, "error", {
          problem: "is pinned, and is not a variable here",
          ...(isArgument && { remedy: `arg(:${name})` }),
        }),
  });
}
