import type { TypeRef } from "../../model/model";
import type { Context } from "../context";
import { refuse, refuseAny } from "../errors";
import type { Json, Pointer } from "../json";
import { recast } from "../values/cast";
import { castScalar } from "../values/scalars";
import type { Value } from "../values/value";
import { strayKeys } from "./exact-keys";

/** Casts an operand to a field's type, without checking constraints. An operand of another type becomes null. */
export function operandFor(context: Context, type: TypeRef, json: Json): Value {
  const shape = context.shapeOf(type);
  if (json === null || shape.kind !== "scalar") return json;
  if (shape.scalar === "string" || shape.scalar === "ci_string")
    return typeof json === "string" ? json : null;
  return (
    castScalar(shape, json) ??
    (shape.scalar === "integer" && typeof json === "number" ? json : null)
  );
}

/** Casts an operand of a filter. From 0.20 a value of another type is refused, and before it matches nothing. */
export function readOperand(context: Context, type: TypeRef, json: Json, pointer: Pointer): Value {
  if (json === null || !context.supports("castFilterValues"))
    return operandFor(context, type, json);
  const strays = strayKeys(context, type, json, []);
  refuseAny(strays.map((one) => ({ ...one, pointer: [...pointer, ...one.pointer.slice(1)] })));
  const value =
    context.shapeOf(type).kind === "scalar"
      ? operandFor(context, type, json)
      : recast(context, type, json);
  return (
    value ??
    refuse("invalid_filter_value", "This is not a value of the field's type.", {
      path: pointer,
      pointer,
    })
  );
}
