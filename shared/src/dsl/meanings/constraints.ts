import { choice, keywords, MODULE, type Meaning } from "../meaning";

const of = (plain: string, entries: Record<string, Meaning> = {}) =>
  keywords(plain, entries, "error");
const oneOf = (values: string) => choice(values, "error");

const TEXT = "allow_empty? match max_length min_length trim?";
const BOUNDS = "greater_than less_than max min";
const PRECISION = { precision: oneOf("microsecond second") };
const MOMENT = of("", {
  ...PRECISION,
  cast_dates_as: oneOf("start_of_day error"),
  timezone: oneOf("utc"),
});
const RANGE_END = of("inclusive? required?");

export const NO_CONSTRAINTS = of("");

/** The constraints of each built-in type that has any. */
export const TYPE_CONSTRAINTS: Partial<Record<string, Meaning>> = {
  atom: of("one_of unsafe_to_atom?"),
  ci_string: of(TEXT, { casing: oneOf("upper lower") }),
  datetime: MOMENT,
  decimal: of(`${BOUNDS} precision scale`),
  duration: of("units", { signs: oneOf("positive negative zero") }),
  float: of(BOUNDS),
  function: of("arity mfa"),
  integer: of("max min"),
  keyword: of("fields"),
  map: of("fields preserve_nil_values?"),
  module: of("behaviour protocol"),
  range: of("allow_empty? inner_constraints inner_type", { lower: RANGE_END, upper: RANGE_END }),
  string: of(TEXT),
  struct: of("fields preserve_nil_values?", { instance_of: MODULE }),
  time: of("", PRECISION),
  time_usec: of("", PRECISION),
  tuple: of("fields"),
  union: of("include_source? types", { storage: oneOf("type_and_value map_with_tag") }),
  utc_datetime: MOMENT,
  utc_datetime_usec: MOMENT,
  uuid_v7: of("strict?"),
  vector: of("dimensions"),
};

/** Ash ignores any other key in an array's constraints. */
export const ARRAY_CONSTRAINTS = keywords(
  "empty_values items max_length min_length nil_items? remove_nil_items?",
);

/** The options of each entry of `fields` and of `types`. */
export const MEMBER_OPTIONS: Partial<Record<string, Meaning>> = {
  fields: of("type constraints allow_nil? description init?"),
  types: keywords("type constraints description init? tag tag_value cast_tag?", {}, "unchecked"),
};
