import { FIELDS, keyed, named } from "../../dsl/meaning";
import {
  EXPRESSION_FUNCTIONS,
  EXPRESSION_SYNTAX,
  SORT_ORDERS,
} from "../../dsl/meanings/expressions";
import { entryOf, itemsOf, type Term } from "../../elixir/term";
import { walkElixir, walkExpression } from "./expressions";
import { fieldOf, resourceBehind, visitName } from "./names";
import type { Place, Walk } from "./site";
import { walkChoice, walkEnumValue } from "./words";

const FIELD = named(FIELDS, { besides: ["*"] });
const CONNECTIVES = ["and", "or", "not"];

/** Each item of a list as a name, and what follows it if it is a keyword. */
function* namesIn(
  walk: Walk,
  term: Term,
  place: Place,
): Generator<{ key: Term & { kind: "atom" }; value: Term | undefined }> {
  for (const item of term.kind === "map" ? term.items : itemsOf(term)) {
    const entry = entryOf(item);
    if (entry) yield entry;
    else if (item.kind === "atom") yield { key: item, value: undefined };
    else if (item.kind === "list") yield* namesIn(walk, item, place);
    else walkElixir(walk, item, place);
  }
}

/** `[:a, b: [:c]]` */
export function walkLoad(walk: Walk, term: Term, place: Place): void {
  for (const { key, value } of namesIn(walk, term, place)) {
    const field = fieldOf(visitName(walk, key, value ? "key" : "atom", FIELD, place));
    if (!value) continue;
    if (field?.kind === "calculation") {
      // These are its arguments, or what to load on its result.
      const inner = { ...place, owner: place.subject, calculation: field, isUnchecked: true };
      walk.value(value, keyed(named("argument")), inner);
      walkElixir(walk, value, place);
    } else if (value.kind !== "call") {
      walkLoad(walk, value, {
        ...place,
        subject: resourceBehind(walk.project, field),
        parent: undefined,
      });
    }
  }
}

/** `[:a, b: :desc]` */
export function walkSort(walk: Walk, term: Term, place: Place): void {
  for (const { key, value } of namesIn(walk, term, place)) {
    // A path or a sign may be spelt inside the atom.
    if (/^[+-]|\./.test(key.name)) continue;
    visitName(walk, key, value ? "key" : "atom", FIELD, place);
    if (value?.kind === "atom")
      walkChoice(walk, value, { kind: "choice", values: SORT_ORDERS }, place);
  }
}

/** `expr(…)`, or the keyword form: `[state: :open, owner: [name: "Ada"]]`. */
export function walkFilter(walk: Walk, term: Term, place: Place): void {
  if (term.kind === "call" || term.kind === "variable")
    return (place.expression ? walkExpression : walkElixir)(walk, term, place);
  for (const { key, value } of namesIn(walk, term, place)) {
    if (!value) continue;
    if (CONNECTIVES.includes(key.name)) {
      walkFilter(walk, value, place);
      continue;
    }
    const isFunction = EXPRESSION_FUNCTIONS.includes(key.name) || EXPRESSION_SYNTAX.has(key.name);
    const field = fieldOf(
      visitName(walk, key, "key", FIELD, isFunction ? { ...place, isUnchecked: true } : place),
    );
    if (field?.kind === "relationship" && value.kind === "list") {
      walkFilter(walk, value, { ...place, subject: resourceBehind(walk.project, field) });
      continue;
    }
    if (field && field.kind !== "relationship")
      walkEnumValue(walk, value, { ...place, valueType: field.type });
    walkElixir(walk, value, place);
  }
}
