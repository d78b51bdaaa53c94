import type { TypeRef } from "../../model/model";
import type { Context } from "../context";
import { refuse, refuseAny } from "../errors";
import type { Json, Pointer } from "../json";
import { recast } from "../values/cast";
import { castScalar } from "../values/scalars";
import type { Value } from "../values/value";
import { strayKeys } from "./exact-keys";

/** An operand as a field's type reads it, whatever its constraints. One of another type is null. */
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

/** The same in a filter. Where the server does not refuse a value of another type, it matches nothing. */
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
