/** The meaning of each keyword of the RPC protocol, by its Elixir name. */
export const KEYWORDS = {
  action: "The name of the `rpc_action` to run.",
  fields: "The fields to return. One that has fields of its own is an object that lists them.",
  input: "The values of the action's arguments, and of the attributes that it accepts.",
  identity: "The record to change: its primary key, or the keys of one of its identities.",
  get_by: "The values that find the one record to read.",
  filter: "Conditions that each record must meet, by field.",
  sort: "Fields to order by. `-` reverses one, and `++` or `--` moves its nulls to the other end.",
  page: "Which part of the results to return.",
  metadata_fields: "The action's metadata to return.",
  tenant: "The tenant whose records the action works on.",
  args: "The values of the calculation's arguments.",
  limit: "The most records to return.",
  offset: "How many records to skip.",
  after: "The cursor of the record to start after.",
  before: "The cursor of the record to end before.",
  count: "Whether to count all the records that match.",
  and: "A list of filters that must all hold.",
  or: "A list of filters of which one must hold.",
  not: "Filters that must not hold.",
};

export type Keyword = keyof typeof KEYWORDS;

export const OPERATORS: Partial<Record<string, string>> = {
  eq: "Is equal to the value.",
  not_eq: "Is not equal to the value.",
  in: "Is among the listed values.",
  is_nil: "Is null if this is true, and is not null if this is false.",
  greater_than: "Is greater than the value.",
  greater_than_or_equal: "Is greater than the value, or equal to it.",
  less_than: "Is less than the value.",
  less_than_or_equal: "Is less than the value, or equal to it.",
  contains: "Has the text in it.",
  string_starts_with: "Starts with the text.",
  string_ends_with: "Ends with the text.",
  has: "Has the value among its items.",
};
