import {
  CONSTRAINTS,
  DOMAIN,
  FIELDS,
  FILTER,
  LOAD,
  MODULE,
  named,
  RESOURCE,
  SORT,
  TYPE,
  VALUE_FIELDS,
  type Meaning,
  type SectionMeanings,
} from "../meaning";

const TYPED = { type: TYPE, constraints: CONSTRAINTS };
const FIELD_DECLARATION: Meaning = { kind: "declaration", of: "field", enters: true };
const ACTION_DECLARATION: Meaning = { kind: "declaration", of: "action", enters: true };
const IMPLEMENTATION: Meaning = { kind: "step" };
const ACCEPTED = named("attribute", { besides: ["*"], failsIfAccepted: true });

const STEPS: SectionMeanings = {
  change: { kind: "step", family: "change" },
  validation: { kind: "step", family: "validation" },
  preparation: { kind: "step", family: "preparation" },
  where: { kind: "step", family: "validation" },
};

const CHECK: Meaning = { kind: "step", family: "check", ifWrong: "error" };
const POLICIES: SectionMeanings = { check: CHECK, condition: CHECK };

const INTERFACES: SectionMeanings = {
  ...TYPED,
  domain: DOMAIN,
  action: named("action", { ifWrong: "error", enters: true, defaultsTo: "name" }),
  calculation: named("calculation", { ifWrong: "error", enters: true, defaultsTo: "name" }),
  "define.args": named(["argument", "accepted attribute", "custom input"], { tags: ["optional"] }),
  "define_calculation.args": named(["argument", ...FIELDS, "custom input"], {
    besides: ["_record"],
    tags: ["optional", "arg", "ref"],
  }),
  exclude_inputs: named(["argument", "attribute"]),
  get_by: named(FIELDS),
  get_by_identity: named("identity", { ifWrong: "error" }),
  to: named(["argument", "attribute"]),
};

/** The key attributes of a relationship with one of these options are not checked. */
export const KEYLESS_OPTIONS = ["manual", "no_attributes?", "validate_destination_attribute?"];

/** An option that names a key attribute of a relationship. */
const relationshipKey = (details: Pick<Meaning, "on" | "ifWrong"> = {}) =>
  named("attribute", { ...details, waivedBy: KEYLESS_OPTIONS });

/** The steps in these sections run in any action of the resource, so they see the arguments of every action. */
export const SHARED_SECTIONS = [
  "changes",
  "validations",
  "preparations",
  "pipelines",
  "policies",
  "field_policies",
  // AshAdmin's forms are those of every action.
  "admin",
];

export const ASH_MEANINGS: Record<string, SectionMeanings> = {
  attributes: TYPED,
  relationships: {
    name: FIELD_DECLARATION,
    destination: RESOURCE,
    domain: DOMAIN,
    through: { kind: "path", on: "owner" },
    join_relationship: named("relationship", { on: "owner", ifWrong: "unchecked" }),
    source_attribute: relationshipKey({ on: "owner", ifWrong: "error" }),
    "belongs_to.source_attribute": relationshipKey({ on: "owner" }),
    destination_attribute: relationshipKey(),
    source_attribute_on_join_resource: relationshipKey({ on: "join" }),
    destination_attribute_on_join_resource: relationshipKey({ on: "join" }),
    attribute_type: TYPE,
    read_action: named("read action"),
    filter: FILTER,
    sort: SORT,
    default_sort: SORT,
    manual: IMPLEMENTATION,
  },
  aggregates: {
    relationship_path: { kind: "path", on: "owner", enters: true },
    field: named(VALUE_FIELDS),
    type: TYPE,
    read_action: named("read action"),
    filter: FILTER,
    sort: SORT,
    implementation: IMPLEMENTATION,
  },
  calculations: {
    ...TYPED,
    "calculate.name": FIELD_DECLARATION,
    calculation: { kind: "step", family: "calculation" },
    load: LOAD,
  },
  identities: {
    keys: named(["attribute", "calculation"]),
    field_names: named(FIELDS, { ifWrong: "unchecked" }),
    where: FILTER,
    eager_check_with: DOMAIN,
    pre_check_with: DOMAIN,
  },
  actions: {
    ...TYPED,
    ...STEPS,
    "action.name": ACTION_DECLARATION,
    "read.name": ACTION_DECLARATION,
    "create.name": ACTION_DECLARATION,
    "update.name": ACTION_DECLARATION,
    "destroy.name": ACTION_DECLARATION,
    defaults: {
      kind: "keywords",
      orAtoms: true,
      entries: { read: undefined, destroy: undefined, create: ACCEPTED, update: ACCEPTED },
      ifWrong: "error",
    },
    default_accept: ACCEPTED,
    accept: ACCEPTED,
    require_attributes: named("accepted attribute", { ifWrong: "error" }),
    allow_nil_input: named("accepted attribute"),
    action_select: named("attribute"),
    returns: TYPE,
    get_by: named(VALUE_FIELDS, { ifWrong: "error" }),
    filter: FILTER,
    stable_sort: SORT,
    upsert_identity: named("identity"),
    upsert_fields: named("attribute", {
      besides: ["replace_all"],
      tags: ["replace", "replace_all_except"],
    }),
    upsert_condition: FILTER,
    atomic_upgrade_with: named("read action"),
    names: named("pipeline", { ifWrong: "error" }),
    touches_resources: RESOURCE,
    notifiers: MODULE,
    manual: IMPLEMENTATION,
    run: IMPLEMENTATION,
  },
  changes: STEPS,
  validations: STEPS,
  preparations: STEPS,
  pipelines: STEPS,
  code_interface: INTERFACES,
  resource: {
    base_filter: FILTER,
    atomic_validation_default_target_attribute: named("attribute"),
    show_inspect_fields: named(FIELDS),
    hide_inspect_fields: named(FIELDS),
  },
  multitenancy: { attribute: named("attribute") },
  policies: POLICIES,
  field_policies: {
    ...POLICIES,
    fields: named(VALUE_FIELDS, { besides: ["*"], ifWrong: "error" }),
  },
  pub_sub: {
    module: MODULE,
    dispatcher: MODULE,
    action: named(["create action", "update action", "destroy action", "read action"]),
    except: named("action"),
    topic: named(FIELDS, { besides: ["_pkey", "_tenant"] }),
    transform: named("calculation"),
    load: LOAD,
    returns: TYPE,
    constraints: CONSTRAINTS,
  },
  resources: { ...INTERFACES, resource: { ...RESOURCE, enters: true, ifWrong: "error" } },
};
