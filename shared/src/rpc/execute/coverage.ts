import type { Bound } from "../../dsl/binding";
import { sameSpan } from "../../elixir/span";
import { booleanOf, isNil } from "../../elixir/term";
import type { Declared, Resource } from "../../model/model";
import { mergedSection } from "../../model/options";
import type { Context } from "../context";

/** How the mock treats the words of one section of Ash's DSL. Each list is separated by spaces. */
interface Coverage {
  run?: string;
  /** Words that need Elixir or are not imitated. A reply that they could change notes them as skipped. */
  skipped?: string;
  /** Words that change no reply. */
  idle?: string;
}

const STEP = {
  run: "change validate validation prepare preparation on where only_when_valid? message",
  skipped: "before_action?",
  idle: "description always_atomic?",
};
const FIELD = "name type constraints default allow_nil? public? filterable? sortable?";

/** A test compares this table with the DSL's schema, so that no option is ignored unnoticed. */
export const COVERAGE = {
  attributes: {
    run: `${FIELD} attribute timestamps create_timestamp update_timestamp integer_primary_key uuid_primary_key
      uuid_v7_primary_key primary_key? generated? writable? update_default`,
    skipped: "match_other_defaults?",
    idle: "description sensitive? source select_by_default? always_select?",
  },
  relationships: {
    // `manual` and a `through` path have a note of their own, since the relationship then comes back empty.
    run: `belongs_to has_one has_many many_to_many name destination allow_nil? public? writable? filterable? sortable?
      no_attributes? limit offset filter sort default_sort read_action source_attribute destination_attribute manual through
      join_relationship source_attribute_on_join_resource destination_attribute_on_join_resource primary_key?
      authorize_read_with allow_forbidden_field? define_attribute? attribute_type attribute_public? attribute_writable?`,
    skipped: "relationship_context read_action_arguments",
    idle: `description domain from_many? validate_destination_attribute? could_be_related_at_creation? not_found_message
      violation_message attribute_always_select?`,
  },
  actions: {
    // A generic action's `run` has a note of its own.
    run: `${STEP.run} create read update destroy action defaults default_accept argument metadata name type returns
      constraints default allow_nil? primary? public? run accept require_attributes allow_nil_input get? get_by soft? filter
      pipe_through names upsert? upsert_identity upsert_fields multitenancy skip_global_validations? skip_unknown_inputs
      pagination keyset? offset? default_limit countable max_page_size required?`,
    skipped: `${STEP.skipped} manual manual? modify_query error_handler action_select upsert_condition
      return_skipped_upsert? delay_global_validations? stable_sort paginate_by_default?`,
    idle: `${STEP.idle} sensitive? transaction? touches_resources notifiers timeout via_data_layer? require_atomic?
      atomic_upgrade? atomic_upgrade_with allow_post_action_authorization?`,
  },
  aggregates: {
    run: `count exists first sum list max min avg custom name type default public? filterable? sortable? relationship_path
      field filter sort uniq? include_nil? authorize?`,
    skipped: "implementation join_filter read_action multitenancy",
    idle: "description sensitive?",
  },
  calculations: {
    run: `${FIELD} calculate calculation argument field?`,
    skipped: "multitenancy",
    idle: "description sensitive? async? load allow_expr?",
  },
  identities: {
    run: `identity name keys where nils_distinct? eager_check? eager_check_with pre_check? pre_check_with field_names
      message all_tenants?`,
    idle: "description",
  },
  resource: {
    run: "base_filter",
    skipped: "default_context",
    idle: `description trace_name short_name plural_name inspect_private_fields? hide_inspect_fields show_inspect_fields
      atomic_validation_default_target_attribute require_primary_key?`,
  },
  multitenancy: {
    run: "strategy attribute global?",
    skipped: "parse_attribute tenant_from_attribute",
  },
  changes: STEP,
  preparations: STEP,
  validations: STEP,
  pipelines: { ...STEP, run: `${STEP.run} pipeline name` },
} satisfies Record<string, Coverage>;

export const wordsOf = (list = "") => list.split(/\s+/).filter((word) => word);

/** The options and entities that a statement sets, at any depth. */
function wordsSet(statement: Bound): string[] {
  const options = statement.given
    .filter(({ form, value }) => form !== "argument" && !isNil(value) && booleanOf(value) !== false)
    .map(({ key }) => key.name);
  const entities = statement.body.filter(({ args }) => args.length !== 1).map(({ name }) => name);
  return [...options, ...entities, ...statement.body.flatMap(wordsSet)];
}

/** Notes each option that a declaration sets and the mock skips. Without `declared`, covers the whole section. */
export function noteUnrun(
  context: Context,
  resource: Resource,
  section: keyof typeof COVERAGE,
  declared?: Declared,
): void {
  const whole = mergedSection(resource.sections, section);
  const statement = declared ? whole?.body.find(({ at }) => sameSpan(at, declared.at)) : whole;
  const { skipped }: Coverage = COVERAGE[section];
  const owner = declared ? `\`${declared.name}\` in ${resource.name}` : resource.name;
  for (const word of statement ? wordsSet(statement) : []) {
    if (!wordsOf(skipped).includes(word)) continue;
    if (word.startsWith("manual"))
      context.skip(`the manual implementation of ${owner}`, "it ran as a plain action");
    else context.skip(`the \`${word}\` of ${owner}`);
  }
}
