/** Facts about an `expr(…)` that follow from its text alone. */
import { showTerm, type Term } from "../elixir/term";

/** Elixir's binary operators by precedence, from the loosest to the tightest. */
const OPERATORS = ["or ||", "and &&", "== !=", "< <= > >=", "in not_in", "<>", "+ -", "* /"].map(
  (level) => level.split(" ").map((name) => name.replace("_", " ")),
);
const UNARY = OPERATORS.length;

/** An expression as Elixir, with no more parentheses than it needs. */
export function showExpression(term: Term, around = 0): string {
  if (term.kind !== "call" || term.receiver || term.name.startsWith("sigil_"))
    return showTerm(term);
  const { name, args } = term;
  const [left, right] = args;
  const [field, more] = (name === "^" && argumentsOf(left, "ref")) || [];
  if (field?.kind === "atom" && !more) return field.name;
  const level = OPERATORS.findIndex((names) => names.includes(name));
  if (left && right && level >= 0) {
    const shown = `${showExpression(left, level)} ${name} ${showExpression(right, level + 1)}`;
    return level < around ? `(${shown})` : shown;
  }
  if (left && !right && ["not", "!", "^", "-"].includes(name))
    return `${name === "not" ? "not " : name}${showExpression(left, UNARY)}`;
  if (!/^[a-z]/.test(name)) return showTerm(term);
  return `${name}(${args.map((arg) => showExpression(arg)).join(", ")})`;
}

/** A check as Elixir. `{MyCheck, []}` is the same as `MyCheck`, and is shown so. */
export function showCheck(term: Term): string {
  const [module, options] = term.kind === "tuple" ? term.items : [];
  if (module?.kind !== "module" || options?.kind !== "list") return showExpression(term);
  return options.items.length > 0
    ? `{${module.name}, ${showTerm(options).slice(1, -1)}}`
    : module.name;
}

export function partsOf(term: Term): Term[] {
  if (term.kind === "call") return term.receiver ? [term.receiver, ...term.args] : term.args;
  return "items" in term ? term.items : [];
}

export function someTerm(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || partsOf(term).some((part) => someTerm(part, test));
}

export function argumentsOf(term: Term | undefined, name: string): Term[] | undefined {
  return term?.kind === "call" && term.name === name && !term.receiver ? term.args : undefined;
}

/** The term under any `^` and `expr(…)`. */
export function unwrapped(term: Term): Term {
  const [inner, more] = argumentsOf(term, "^") ?? argumentsOf(term, "expr") ?? [];
  return inner && !more ? unwrapped(inner) : term;
}

/** Without an actor, Ash takes an expression that mentions `^actor` as false, whatever else it says. */
export const mentionsActor = (term: Term) => someTerm(term, (part) => !!argumentsOf(part, "actor"));

function mentionsRecord(term: Term): boolean {
  if (term.kind === "variable" || argumentsOf(unwrapped(term), "ref")) return true;
  // A pinned term such as `^limit` is an Elixir value, and not a field.
  const [pinned] = argumentsOf(term, "^") ?? [];
  if (pinned) return !!argumentsOf(pinned, "expr") && mentionsRecord(pinned);
  return partsOf(term).some(mentionsRecord);
}

/** Whether every answer needs the record. `^arg(:all) or published` does not, since the argument may decide. */
export function alwaysNeedsRecord(term: Term): boolean {
  const inner = unwrapped(term);
  const operands = ["and", "or", "not"].flatMap((name) => argumentsOf(inner, name) ?? []);
  return operands.length > 0 ? operands.every(alwaysNeedsRecord) : mentionsRecord(term);
}

/** Reads `^actor(:role) == :admin` and `^actor(:role) in [:admin, :staff]`. */
export function actorComparison(term: Term): { attribute: string; values: Term[] } | undefined {
  const attributeIn = (side: Term | undefined) => {
    const [name] = argumentsOf(side && unwrapped(side), "actor") ?? [];
    return name?.kind === "atom" ? name.name : undefined;
  };
  const [left, right] = (argumentsOf(term, "==") ?? []).map(unwrapped);
  const [member, list] = (argumentsOf(term, "in") ?? []).map(unwrapped);
  const attribute = attributeIn(left) ?? attributeIn(right) ?? attributeIn(member);
  const other = attributeIn(left) ? right : left;
  const values = other ? [other] : list?.kind === "list" ? list.items : [];
  return attribute && values.length > 0 && values.every(isScalar)
    ? { attribute, values }
    : undefined;
}

export function isScalar(term: Term): boolean {
  return term.kind === "atom" ? term.name !== "nil" : ["string", "number"].includes(term.kind);
}
