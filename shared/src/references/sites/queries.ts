import { FIELDS, keyed, named } from "../../dsl/meaning";
import {
  EXPRESSION_FUNCTIONS,
  EXPRESSION_SYNTAX,
  SORT_ORDERS,
} from "../../dsl/meanings/expressions";
import { entriesOf, entryOf, itemsOf, type Term } from "../../elixir/term";
import { itemShape } from "../../introspection/traversal";
import type { Calculation } from "../../model/model";
import { walkElixir, walkExpression } from "./expressions";
import { fieldOf, resourceBehind, visitName, type Token } from "./names";
import type { Place, Site, Walk } from "./site";
import { nameInString, walkSortString } from "./strings";
import { walkChoice, walkEnumValue } from "./words";

const FIELD = named(FIELDS, { besides: ["*"] });
const CONNECTIVES = ["and", "or", "not"];

/** Yields each name of a list, with its value if the item is a keyword. */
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
  const { kind } = itemShape(walk.project, calculation.type).shape;
  // If the result has fields, the keys may also be fields to load.
  const ifWrong = kind === "scalar" || kind === "enum" ? "warning" : "unchecked";
  // A lone atom is a sort direction, or a field to load on the result.
  if (entriesOf(args).length > 0)
    walk.value(args, keyed(named("argument", { besides: ["as"] }), undefined, ifWrong), {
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
      const args = value.kind === "tuple" ? (value.items[0] ?? value) : value;
      walkCalculationArguments(walk, args, field, place);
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

function walkCondition(
  walk: Walk,
  key: Token,
  form: Site["form"],
  value: Term,
  place: Place,
): void {
  if (CONNECTIVES.includes(key.name)) return walkFilter(walk, value, place);
  const unchecked = { ...place, isUnchecked: true };
  const operand = value.kind === "atom" ? value : nameInString(walk, value);
  if (key.name === "is_nil" && operand)
    return void visitName(walk, operand, value.kind === "atom" ? "atom" : "bare", FIELD, unchecked);
  const isFunction = EXPRESSION_FUNCTIONS.includes(key.name) || EXPRESSION_SYNTAX.has(key.name);
  const field = fieldOf(visitName(walk, key, form, FIELD, isFunction ? unchecked : place));
  const isNested = value.kind === "list" || value.kind === "map";
  const subject = resourceBehind(walk.project, field);
  if (isNested && field?.kind === "relationship")
    return walkFilter(walk, value, { ...place, subject });
  // The keys below an embedded attribute are its fields, or operators such as `eq`.
  if (isNested && subject) return walkFilter(walk, value, { ...unchecked, subject });
  if (field && field.kind !== "relationship")
    walkEnumValue(walk, value, { ...place, valueType: field.type });
  walkElixir(walk, value, place);
}

/** `expr(…)`, or data: `[state: :open, owner: [name: "Ada"]]` and `%{"state" => %{"eq" => "open"}}`. */
export function walkFilter(walk: Walk, term: Term, place: Place): void {
  if (term.kind === "call" || term.kind === "variable")
    return (place.expression ? walkExpression : walkElixir)(walk, term, place);
  for (const item of term.kind === "map" ? term.items : itemsOf(term)) {
    const [key, value] = item.kind === "tuple" && item.items.length === 2 ? item.items : [];
    const quoted = nameInString(walk, key);
    if (value && key?.kind === "atom") walkCondition(walk, key, "key", value, place);
    else if (value && quoted)
      walkCondition(walk, quoted, "bare", value, { ...place, isUnchecked: true });
    else if (item.kind === "list") walkFilter(walk, item, place);
    else if (item.kind === "map") walkFilter(walk, item, { ...place, isUnchecked: true });
    else walkElixir(walk, item, place);
  }
}
