import { v4, v7 } from "uuid";
import type { Context } from "../context";
import { dictionary } from "../json";
import { Decimal } from "../values/decimal";
import { Moment } from "../values/moment";
import { lengthOf } from "../values/scalars";
import {
  CiString,
  compare,
  equal,
  getPath,
  isNumeric,
  toInteger,
  toText,
  type Value,
} from "../values/value";

type Implementation = (args: Value[], context: Context) => Value;

/** As in SQL, a null operand makes the result null. */
const strict = (run: (a: Value, b: Value) => Value | undefined) => (args: Value[]) =>
  args.includes(null) ? null : (run(args[0] ?? null, args[1] ?? null) ?? null);

const ordering = (holds: (order: number) => boolean) =>
  strict((a, b) => {
    const order = compare(a, b);
    return order === undefined ? null : holds(order);
  });

function onText(run: (text: string, other: string) => Value): Implementation {
  return strict((a, b) => {
    const ignoresCase = b !== null && (a instanceof CiString || b instanceof CiString);
    const text = (value: Value) => (ignoresCase ? toText(value).toLowerCase() : toText(value));
    return run(text(a), b === null ? "" : text(b));
  });
}

/** SQL's LIKE, matched greedily so that a pattern cannot make it backtrack. */
function like(text: string, pattern: string): boolean {
  let [at, inPattern, retryAt, retryPattern] = [0, 0, 0, -1];
  while (at < text.length) {
    const wanted = pattern[inPattern];
    if (wanted === "%") [retryAt, retryPattern] = [at, ++inPattern];
    else if (wanted === "_" || wanted === text[at]) [at, inPattern] = [at + 1, inPattern + 1];
    else if (retryPattern < 0) return false;
    else [at, inPattern] = [++retryAt, retryPattern];
  }
  return /^%*$/.test(pattern.slice(inPattern));
}

function arithmetic(
  method: "plus" | "minus" | "times" | "dividedBy",
  plain: (a: number, b: number) => number,
) {
  return strict((a, b) => {
    if (!isNumeric(a) || !isNumeric(b)) return null;
    if (a instanceof Decimal || b instanceof Decimal) return Decimal.of(a)[method](Decimal.of(b));
    const result = plain(Number(a), Number(b));
    if (!Number.isFinite(result)) return null;
    const isWhole = method !== "dividedBy" && [a, b].every((one) => Number.isInteger(Number(one)));
    const fitsDouble =
      typeof a === "number" && typeof b === "number" && Number.isSafeInteger(result);
    if (!isWhole || fitsDouble) return result;
    return toInteger(BigInt(String(Decimal.of(a)[method](Decimal.of(b)))));
  });
}

export const add = arithmetic("plus", (a, b) => a + b);
export const divide = arithmetic("dividedBy", (a, b) => a / b);
const subtract = arithmetic("minus", (a, b) => a - b);

const shift = (from?: Value, amount?: Value, unit?: Value, sign = 1) =>
  from instanceof Moment && typeof amount === "number" && typeof unit === "string"
    ? from.shift(sign * amount, unit)
    : null;

export const isTruthy = (value: Value): boolean => value !== null && value !== false;

const now: Implementation = (_, context) => context.now;
const today: Implementation = (_, context) => context.now.startOfDay("date");
const has = (list: Value, item: Value) =>
  Array.isArray(list) && list.some((one) => equal(one, item));
const onList = (run: (list: Value[], other: Value) => Value | undefined) =>
  strict((list, other) => (Array.isArray(list) ? run(list, other) : null));

const IMPLEMENTATIONS: Record<string, Implementation> = {
  "==": strict((a, b) => compare(a, b) === 0),
  "!=": strict((a, b) => compare(a, b) !== 0),
  "<": ordering((order) => order < 0),
  "<=": ordering((order) => order <= 0),
  ">": ordering((order) => order > 0),
  ">=": ordering((order) => order >= 0),
  in: strict((item, list) => has(list, item)),
  "not in": strict((item, list) => !has(list, item)),
  is_nil: ([value]) => value === null,
  is_distinct_from: ([a = null, b = null]) => !equal(a, b),
  is_not_distinct_from: ([a = null, b = null]) => equal(a, b),
  not: strict((value) => !isTruthy(value)),
  "!": ([value = null]) => !isTruthy(value),
  "&&": ([a = null, b = null]) => (isTruthy(a) ? b : a),
  "||": ([a = null, b = null]) => (isTruthy(a) ? a : b),

  "+": add,
  "-": (args) => subtract(args.length === 1 ? [0, ...args] : args),
  "*": arithmetic("times", (a, b) => a * b),
  "/": divide,
  rem: strict((a, b) => (typeof a === "number" && typeof b === "number" && b !== 0 ? a % b : null)),
  round: strict((value, places) => {
    const rounded = isNumeric(value)
      ? Decimal.of(value).round(typeof places === "number" ? places : 0)
      : null;
    return value instanceof Decimal ? rounded : rounded?.toNumber();
  }),

  "<>": (args) => (args.includes(null) ? null : args.map(toText).join("")),
  contains: onText((text, part) => text.includes(part)),
  string_starts_with: onText((text, part) => text.startsWith(part)),
  string_ends_with: onText((text, part) => text.endsWith(part)),
  string_position: onText((text, part) => (text.includes(part) ? text.indexOf(part) : null)),
  string_split: onText((text, separator) => text.split(separator || " ")),
  string_downcase: onText((text) => text.toLowerCase()),
  string_trim: onText((text) => text.trim()),
  string_length: onText(lengthOf),
  string_join: onList((parts, joiner) =>
    parts
      .filter((part) => part !== null)
      .map(toText)
      .join(joiner === null ? "" : toText(joiner)),
  ),
  like: onText(like),
  ilike: onText((text, pattern) => like(text.toLowerCase(), pattern.toLowerCase())),

  list: (args) => args,
  map: (args) =>
    dictionary(
      args.flatMap((key, at) => (at % 2 ? [] : [[toText(key), args[at + 1] ?? null] as const])),
    ),
  length: onList((list) => list.length),
  at: onList((list, index) => (typeof index === "number" ? list.at(index) : null)),
  count_nils: onList((list) => list.filter((item) => item === null).length),
  has: strict(has),
  intersects: onList((list, other) => list.some((item) => has(other, item))),
  get_path: ([value, path]) => getPath(value, path),

  now,
  today,
  ago: ([amount, unit], context) => shift(context.now, amount, unit, -1),
  from_now: ([amount, unit], context) => shift(context.now, amount, unit),
  date_add: ([date, amount, unit]) => shift(date, amount, unit),
  datetime_add: ([moment, amount, unit]) => shift(moment, amount, unit),
  start_of_day: strict((moment) => (moment instanceof Moment ? moment.startOfDay("utc") : null)),

  tenant: (_, context) => context.tenant,
  actor: ([path = []], context) => context.actorField([path].flat().map(toText)),

  // The Elixir functions that defaults and `set_attribute` commonly call.
  "DateTime.utc_now": now,
  "NaiveDateTime.utc_now": now,
  "Date.utc_today": today,
  "Ash.UUID.generate": () => v4(),
  "Ecto.UUID.generate": () => v4(),
  "Ash.UUIDv7.generate": () => v7(),
  "Decimal.new": strict((digits) => Decimal.parse(toText(digits))),
  sigil_D: strict((text) => Moment.parse(toText(text), "date", false)),
  sigil_T: strict((text) => Moment.parse(toText(text), "time", false)),
  sigil_N: strict((text) => Moment.parse(toText(text), "naive", false)),
  sigil_U: strict((text) => Moment.parse(toText(text), "utc", true)),
  sigil_i: strict((text) => new CiString(toText(text))),
};

/** Ash's operators and functions, by name. */
export const FUNCTIONS = new Map(Object.entries(IMPLEMENTATIONS));
