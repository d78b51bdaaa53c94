import type { ActionType } from "../../model/model";

/**
 * Ash's public functions, as `parameters -> result`. The subject, which is the resource, record, query or
 * changeset that the call is about, is the first parameter unless the signature places it. `-` is a parameter
 * without names. `ash-arguments.ts` reads each kind of parameter, and `ash-options.ts` has each set of options.
 *
 * The result `same` is the subject, `related` is the end of a `path`, and `held` is the value of the field that the call names. `record!` is
 * `{:ok, record}`, and a plain record from the function with a bang.
 */
const SIGNATURES: Record<string, Record<string, string>> = {
  Ash: {
    get: "lookup options:get -> record!",
    read: "options:read -> records!",
    page: " -> records!",
    stream: "options:stream -> records",
    "read_one|read_first": "options:read_one -> record!",
    reload: "options:get -> record!",
    load: "load options:load -> same!",
    create: "params:or_options options:create -> record!",
    update: "params:or_options options:update -> record!",
    destroy: "options:destroy -> unknown",
    run_action: "options:run -> unknown",
    data_layer_query: "options:read -> unknown",
    "count|exists|exists?": "options:aggregate -> unknown",
    "first|list|sum|min|max|avg": "field options:aggregate -> unknown",
    calculate: "calculation options:calculate -> unknown",
    aggregate: "aggregates options:aggregate -> unknown",
    bulk_create: "params subject action:create options:bulk_create -> unknown",
    bulk_update: "action:update params options:bulk_update -> unknown",
    bulk_destroy: "action:destroy params options:bulk_destroy -> unknown",
    update_many: "updates subject action:update options -> unknown",
    "can|can?": "actor options:can -> unknown",
    "can_do_all|can_do_all?": "checks actor subject -> unknown",
    "can_see_fields|can_see_fields?": "actor field -> unknown",
  },
  "Ash.Query": {
    filter: "expression -> query",
    "equivalent_to|superset_of|subset_of|equivalent_to?|superset_of?|subset_of?":
      "expression -> unknown",
    "do_filter|filter_input": "filter -> query",
    "sort|sort_input|default_sort|distinct|distinct_sort": "sort -> query",
    "load|select|deselect|ensure_selected|unload": "load -> query",
    "loading?": "loading -> unknown",
    "selecting?": "field -> unknown",
    load_calculation_as: "calculation - calculation_arguments -> query",
    load_through: "- field -> query",
    aggregate: "- - path aggregate_options -> query",
    calculate: "- - filter -> query",
    build: "query -> query",
    for_read: "action:read params options:build -> query",
    "get_argument|fetch_argument": "argument -> held",
    "set_argument|delete_argument": "argument -> query",
    set_arguments: "argument -> query",
    page: "page -> query",
    "before_action|before_transaction|after_transaction|around_transaction": "hook -> query",
    after_action: "hook:records -> query",
    add_error: "error error -> query",
    apply_to: " -> records!",
    "new|limit|offset|lock|set_tenant|set_context|put_context|unset|timeout|set_domain|set_result|clear_result|merge_query_load|combination_of":
      " -> query",
  },
  "Ash.Changeset|Ash.ActionInput|Ash.Subject": {
    for_create: "action:create params options:build -> changeset",
    for_update: "action:update params options:build -> changeset",
    for_destroy: "action:destroy params options:build -> changeset",
    for_action: "action params options:build -> changeset",
    fully_atomic_changeset: "action params options -> changeset",
    "get_attribute|fetch_attribute|get_data|fetch_data|fetch_change": "field -> held",
    "changing_attribute?|changing_relationship?|attribute_present?|selecting?|atomic_ref":
      "field -> unknown",
    "present?": "input -> unknown",
    "loading?": "loading -> unknown",
    "change_attribute|force_change_attribute|change_new_attribute|force_change_new_attribute|change_new_attribute_lazy|force_change_new_attribute_lazy|change_default_attribute|update_change":
      "field:attribute -> changeset",
    clear_change: "field -> changeset",
    "change_attributes|force_change_attributes": "fields:attribute -> changeset",
    "atomic_update|atomic_set": "atomics filter -> changeset",
    "get_argument|fetch_argument": "argument -> held",
    "set_argument|force_set_argument|set_private_argument|delete_argument|force_delete_argument":
      "argument -> changeset",
    "set_arguments|force_set_arguments|set_private_arguments": "argument -> changeset",
    "get_argument_or_attribute|fetch_argument_or_change|fetch_argument_or_attribute":
      "input -> held",
    manage_relationship: "path related_input management -> changeset",
    filter: "filter -> changeset",
    "load|select|ensure_selected|deselect": "load -> changeset",
    "before_action|before_transaction|around_action|around_transaction": "hook -> changeset",
    after_action: "hook:record -> changeset",
    after_transaction: "hook:record! -> changeset",
    add_error: "error -> changeset",
    apply_attributes: "options -> record!",
    "new|set_tenant|set_context|put_context|timeout|set_result|handle_errors": " -> changeset",
  },
  "Ash.ActionInput": { for_action: "action:action params options:build -> changeset" },
  "AshPhoenix.Form": {
    for_create: "action:create options -> changeset",
    for_update: "action:update options -> changeset",
    for_destroy: "action:destroy options -> changeset",
    for_read: "action:read options -> changeset",
    for_action: "action options -> changeset",
    validate: "params -> changeset",
    value: "input -> held",
    add_error: "error -> changeset",
    submit: "options -> record!",
  },
  "Ash.Resource": {
    get_metadata: "metadata -> unknown",
    "put_metadata|set_metadata": "metadata -> same",
    "loaded?": "loading -> unknown",
    "selected?": "field -> unknown",
    unload: "loading -> same",
    unload_many: "field -> same",
  },
  "Ash.Resource.Info": {
    "attribute|calculation|aggregate|field|public_attribute|public_calculation|public_aggregate|public_field|sortable?|aggregate_type":
      "field -> other",
    "relationship|public_relationship|reverse_relationship": "path -> other",
    related: "path -> related",
    "action|action_inputs|action_select|action_changes": "action -> other",
    "action_input?": "action input -> other",
    identity: "identity -> other",
  },
  "Ash.Filter": { "parse|parse_input": "filter -> other" },
  "Ash.Sort": { parse_input: "sort -> other" },
  "Ash.Seed": { "seed|update": "fields -> record", upsert: "params options -> record" },
  "Ash.Generator": {
    changeset_generator: "action options -> record",
    seed_generator: "options -> record",
    "generate|generate_many": " -> same",
    seed: "fields -> record",
    seed_many: "- fields -> records",
    seed_input: "fields -> unknown",
    "action_input|changeset|query": "action params -> unknown",
    "many_changesets|many_queries": "action - params -> unknown",
  },
};

export interface AshParameter {
  kind: string;
  /** After the colon: the type of an `action`, the second argument of a `hook`, or the set of `options`. */
  detail: string | undefined;
}

export interface AshFunction {
  /** In order, the subject included. */
  parameters: AshParameter[];
  result: string;
  /** An unknown name is no mistake in this function, unless it is the name of the action. */
  isLenient: boolean;
}

/** The functions of these modules ignore unknown names, or exist to ask whether a name is known. */
const LENIENT = /^(AshPhoenix\.Form|Ash\.(Resource|Resource\.Info|Seed|Generator))$/;

function parseSignature(signature: string, isLenient: boolean): AshFunction {
  const [takes = "", result = ""] = signature.split(" -> ");
  const written = takes.split(" ").filter(Boolean);
  const parameters = (written.includes("subject") ? written : ["subject", ...written]).map(
    (one) => {
      const [kind = "", detail] = one.split(":");
      return { kind, detail };
    },
  );
  return { parameters, result, isLenient };
}

const BY_NAME = new Map(
  Object.entries(SIGNATURES).flatMap(([modules, functions]) =>
    Object.entries(functions).flatMap(([names, signature]) => {
      const parsed = parseSignature(signature, LENIENT.test(modules));
      return modules
        .split("|")
        .flatMap((module) =>
          names.split("|").map((name) => [`${module}.${name}`, parsed] as const),
        );
    }),
  ),
);

/** The signature of a function such as `Ash.read`, with or without its bang. */
export function ashFunction(module: string, name: string): AshFunction | undefined {
  if (!module.startsWith("Ash")) return undefined;
  return BY_NAME.get(`${module}.${name.replace(/!$/, "")}`);
}

/** Which argument of an Ash function is an action's name, and the type that the action must have, if any. */
export function actionParameter(
  module: string,
  name: string,
): { index: number; type: ActionType | undefined } | undefined {
  const parameters = ashFunction(module, name)?.parameters ?? [];
  const index = parameters.findIndex(({ kind }) => kind === "action");
  const type = parameters[index]?.detail as ActionType | undefined;
  return index < 0 ? undefined : { index, type };
}
