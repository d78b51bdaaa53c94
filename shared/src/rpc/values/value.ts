import { compareText } from "../../collections";
import { dictionary, stringifyJson, type Json } from "../json";
import { Decimal } from "./decimal";
import { Moment } from "./moment";

/** Text that keeps its case, and ignores it in comparisons. */
export class CiString {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** The member that a union holds. */
export class Tagged {
  constructor(
    readonly member: string,
    readonly value: Value,
  ) {}
}

/** A record, embedded resource, map, keyword list or tuple, by Elixir names. It has no prototype. */
export interface Fields {
  [name: string]: Value | undefined;
}

type Numeric = number | bigint | Decimal;
export type Value =
  null | boolean | Numeric | string | CiString | Moment | Tagged | Value[] | Fields;

export function isFields(value: Value | undefined): value is Fields {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === null;
}

export function isNumeric(value: Value | undefined): value is Numeric {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Decimal;
}

/** A value as JSON, with its Elixir names. */
export function toJson(value: Value | undefined): Json {
  if (typeof value !== "object" || value === null) return value ?? null;
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Tagged) return dictionary([[value.member, toJson(value.value)]]);
  if (!isFields(value)) return value.toString();
  return dictionary(Object.entries(value).map(([name, member]) => [name, toJson(member)]));
}

export function toText(value: Value): string {
  const json = toJson(value);
  return typeof json === "string" ? json : stringifyJson(json);
}

/** A key for indexes. Equal values have the same key, such as the decimals `1.5` and `1.50`. */
export function keyOf(value: Value): string {
  if (typeof value === "string") return value;
  if (value instanceof CiString) return value.text.toLowerCase();
  if (value instanceof Moment) return `${value.ms}.${value.micros ?? 0}`;
  return value instanceof Decimal ? value.withoutTrailingZeros() : toText(value);
}

/** Converts text to the kind of `other`, so that `"2026-01-31"` can be compared with a date. */
function coercedTo(other: Value, value: Value): Value {
  if (typeof value !== "string") return value;
  if (other instanceof Moment) return Moment.parse(value, other.kind, true) ?? value;
  if (other instanceof CiString) return new CiString(value);
  return isNumeric(other) ? (Decimal.parse(value) ?? value) : value;
}

/** Orders two values that are not null. Returns `undefined` for values of different kinds. */
export function compare(first: Value, second: Value): number | undefined {
  if (typeof first === "number" && typeof second === "number") return first - second;
  const [a, b] = [coercedTo(second, first), coercedTo(first, second)];
  if (isNumeric(a) || isNumeric(b))
    return isNumeric(a) && isNumeric(b) ? Decimal.of(a).compare(Decimal.of(b)) : undefined;
  if (a instanceof Moment || b instanceof Moment)
    return a instanceof Moment && b instanceof Moment ? a.compare(b) : undefined;
  return typeof a === typeof b ? compareText(keyOf(a), keyOf(b)) : undefined;
}

/** Unlike in a filter, null equals null here. */
export function equal(a: Value, b: Value): boolean {
  return a === null || b === null ? a === b : compare(a, b) === 0;
}

export function toInteger(whole: bigint): number | bigint {
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}

/** The value at a key or a list of keys, as Ash's `get_path` gives it. */
export function getPath(value: Value | undefined, path: Value | undefined): Value {
  return (Array.isArray(path) ? path : [path ?? null]).reduce<Value>(
    (at, key) => (isFields(at) ? (at[toText(key)] ?? null) : null),
    value ?? null,
  );
}
