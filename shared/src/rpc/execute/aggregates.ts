import { uniqueBy } from "../../collections";
import type { Aggregation } from "../expressions/expression";
import { add, divide } from "../expressions/functions";
import { compare, keyOf, type Value } from "../values/value";

/** `values` has one entry for each row: its field, or `true` if the aggregate takes none. */
export function summarize(aggregation: Aggregation, values: Value[]): Value {
  const keepsNull = aggregation.includeNull && ["first", "list"].includes(aggregation.function);
  const present = keepsNull ? values : values.filter((value) => value !== null);
  const items = aggregation.unique ? uniqueBy(present, keyOf) : present;
  const fold = (step: (a: Value, b: Value) => Value) =>
    items.length > 0 ? items.reduce(step) : null;
  const sum = () => fold((a, b) => add([a, b]));
  switch (aggregation.function) {
    case "count":
      return items.length;
    case "exists":
      return items.length > 0;
    case "list":
      return items;
    case "sum":
      return sum();
    case "avg":
      return divide([sum(), items.length]);
    case "min":
      return fold((a, b) => ((compare(a, b) ?? 0) > 0 ? b : a));
    case "max":
      return fold((a, b) => ((compare(a, b) ?? 0) < 0 ? b : a));
    default:
      return items[0] ?? null;
  }
}
