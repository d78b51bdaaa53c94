import type { Resource, ValueField } from "../../model/model";
import { builtIn, isBuiltIn } from "../../model/type-ref";
import type { Context } from "../context";
import { castScalar } from "../values/scalars";
import { isFields, toJson, toText, type Fields, type Value } from "../values/value";
import type { Aggregation, Expression, Hop } from "./expression";
import { FUNCTIONS, isTruthy } from "./functions";

/** How an expression reaches the data. */
export interface Data {
  related(hop: Hop, row: Fields): Fields[];
  value(resource: Resource, row: Fields, field: ValueField, args?: Fields): Value;
  aggregate(aggregation: Aggregation, scope: RowScope): Value;
  hides(resource: Resource, row: Fields, field: ValueField, through?: Hop): boolean;
}

export interface RowScope {
  context: Context;
  data?: Data | undefined;
  row?: Fields | undefined;
  args?: Fields | undefined;
  /** The current row of each to-many path, by `Hop.key`, while a filter tries each combination. */
  joined?: Map<string, Fields | undefined>;
  parent?: RowScope | undefined;
}

export function rowAlong(path: Hop[], { row, data, joined }: RowScope): Fields | undefined {
  let reached = row;
  for (const hop of path)
    reached = joined?.has(hop.key)
      ? joined.get(hop.key)
      : reached && data?.related(hop, reached)[0];
  return reached;
}

export function evaluate(expression: Expression, scope: RowScope): Value {
  switch (expression.kind) {
    case "value":
      return expression.value;
    case "argument":
      return scope.args?.[expression.name] ?? null;
    case "parent":
      return scope.parent ? evaluate(expression.inner, scope.parent) : null;
    case "aggregate":
      return scope.data?.aggregate(expression, scope) ?? null;
    case "allowed":
      return !!scope.row && expression.test(scope.row);
    case "field": {
      const { path, resource, field } = expression;
      const row = rowAlong(path, scope);
      if (row && expression.isInput && scope.data?.hides(resource, row, field, path.at(-1)))
        return null;
      const args = expression.args && evaluate(expression.args, scope);
      return (
        (row && scope.data?.value(resource, row, field, isFields(args) ? args : undefined)) ?? null
      );
    }
    case "call":
      return evaluateCall(expression.name, expression.args, scope);
  }
}

function evaluateCall(name: string, args: Expression[], scope: RowScope): Value {
  const operand = (index: number) => (args[index] ? evaluate(args[index], scope) : null);
  if (name === "if") return operand(isTruthy(operand(0)) ? 1 : 2);
  if (name === "and" || name === "or") {
    // The logic is three-valued, as in SQL, and stops at the first operand that decides the result.
    const deciding = name === "or";
    let result: boolean | null = !deciding;
    for (const arg of args) {
      const value = evaluate(arg, scope);
      if (value === null) result = null;
      else if (isTruthy(value) === deciding) return deciding;
    }
    return result;
  }
  if (name === "type") return convert(operand(0), toText(operand(1)), scope.context);
  const values = args.map((arg) => evaluate(arg, scope));
  return FUNCTIONS.get(name)?.(values, scope.context) ?? null;
}

/** `type(value, :decimal)` */
function convert(value: Value, type: string, context: Context): Value {
  if (value === null || !isBuiltIn(type)) return null;
  if (type === "string") return toText(value);
  const shape = context.shapeOf(builtIn(type, { file: "", start: 0, end: 0 }));
  if (shape.kind === "scalar") return castScalar(shape, toJson(value)) ?? null;
  return isFields(value) ? value : null;
}
