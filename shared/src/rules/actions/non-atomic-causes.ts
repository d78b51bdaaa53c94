import { mayDefine } from "../../elixir/expand";
import type { Span } from "../../elixir/span";
import {
  atomOf,
  booleanOf,
  gapIn,
  itemsOf,
  keyword,
  moduleOf,
  type Symbolic,
  type Term,
} from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findAttribute, findField, primaryKeyOf } from "../../introspection/fields";
import { withoutArray } from "../../introspection/shape";
import { findUse, topLevelGaps } from "../../model/expanded-module";
import type { Action, Attribute, Resource, Step } from "../../model/model";
import { sectionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import type { Project } from "../../model/project";
import { stepsOf } from "../../model/steps";
import { builtInName } from "../../model/type-ref";
import { mayCheck } from "../structure/unchecked-identity";

/** A reason why an action cannot be atomic. `what` includes its article, as in "a change". */
export interface NonAtomicCause {
  at: Span;
  what: string;
}

const NEVER_ATOMIC = /^((before|after)_(action|transaction)|prevent_change|update_change)$/;

function lacksAtomic(project: Project, does: Term): boolean {
  if (does.kind === "function") return true;
  if (does.kind === "call") return !does.receiver && NEVER_ATOMIC.test(does.name);
  const module = project.signature(moduleOf(does.kind === "tuple" ? does.items[0] : does) ?? "");
  if (!module || topLevelGaps(module).length > 0) return false;
  const isStep =
    findUse(module, "Ash.Resource.Change") ?? findUse(module, "Ash.Resource.Validation");
  return !!isStep && !["atomic", "atomic?"].some((name) => mayDefine(module.expansion, name));
}

/** Whether a built-in has `atomic/3`, and answers it with `:not_atomic`. */
function declines(resource: Resource, { name, args, receiver }: Symbolic): boolean {
  const options = args.length > 1 ? args.at(-1) : undefined;
  if (receiver || gapIn(options)) return false;
  const link = findField(resource, atomOf(args[0])?.name);
  const isToOthers = link?.kind === "relationship" && link.relation !== "belongs_to";
  switch (name) {
    case "manage_relationship":
      return options?.kind === "list" && !keyword(options, "ignore?");
    case "get_and_lock":
      return !keyword(options, "skip_atomic?");
    case "relate_actor":
      return isToOthers;
    case "cascade_destroy":
      return isToOthers && booleanOf(keyword(options, "after_action?")) === false;
    default:
      return false;
  }
}

function failsWhenRun(
  project: Project,
  resource: Resource,
  { kind, does, options }: Step,
): boolean {
  // A later condition is not reached once an earlier one is false.
  const [condition] = itemsOf(keyword(options, "where"));
  if (condition && lacksAtomic(project, condition)) return true;
  if (kind === "validate") return booleanOf(keyword(options, "before_action?")) === true;
  return does.kind === "call" && declines(resource, does);
}

/**
 * Ash updates an embedded record with a primary key through its update action. That is atomic only if
 * the action has no changes or validations, and the resource has no relationships.
 */
function isUpdatedInSteps(
  project: Project,
  embedded: Resource,
  constraints: Term | undefined,
): boolean {
  if (keyword(constraints, "on_update") ?? keyword(constraints, "update_action")) return false;
  if (primaryKeyOf(embedded).length === 0 || !isComplete(project, embedded)) return false;
  const update = primaryAction(embedded, "update");
  if (!update) return false;
  return (
    stepsOf(embedded, update).some(({ kind }) => kind === "change" || kind === "validate") ||
    embedded.fields.some(({ kind }) => kind === "relationship")
  );
}

function isNonAtomicInput(project: Project, { type }: Attribute): boolean {
  const item = withoutArray(type);
  if (item.kind !== "named") return item.kind === "array";
  if (builtInName(item.module)) return false;
  const embedded = project.resource(item.module);
  const constraints =
    type.kind === "array" && type.constraints ? type.constraints : item.constraints;
  return (
    !!embedded?.embedded &&
    !keyword(constraints, "items") &&
    isUpdatedInSteps(project, embedded, constraints)
  );
}

function ofResource(resource: Resource, action: Action): NonAtomicCause[] {
  const identities = resource.identities
    .filter((identity) => mayCheck(identity, "pre"))
    .map(({ name, nameAt: at }) => ({ at, what: `the pre-checked identity \`${name}\`` }));
  const trail = sectionOf(resource, "paper_trail");
  const mode = atomOf(trail?.term("change_tracking_mode"));
  const isDiffed =
    mode?.name === "full_diff" &&
    !trail?.term("on_actions") &&
    !trail?.names("ignore_actions").includes(action.name);
  return [
    ...identities,
    ...(isDiffed ? [{ at: mode.at, what: "a `:full_diff` paper trail" }] : []),
  ];
}

/** Whether `Ash.update` runs the action as one query, and so fails on causes that the verifier misses. */
export function isUpgraded({ dataLayer }: Resource, { type, soft }: Action): boolean {
  // SQLite cannot raise in a query, so Ash falls back to reading first.
  return (type === "update" || soft) && dataLayer !== "AshSqlite.DataLayer";
}

export function nonAtomicCauses(
  project: Project,
  resource: Resource,
  action: Action,
): NonAtomicCause[] {
  const isRunAtomically = isUpgraded(resource, action);
  const steps = stepsOf(resource, action)
    .filter(({ kind }) => kind === "change" || kind === "validate")
    .filter(
      (step) =>
        lacksAtomic(project, step.does) ||
        (isRunAtomically && failsWhenRun(project, resource, step)),
    )
    .map(({ kind, does }) => ({
      at: does.at,
      what: kind === "change" ? "a change" : "a validation",
    }));
  const inputs = action.accept
    .flatMap((name) => findAttribute(resource, name) ?? [])
    .filter((attribute) => isNonAtomicInput(project, attribute))
    .map(({ nameAt }) => ({ at: nameAt, what: "an input" }));
  return [...steps, ...inputs, ...(isRunAtomically ? ofResource(resource, action) : [])];
}
