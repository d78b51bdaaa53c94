import { booleanOf, keyword } from "../../elixir/term";
import type { Scalar, ShapeOf } from "../../introspection/shape";

/** Scalars for which the TypeScript client declares a named type, with that name. */
const ALIAS_NAMES: Partial<Record<Scalar, string>> = {
  binary: "Binary",
  date: "AshDate",
  datetime: "DateTime",
  decimal: "Decimal",
  duration: "Duration",
  duration_name: "DurationName",
  file: "File",
  function: "Function",
  module: "ModuleName",
  money: "Money",
  naive_datetime: "NaiveDateTime",
  time: "Time",
  time_usec: "TimeUsec",
  ulid: "ULID",
  url_encoded_binary: "UrlEncodedBinary",
  utc_datetime: "UtcDateTime",
  utc_datetime_usec: "UtcDateTimeUsec",
  uuid: "UUID",
  uuid_v7: "UUIDv7",
};

export const LTREE_ALIASES = {
  flexible: "AshPostgresLtreeFlexible",
  array: "AshPostgresLtreeArray",
};

export const VECTOR_ALIAS = "AshVector";

export const ALL_ALIASES = [
  ...Object.values(ALIAS_NAMES),
  VECTOR_ALIAS,
  ...Object.values(LTREE_ALIASES),
];

/** These built-ins are NewTypes themselves, so a NewType over `:utc_datetime` unwraps to `:datetime`. */
const BENEATH: Partial<Record<Scalar, Scalar>> = {
  utc_datetime: "datetime",
  utc_datetime_usec: "datetime",
  time_usec: "time",
};

export const beneath = (scalar: Scalar): Scalar => BENEATH[scalar] ?? scalar;

export function aliasOf({ scalar, wrappers, constraints }: ShapeOf<"scalar">): string | undefined {
  if (scalar === "ltree")
    return LTREE_ALIASES[booleanOf(keyword(constraints, "escape?")) ? "array" : "flexible"];
  return ALIAS_NAMES[wrappers.length > 0 ? beneath(scalar) : scalar];
}
