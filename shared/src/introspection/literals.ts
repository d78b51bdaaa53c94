import { isNil, type Term } from "../elixir/term";
import type { BuiltIn } from "../model/type-ref";

type Casts = (value: Term) => boolean;

const text =
  (pattern: RegExp): Casts =>
  (value) =>
    value.kind === "string" && pattern.test(value.value);
const isText: Casts = ({ kind }) => kind === "string" || kind === "atom";
const isNumeric: Casts = (value) => value.kind === "number" || text(/^[+-]?\.?\d/)(value);
const isUuid = text(/^(.{16}|.{36})$/su);
const isMoment = text(/^[+-]?\d{4}-/);

/** Which atoms, strings, numbers and lists each type may be able to cast. */
const CASTS: Partial<Record<BuiltIn, Casts>> = {
  string: isText,
  ci_string: isText,
  atom: isText,
  integer: (value) =>
    value.kind === "number" ? Number.isInteger(value.value) : text(/^[+-]?\d+$/)(value),
  float: isNumeric,
  decimal: isNumeric,
  boolean: (value) =>
    value.kind === "atom" ? /^(true|false)$/.test(value.name) : text(/^(true|false|[01])$/)(value),
  map: (value) => value.kind === "string" || (value.kind === "list" && value.items.length > 0),
  uuid: isUuid,
  uuid_v7: isUuid,
  date: isMoment,
  datetime: isMoment,
  utc_datetime: isMoment,
  utc_datetime_usec: isMoment,
};

/** Whether a value is a literal that a type could refuse. Nil and an empty string always cast to nil. */
export function isCastableLiteral(value: Term): boolean {
  if (value.kind === "string") return value.value.trim() !== "";
  return ["atom", "number", "list"].includes(value.kind) && !isNil(value);
}

/** Whether Ash surely cannot cast a literal to a built-in type. */
export function refusesLiteral(type: string | undefined, value: Term): boolean {
  return isCastableLiteral(value) && CASTS[type as BuiltIn]?.(value) === false;
}
