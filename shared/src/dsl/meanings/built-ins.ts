import {
  choice,
  DOMAIN,
  FIELDS,
  FILTER,
  keyed,
  keywords,
  LOAD,
  named,
  RESOURCE,
  SORT,
  type Meaning,
  type StepFamily,
} from "../meaning";

export interface Parameter {
  name: string;
  optional: boolean;
  meaning: Meaning | undefined;
}

/** A function that Ash or an extension imports into the DSL, such as `set_attribute`. */
export interface BuiltIn {
  name: string;
  family: StepFamily;
  parameters: Parameter[];
  /** The extension that imports the function. Absent for Ash's own built-ins. */
  extension?: string | undefined;
}

const INPUT = named(["argument", ...FIELDS], { enters: true });
const VALIDATION: Meaning = { kind: "step", family: "validation" };
const VALUE: Meaning = { kind: "value" };

/** The meaning of each parameter, by its name in the signatures below. */
const PARAMETERS: Partial<Record<string, Meaning>> = {
  attribute: named("attribute", { enters: true }),
  attributes: keyed(named("attribute")),
  argument: named("argument"),
  input: INPUT,
  stored: named([...FIELDS, "argument"], { enters: true }),
  inputs: named(["argument", ...FIELDS]),
  confirmation: named(["argument", "attribute"], { on: "owner" }),
  field: named(FIELDS),
  fields: named(FIELDS),
  relationship: named("relationship", { enters: true }),
  relationships: named("relationship"),
  managed: named("relationship", { enters: true, defaultsTo: "argument" }),
  path: { kind: "path" },
  action: named("action"),
  action_type: choice("create read update destroy action", "error"),
  resource: { ...RESOURCE, enters: true },
  value: VALUE,
  values: VALUE,
  validation: VALIDATION,
  validations: VALIDATION,
  load: LOAD,
  filter: FILTER,
  state: named("state"),
  trigger: named("trigger"),
};

const COUNTS = keywords("at_least at_most exactly message");
const SIZES = keywords("min max exact message");
const OPERAND: Meaning = { ...INPUT, on: "owner" };
const COMPARISONS = keywords("is_nil is_equal is_not_equal message", {
  greater_than: OPERAND,
  greater_than_or_equal_to: OPERAND,
  less_than: OPERAND,
  less_than_or_equal_to: OPERAND,
});
const CASCADE = keywords("return_notifications? after_action? copy_inputs", {
  action: named("action"),
  read_action: named("read action"),
  domain: DOMAIN,
});
const IDENTITIES = named("identity", { besides: ["_primary_key"] });
const INSTRUCTION: Meaning = { kind: "instruction", ifWrong: "unchecked" };
const KEY = named("attribute", { ifWrong: "unchecked" });
export const MANAGEMENT = keywords(
  `authorize? bulk? debug? eager_validate? eager_validate_with error_path ignore? meta`,
  {
    type: choice("append_and_remove append remove direct_control create"),
    on_lookup: INSTRUCTION,
    on_match: INSTRUCTION,
    on_missing: INSTRUCTION,
    on_no_match: INSTRUCTION,
    order_is_key: KEY,
    value_is_key: KEY,
    join_keys: { ...KEY, on: "join" },
    use_identities: IDENTITIES,
    identity_priority: IDENTITIES,
  },
);

/** The options of `build`, and of an inline aggregate's `query`. */
export const QUERY = keywords("aggregate calculate context limit lock offset", {
  filter: FILTER,
  filter_input: { ...FILTER, ifWrong: "unchecked" },
  sort: SORT,
  sort_input: { ...SORT, ifWrong: "unchecked" },
  default_sort: SORT,
  distinct: SORT,
  distinct_sort: SORT,
  load: LOAD,
  strict_load: LOAD,
  select: named(FIELDS),
  deselect: named(FIELDS),
  ensure_selected: named(FIELDS),
});

/** A signature is the parameters, optionally with the meaning of `options`. A parameter in brackets may be left out. */
type Signatures = Record<string, string | [string, Meaning]>;

const CHANGES: Signatures = {
  after_action: "callback [options]",
  after_transaction: "callback [options]",
  atomic_set: ["attribute value [options]", keywords("cast_atomic?")],
  atomic_update: ["attribute value [options]", keywords("cast_atomic?")],
  before_action: "callback [options]",
  before_transaction: "callback [options]",
  cascade_destroy: ["relationship [options]", CASCADE],
  cascade_update: ["relationship [options]", CASCADE],
  debug_log: "[label]",
  ensure_selected: "fields",
  filter: "filter",
  get_and_lock: "lock [options]",
  get_and_lock_for_update: "[options]",
  increment: ["attribute [options]", keywords("amount overflow_limit")],
  load: "load",
  manage_relationship: ["argument [managed] options", MANAGEMENT],
  optimistic_lock: "attribute",
  prevent_change: "field",
  relate_actor: ["relationship [options]", keywords("allow_nil? field")],
  select: "fields",
  set_attribute: ["attribute value [options]", keywords("set_when_nil? new?")],
  set_context: "context",
  set_new_attribute: "attribute value",
  update_change: "input function",
};

const VALIDATIONS: Signatures = {
  absent: ["inputs [options]", COUNTS],
  action_is: "action",
  all: "validations",
  any: "validations",
  argument_does_not_equal: "argument value",
  argument_equals: "argument value",
  argument_in: "argument values",
  attribute_does_not_equal: "stored value",
  attribute_equals: "stored value",
  attribute_in: "input values",
  attributes_absent: ["attributes [options]", COUNTS],
  attributes_present: ["attributes [options]", COUNTS],
  byte_size: ["input options", SIZES],
  changing: ["stored [options]", keywords("touching? message", { to: VALUE, from: VALUE })],
  compare: ["input [options]", COMPARISONS],
  confirm: "input confirmation",
  data_one_of: "stored values",
  match: "input pattern",
  negate: "validation",
  numericality: ["input [options]", COMPARISONS],
  one_of: "input values",
  pre_flight_authorization: "",
  present: ["inputs [options]", COUNTS],
  string_length: ["input [options]", SIZES],
};

const PREPARATIONS: Signatures = {
  after_action: "callback",
  before_action: "callback",
  build: ["options", QUERY],
  set_context: "context",
};

const CHECKS: Signatures = {
  accessing_from: "resource relationship",
  action: "action",
  action_type: "action_type",
  actor_absent: "",
  actor_attribute_equals: "key expected",
  actor_present: "",
  always: "",
  changing_attributes: "attributes",
  changing_relationship: "relationship",
  changing_relationships: "relationships",
  context_equals: "key expected",
  filtering_on: "[through] name",
  just_created_with_action: "action",
  loading: "field",
  matches: "description function",
  never: "",
  "private_action?": "",
  relates_to_actor_via: ["path [options]", keywords("field")],
  relating_to_actor: "relationship",
  resource: "resource",
  selecting: "field",
};

export function family(of: StepFamily, signatures: Signatures, extension?: string): BuiltIn[] {
  return Object.entries(signatures).map(([name, signature]) => {
    const [written, options] = typeof signature === "string" ? [signature] : signature;
    const parameters = (written.match(/\S+/g) ?? []).map((parameter) => {
      const name = parameter.replace(/[[\]]/g, "");
      const meaning = name === "options" ? options : PARAMETERS[name];
      return { name, optional: name !== parameter, meaning };
    });
    return { name, family: of, parameters, extension };
  });
}

export const ASH_BUILT_INS: BuiltIn[] = [
  ...family("change", CHANGES),
  ...family("validation", VALIDATIONS),
  ...family("preparation", PREPARATIONS),
  ...family("check", CHECKS),
  ...family("calculation", { concat: "fields [separator]" }),
];
