import { FIELDS, keyed, named } from "../../dsl/meaning";
import {
  EXPRESSION_FUNCTIONS,
  EXPRESSION_SYNTAX,
  SORT_ORDERS,
} from "../../dsl/meanings/expressions";
import { entriesOf, entryOf, itemsOf, type Term } from "../../elixir/term";
import type { Calculation } from "../../model/model";
import { walkElixir, walkExpression } from "./expressions";
import { fieldOf, resourceBehind, visitName } from "./names";
import type { Place, Walk } from "./site";
import { walkSortString } from "./strings";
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

function walkCalculationArguments(
  walk: Walk,
  args: Term,
  calculation: Calculation,
  place: Place,
): void {
  // A lone atom is a direction, or something to load on the result.
  if (entriesOf(args).length > 0)
    walk.value(args, keyed(named("argument"), undefined, "unchecked"), {
      ...place,
      owner: place.subject,
      calculation,
    });
  walkElixir(walk, args, place);
}

/** `[:a, b: [:c]]` */
export function walkLoad(walk: Walk, term: Term, place: Place): void {
  for (const { key, value } of namesIn(walk, term, place)) {
    const field = fieldOf(visitName(walk, key, value ? "key" : "atom", FIELD, place));
    if (!value) continue;
    if (field?.kind === "calculation") {
      walkCalculationArguments(
        walk,
        value.kind === "tuple" ? (value.items[0] ?? value) : value,
        field,
        place,
      );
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
  for (const item of itemsOf(term)) {
    const text = item.kind === "tuple" ? item.items[0] : item;
    if (text?.kind === "string") walkSortString(walk, text, place);
  }
  for (const { key, value } of namesIn(walk, term, place)) {
    // A path or a sign may be spelt inside the atom.
    if (/^[+-]|\./.test(key.name)) continue;
    const field = fieldOf(visitName(walk, key, value ? "key" : "atom", FIELD, place));
    const args = value?.kind === "tuple" ? value.items[0] : value;
    if (args && field?.kind === "calculation") walkCalculationArguments(walk, args, field, place);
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
    if (field?.kind === "relationship" && (value.kind === "list" || value.kind === "map")) {
      walkFilter(walk, value, { ...place, subject: resourceBehind(walk.project, field) });
      continue;
    }
    if (field && field.kind !== "relationship")
      walkEnumValue(walk, value, { ...place, valueType: field.type });
    walkElixir(walk, value, place);
  }
}
