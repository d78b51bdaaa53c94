import { SIDES, LIBRARIES } from "../../sides";
import {
  DOMAIN,
  FIELDS,
  FILTER,
  keyed,
  LOAD,
  MODULE,
  named,
  RESOURCE,
  SORT,
  VALUE_FIELDS,
  type Meaning,
  type NameKind,
  type SectionMeanings,
} from "../meaning";

const FIELD = named(FIELDS);
const ATTRIBUTE = named("attribute");
const IDENTITY = named("identity");
const READ = named("read action");
const INPUT = named(["argument", "attribute"]);
const LISTED: Meaning = { ...RESOURCE, enters: true };
const SECRET_OR_SENDER: Meaning = { kind: "step" };
const acting = (of: NameKind | NameKind[]) => named(of, { enters: true });

/** The client libraries' own rules judge these names, so here they are only followed. */
const followed = (of: NameKind | NameKind[]) => named(of, { ifWrong: "unchecked" });

/** An extension finds this by a name of its own, unless it is told another. */
const byDefault = (of: NameKind, name: string): Meaning => ({ ...followed(of), byDefault: name });

const CLIENT_NAMES: SectionMeanings = {
  field_names: keyed(named(FIELDS), undefined, "unchecked"),
  argument_names: keyed(named("action"), keyed(named("argument")), "unchecked"),
};

const RPC: SectionMeanings = {
  resource: { ...LISTED, ifWrong: "unchecked" },
  action: { ...followed("action"), enters: true },
  read_action: followed("read action"),
  identities: { ...followed("identity"), besides: ["_primary_key"] },
  get_by: followed(FIELDS),
  allowed_loads: { ...LOAD, ifWrong: "unchecked" },
  denied_loads: { ...LOAD, ifWrong: "unchecked" },
  show_metadata: followed("metadata"),
  metadata_field_names: keyed(named("metadata"), undefined, "unchecked"),
};

export function meaningsOfSide(section: string): SectionMeanings | undefined {
  if (SIDES.some((side) => LIBRARIES[side].section === section)) return CLIENT_NAMES;
  return SIDES.some((side) => LIBRARIES[side].rpcSection === section) ? RPC : undefined;
}

/** By section. */
export const EXTENSION_MEANINGS: Record<string, SectionMeanings> = {
  postgres: {
    repo: MODULE,
    storage_types: keyed(ATTRIBUTE),
    migration_types: keyed(ATTRIBUTE),
    migration_defaults: keyed(ATTRIBUTE),
    migration_ignore_attributes: ATTRIBUTE,
    calculations_to_sql: keyed(named("calculation")),
    identity_wheres_to_sql: keyed(IDENTITY),
    identity_index_names: keyed(IDENTITY),
    skip_unique_indexes: IDENTITY,
    simple_join_first_aggregates: named("aggregate"),
    template: ATTRIBUTE,
    relationship: named("relationship"),
    match_with: keyed(ATTRIBUTE),
    attribute: ATTRIBUTE,
    // The `fields` of an index are columns, which a rename leaves as they are.
    error_fields: followed(FIELDS),
  },
  state_machine: {
    action: named(["update action", "create action"], { besides: ["*"] }),
    state_attribute: byDefault("attribute", "state"),
    default_initial_state: named("initial state"),
    initial_states: followed("state"),
    from: followed("state"),
    to: followed("state"),
  },
  archive: {
    attribute: byDefault("attribute", "archived_at"),
    archive_related: named("relationship"),
    exclude_read_actions: READ,
    exclude_upsert_actions: named("action"),
    exclude_destroy_actions: named("destroy action"),
  },
  oban: {
    domain: DOMAIN,
    action: named("action", { ifWrong: "error", defaultsTo: "name" }),
    read_action: named("read action", { ifWrong: "error" }),
    worker_read_action: READ,
    on_error: named("action"),
    where: FILTER,
    sort: SORT,
  },
  authentication: {
    domain: DOMAIN,
    token_resource: RESOURCE,
    identity_resource: RESOURCE,
    sender: SECRET_OR_SENDER,
    signing_secret: SECRET_OR_SENDER,
    identity_field: named("attribute", { ifWrong: "error", byDefault: "username" }),
    hashed_password_field: named("attribute", { ifWrong: "error", byDefault: "hashed_password" }),
    confirmed_at_field: byDefault("attribute", "confirmed_at"),
    monitor_fields: named("attribute", { ifWrong: "error" }),
    register_action_accept: ATTRIBUTE,
    select_for_senders: ATTRIBUTE,
    require_confirmed_with: ATTRIBUTE,
    api_key_relationship: named("relationship"),
    // The strategies add the actions that these name, unless the resource has them.
    auto_confirm_actions: followed("action"),
    register_action_name: byDefault("action", "register_with_{name}"),
    sign_in_action_name: byDefault("action", "sign_in_with_{name}"),
    request_action_name: byDefault("action", "request_{name}"),
    sign_in_with_token_action_name: byDefault("action", "sign_in_with_token"),
    lookup_action_name: followed("action"),
    confirm_action_name: byDefault("action", "confirm"),
    password_reset_action_name: byDefault("action", "password_reset_with_{name}"),
    request_password_reset_action_name: byDefault("action", "request_password_reset_with_{name}"),
    get_by_subject_action_name: byDefault("action", "get_by_subject"),
  },
  json_api: {
    resource: LISTED,
    action: acting("action"),
    relationship: named("relationship"),
    read_action: READ,
    upsert_identity: IDENTITY,
    relationship_arguments: named("argument"),
    query_params: INPUT,
    route: { kind: "route", ifWrong: "unchecked" },
    includes: LOAD,
    always_include_linkage: named("relationship"),
    // The route of a generic action may return the records of another resource.
    default_fields: followed(FIELDS),
    "json_api.default_fields": FIELD,
    hide_fields: FIELD,
    show_fields: FIELD,
    keys: ATTRIBUTE,
    field_names: keyed(FIELD),
    argument_names: keyed(named("action"), keyed(INPUT)),
    calculation_argument_names: keyed(named("calculation"), keyed(named("argument"))),
  },
  graphql: {
    resource: LISTED,
    action: acting("action"),
    "get.action": acting("read action"),
    "list.action": acting("read action"),
    "read_one.action": acting("read action"),
    "create.action": acting("create action"),
    "update.action": acting("update action"),
    "destroy.action": acting("destroy action"),
    actions: named("action"),
    argument: named("argument"),
    identity: IDENTITY,
    upsert_identity: IDENTITY,
    read_action: READ,
    args: INPUT,
    hide_inputs: followed(["argument", "attribute"]),
    show_metadata: named("metadata"),
    metadata_names: keyed(named("metadata")),
    metadata_types: keyed(named("metadata")),
    relationships: named("relationship"),
    paginate_relationship_with: keyed(named("relationship")),
    field_names: keyed(FIELD),
    argument_names: keyed(named("action"), keyed(INPUT)),
    argument_input_types: keyed(named("action"), keyed(INPUT)),
    attribute_types: keyed(named(VALUE_FIELDS)),
    attribute_input_types: keyed(named(VALUE_FIELDS)),
    hide_fields: FIELD,
    show_fields: FIELD,
    filterable_fields: keyed(FIELD),
    sortable_fields: FIELD,
    nullable_fields: FIELD,
  },
  cloak: { attributes: followed(FIELDS), decrypt_by_default: followed(FIELDS) },
  paper_trail: {
    attributes_as_attributes: followed("attribute"),
    ignore_attributes: followed("attribute"),
    ignore_actions: followed("action"),
    on_actions: followed("action"),
  },
};
