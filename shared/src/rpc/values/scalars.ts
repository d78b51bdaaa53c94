import { booleanOf, keyword, numberOf, stringOf, textOf, type Term } from "../../elixir/term";
import type { Scalar, ShapeOf } from "../../introspection/shape";
import { dictionary, isObject, type Json, type JsonObject } from "../json";
import { Decimal } from "./decimal";
import { Moment, type MomentKind } from "./moment";
import { CiString, compare, isNumeric, toInteger, toText, type Value } from "./value";
import type { Context } from "../context";
import { matches, showPattern } from "./matching";

/** Returns `undefined` for JSON that is not of the type. */
type Cast = (json: Json, constraints: Term | undefined) => Value | undefined;

const textMatching =
  (pattern: RegExp): Cast =>
  (json) =>
    typeof json === "string" && pattern.test(json) ? json : undefined;

const anyText = textMatching(/^/);

const decimal = (json: Json | undefined) =>
  typeof json === "string" ? Decimal.parse(json) : isNumeric(json) ? Decimal.of(json) : undefined;

const uuid: Cast = (json) =>
  typeof json === "string" && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(json)
    ? json.toLowerCase()
    : undefined;

const moment =
  (kind: MomentKind, precise = false): Cast =>
  (json, constraints) =>
    typeof json === "string"
      ? Moment.parse(
          json,
          kind,
          precise || textOf(keyword(constraints, "precision")) === "microsecond",
        )
      : undefined;

function string(json: Json, constraints: Term | undefined): string | null | undefined {
  if (typeof json !== "string") return undefined;
  const trimmed = json.trim();
  if (trimmed === "" && !booleanOf(keyword(constraints, "allow_empty?"))) return null;
  return (booleanOf(keyword(constraints, "trim?")) ?? true) ? trimmed : json;
}

const BOOLEANS = new Map<Json, boolean>([
  [true, true],
  ["true", true],
  ["1", true],
  [false, false],
  ["false", false],
  ["0", false],
]);

const CASTS: Record<Scalar, Cast> = {
  string,
  ci_string(json, constraints) {
    const text = string(json, constraints);
    if (typeof text !== "string") return text;
    const casing = textOf(keyword(constraints, "casing"));
    return new CiString(
      casing === "lower" ? text.toLowerCase() : casing === "upper" ? text.toUpperCase() : text,
    );
  },
  integer(json) {
    if (typeof json === "bigint" || (typeof json === "number" && Number.isSafeInteger(json)))
      return json;
    return typeof json === "string" && /^[+-]?\d{1,32}$/.test(json)
      ? toInteger(BigInt(json))
      : undefined;
  },
  float(json) {
    const number = typeof json === "number" ? json : decimal(json)?.toNumber();
    return Number.isFinite(number) ? number : undefined;
  },
  decimal,
  boolean: (json) => BOOLEANS.get(json),
  uuid,
  uuid_v7: uuid,
  ulid: textMatching(/^[0-7][\dA-HJKMNP-TV-Z]{25}$/i),
  date: moment("date"),
  time: moment("time"),
  time_usec: moment("time", true),
  naive_datetime: moment("naive"),
  datetime: moment("utc"),
  utc_datetime: moment("utc"),
  utc_datetime_usec: moment("utc", true),
  duration: textMatching(/^[+-]?P./),
  duration_name: textMatching(/^(year|month|week|day|hour|minute|(milli|micro)?second)$/),
  atom: anyText,
  binary: anyText,
  url_encoded_binary: anyText,
  module: anyText,
  ltree(json) {
    if (typeof json === "string") return json.split(".");
    return Array.isArray(json) && json.every((part) => typeof part === "string") ? json : undefined;
  },
  vector: (json) =>
    Array.isArray(json) && json.every((part) => typeof part === "number") ? json : undefined,
  money(json) {
    const [amount, currency] = isObject(json) ? [decimal(json.amount), json.currency] : [];
    if (!amount || typeof currency !== "string") return undefined;
    return dictionary<Value>(Object.entries({ amount, currency: currency.toUpperCase() }));
  },
  term: (json) => json,
  file: (json) => json,
  function: (json) => json,
  range: (json) => json,
};

export function castScalar(
  { scalar, constraints }: ShapeOf<"scalar">,
  json: Json,
): Value | undefined {
  return CASTS[scalar](json, constraints);
}

export interface Violation {
  message: string;
  vars: JsonObject;
}

/** A number that a constraint gives, also as text or with `Decimal.new`. */
export function boundOf(constraints: Term | undefined, name: string): Decimal | undefined {
  const written = keyword(constraints, name);
  const term = written?.kind === "call" && written.name === "new" ? written.args[0] : written;
  return decimal(numberOf(term) ?? stringOf(term));
}

const BOUNDS: [name: string, words: string, holds: (order: number) => boolean][] = [
  ["min", "at least", (order) => order >= 0],
  ["max", "at most", (order) => order <= 0],
  ["greater_than", "more than", (order) => order > 0],
  ["less_than", "less than", (order) => order < 0],
];

function outOfBounds(value: Value, constraints: Term | undefined, suffix = ""): Violation[] {
  return BOUNDS.flatMap(([name, words, holds]) => {
    const bound = boundOf(constraints, name + suffix);
    if (!bound || holds(compare(value, bound) ?? 0)) return [];
    const message = `must ${suffix ? "have a length of" : "be"} ${words} %{${name}}`;
    return [{ message, vars: { [name]: bound.toNumber() } }];
  });
}

export function lengthViolations(length: number, constraints: Term | undefined): Violation[] {
  return outOfBounds(length, constraints, "_length");
}

/** Counts graphemes, as Elixir's `String.length/1` does. */
export function lengthOf(text: string): number {
  if (!/[^ -\u02ff]/.test(text)) return text.length;
  const segments = new Intl.Segmenter().segment(text.slice(0, 10_000));
  return [...segments].length + Math.max(0, text.length - 10_000);
}

export function violations(
  context: Context,
  { scalar, constraints }: ShapeOf<"scalar">,
  value: Value,
): Violation[] {
  if (!constraints) return [];
  if (scalar === "string" || scalar === "ci_string") {
    const text = toText(value);
    const pattern = keyword(constraints, "match");
    const fits =
      pattern &&
      context.attempt(
        "a `match` constraint",
        () => matches(context, pattern, text),
        "it was not checked",
      );
    const mismatch = { message: "must match %{regex}", vars: { regex: showPattern(pattern) } };
    return [
      ...lengthViolations(lengthOf(text), constraints),
      ...(fits === false ? [mismatch] : []),
    ];
  }
  if (!isNumeric(value)) return [];
  const digits = value instanceof Decimal && {
    scale: value.scale,
    precision: value.precision,
  };
  const tooFine = Object.entries(digits || {}).flatMap(([name, count]) => {
    const limit = numberOf(keyword(constraints, name));
    const exceeds = limit !== undefined && count > limit;
    return exceeds
      ? [{ message: `must have a ${name} of at most %{${name}}`, vars: { [name]: limit } }]
      : [];
  });
  return [...outOfBounds(value, constraints), ...tooFine];
}
