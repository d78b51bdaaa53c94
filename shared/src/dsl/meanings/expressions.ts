import { FILTER, keywords, named, SORT, VALUE_FIELDS } from "../meaning";
import { QUERY } from "./built-ins";

const words = (text: string) => text.split(/\s+/);

/** Each takes a path or a resource, and then a condition or options. */
export const INLINE_AGGREGATES = words("exists count first sum list max min avg custom_aggregate");

export const AGGREGATE_OPTIONS = keywords(
  `agg_name arguments authorize? constraints default expr_type filterable? implementation
  include_nil? join_filters multitenancy sensitive? sortable? tenant type uniq?`,
  {
    field: named(VALUE_FIELDS),
    expr: FILTER,
    filter: FILTER,
    sort: SORT,
    query: QUERY,
    read_action: named("read action"),
  },
);

/** These reach back to the record that a relationship or an aggregate starts from. */
export const PARENT_FUNCTIONS = words("parent source parent_expr");

/** These are Elixir functions, so an expression can use them only behind a pin: `^actor(:id)`. */
export const TEMPLATES = words("actor arg context tenant ref atomic_ref combinations");

export const EXPRESSION_FUNCTIONS = [
  ...words(`ago at composite_type cond contains count_nils date_add datetime_add error fragment
    from_now get_path has if intersects is_distinct_from is_nil is_not_distinct_from lazy length now
    range_adjacent range_contains range_lower range_overlaps range_upper rem required! round
    start_of_day string_downcase string_ends_with string_join string_length string_position
    string_split string_starts_with string_trim today type upsert_conflict parent`),
  ...INLINE_AGGREGATES,
];

/** These were seen after Ash 3.32. Only a project on another version may use them. */
export const LATER_FUNCTIONS = words("local_ago local_from_now local_now local_today");

export const POSTGRES_FUNCTIONS = words(
  "binding ilike like postgres_in trigram_similarity vector_cosine_distance vector_l2_distance",
);

/** Operators and other words that may stand in place of a function or a field. Completion does not offer them. */
export const EXPRESSION_SYNTAX = new Set([
  ...words(`and or not in expr where or_where calc eq not_eq less_than greater_than
    less_than_or_equal greater_than_or_equal concat div minus times plus`),
  ...PARENT_FUNCTIONS,
  "not in",
]);

export const SORT_ORDERS = words(
  "asc desc asc_nils_first asc_nils_last desc_nils_first desc_nils_last",
);
