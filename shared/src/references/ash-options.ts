/** The options that Ash's functions take, as of the version that Ash Lens knows. */
export interface OptionSet {
  names: string[];
  /** Ash raises on any other option. Otherwise Ash ignores unknown options, so only a near miss is reported. */
  isStrict: boolean;
}

const CALLER = "actor tenant scope context authorize? tracer";
const GLOBAL = `${CALLER} domain timeout action`;
const LOADING = "reuse_values? strict?";
const READ = `${GLOBAL} ${LOADING} page load max_concurrency lock return_query? skip_unknown_inputs authorize_with`;
const STREAMING = "batch_size allow_stream_with stream_with";
const WRITE = `${GLOBAL} return_notifications? rollback_on_error? notification_metadata skip_unknown_inputs load`;
const UPSERT =
  "upsert? return_skipped_upsert? upsert_identity upsert_fields upsert_condition touch_update_defaults?";
const UPDATE = `${WRITE} params atomic_upgrade?`;
const DESTROY = `${WRITE} return_destroyed?`;
const BULK = `${WRITE} read_action assume_casted? select authorize_query_with authorize_changeset_with
  authorize_with private_arguments sorted? return_records? return_errors? batch_size return_stream?
  return_nothing? stop_on_error? notify? transaction max_concurrency transform_changeset`;
const BULK_CHANGE = `${BULK} ${READ} ${STREAMING} resource stream_batch_size authorize_query? filter strategy`;
const RUN = `${CALLER} domain skip_unknown_inputs load`;
const CALCULATE = `${CALLER} domain args refs record data_layer? reuse_values?`;
const CAN = `actor domain tenant scope context maybe_is filter_with validate? reuse_values? pre_flight? run_queries? data
  alter_source? base_query no_check? on_must_pass_strict_check atomic_changeset return_forbidden_error? log?
  log_policy_breakdown? short_circuit?`;
const AGGREGATE = `${GLOBAL} query field default filterable? sortable? type constraints implementation
  read_action uniq? include_nil? join_filters sensitive?`;
/** Given a resource or a record, a function passes these options to the changeset that it builds. */
const FOR_CHANGESET = "require? private_arguments return_skipped_upsert?";
const FROM_INTERFACE = "bulk_options private_arguments";

function options(text: string, isStrict = true): OptionSet {
  return { names: [...new Set(text.split(/\s+/))], isStrict };
}

/** The keys are the names after `options:` in the signatures of `code/ash-functions.ts`. */
export const OPTION_SETS: Partial<Record<string, OptionSet>> = {
  read: options(READ),
  read_one: options(`${READ} not_found_error?`),
  stream: options(`${READ} ${STREAMING}`),
  get: options(`${GLOBAL} ${LOADING} error? not_found_error? load lock authorize_with`),
  load: options(`${GLOBAL} ${LOADING} lazy?`),
  create: options(`${WRITE} ${UPSERT} ${FOR_CHANGESET}`),
  update: options(`${UPDATE} ${FOR_CHANGESET}`),
  destroy: options(DESTROY),
  run: options(RUN),
  calculate: options(CALCULATE),
  can: options(CAN),
  bulk_create: options(`${BULK} ${UPSERT} after_action`),
  bulk_update: options(`${BULK_CHANGE} atomic_update`),
  bulk_destroy: options(BULK_CHANGE),
  aggregate: options(AGGREGATE, false),
  build: options(`${RUN} ${FOR_CHANGESET} timeout`, false),
  page: options("limit offset before after count filter", false),
};

/** The options of code interface functions, by action type. Calculations and `can_` functions have their own. */
export const INTERFACE_OPTIONS = {
  read: options(`${READ} query not_found_error? stream? stream_options`),
  create: options(`${WRITE} ${UPSERT} ${FROM_INTERFACE} changeset`),
  update: options(`${UPDATE} ${FROM_INTERFACE}`),
  destroy: options(`${DESTROY} ${FROM_INTERFACE}`),
  action: options(`${RUN} private_arguments input`),
  calculation: options(CALCULATE),
  can: options(CAN),
};
