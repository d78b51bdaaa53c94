/** Boolean formulas over any kind of variable, with negation only on the variables. */
export type Formula<V> =
  | boolean
  | { kind: "is"; variable: V; value: boolean }
  | { kind: "all" | "any"; parts: Formula<V>[] };

export const is = <V>(variable: V, value = true): Formula<V> => ({ kind: "is", variable, value });

function join<V>(kind: "all" | "any", given: Formula<V>[]): Formula<V> {
  const deciding = kind === "any";
  if (given.includes(deciding)) return deciding;
  const parts = given.flatMap((part) =>
    typeof part === "boolean" ? [] : part.kind === kind ? part.parts : [part],
  );
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? !deciding);
}

export const all = <V>(...parts: Formula<V>[]) => join("all", parts);
export const any = <V>(...parts: Formula<V>[]) => join("any", parts);

export function not<V>(formula: Formula<V>): Formula<V> {
  if (typeof formula === "boolean") return !formula;
  if (formula.kind === "is") return is(formula.variable, !formula.value);
  return { kind: formula.kind === "all" ? "any" : "all", parts: formula.parts.map(not) };
}

/** Replaces each occurrence of a variable, from left to right. */
export function substitute<V, W>(
  formula: Formula<V>,
  replace: (variable: V) => Formula<W>,
): Formula<W> {
  if (typeof formula === "boolean") return formula;
  if (formula.kind !== "is")
    return join(
      formula.kind,
      formula.parts.map((part) => substitute(part, replace)),
    );
  return formula.value ? replace(formula.variable) : not(replace(formula.variable));
}

/** Fills in the variables whose values are known. */
export function assign<V>(formula: Formula<V>, valueOf: (variable: V) => boolean | undefined) {
  return substitute(formula, (variable) => valueOf(variable) ?? is(variable));
}

/** One entry for each occurrence, from left to right. */
export function variablesIn<V>(formula: Formula<V>): V[] {
  if (typeof formula === "boolean") return [];
  return formula.kind === "is" ? [formula.variable] : formula.parts.flatMap(variablesIn);
}

export interface Variable {
  key: string;
  /** At most one variable of a group is true, as with the values of one attribute. */
  group?: string;
}

/** Real policies need a few dozen steps. The limit keeps a contrived one from stalling the editor. */
const MAX_STEPS = 2000;

/** Whether the formula is satisfiable. A search that reaches `MAX_STEPS` answers true. */
export function mayHold<V extends Variable>(formula: Formula<V>): boolean {
  let steps = 0;
  const search = (rest: Formula<V>): boolean => {
    let first = rest;
    while (typeof first !== "boolean" && first.kind !== "is") first = first.parts[0] ?? true;
    if (typeof first === "boolean") return first;
    if (++steps > MAX_STEPS) return true;
    const { key, group } = first.variable;
    return [first.value, !first.value].some((value) =>
      search(
        assign(rest, (other) => {
          if (other.key === key) return value;
          return value && group !== undefined && other.group === group ? false : undefined;
        }),
      ),
    );
  };
  return search(formula);
}

export const mustHold = <V extends Variable>(formula: Formula<V>) => !mayHold(not(formula));

export function implies<V extends Variable>(premise: Formula<V>, conclusion: Formula<V>): boolean {
  return !mayHold(all(premise, not(conclusion)));
}

export function areEquivalent<V extends Variable>(a: Formula<V>, b: Formula<V>): boolean {
  return implies(a, b) && implies(b, a);
}

/** Whether the value of a variable can change that of the formula. */
export function dependsOn<V extends Variable>(formula: Formula<V>, { key }: Variable): boolean {
  const given = (value: boolean) => assign(formula, (one) => (one.key === key ? value : undefined));
  return !areEquivalent(given(true), given(false));
}

/** The condition on the other variables under which the formula holds for all values of the chosen variables. */
export function regardlessOf<V extends Variable>(
  formula: Formula<V>,
  isChosen: (variable: V) => boolean,
): Formula<V> {
  const chosen = variablesIn(formula).find(isChosen);
  if (!chosen) return formula;
  const isSame = (one: V) => one.key === chosen.key && isChosen(one);
  const signs = new Set(signsOf(formula, isSame));
  // Where a variable occurs with one sign only, as most do, its worst value is the only case.
  const cases = [...signs].map((sign) =>
    assign(formula, (one) => (isSame(one) ? !sign : undefined)),
  );
  return regardlessOf(all(...cases), isChosen);
}

function signsOf<V>(formula: Formula<V>, isMeant: (variable: V) => boolean): boolean[] {
  if (typeof formula === "boolean") return [];
  if (formula.kind === "is") return isMeant(formula.variable) ? [formula.value] : [];
  return formula.parts.flatMap((part) => signsOf(part, isMeant));
}
