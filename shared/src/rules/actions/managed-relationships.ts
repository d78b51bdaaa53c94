import { atomOf, gapIn, isNil, keyword, type Symbolic, type Term } from "../../elixir/term";
import { findField } from "../../introspection/fields";
import type { ActionType, Relationship, Resource } from "../../model/model";

/** A primary action that some resource has to have. */
export interface NeededAction {
  module: string | undefined;
  type: ActionType;
}

const CASES = ["on_lookup", "on_no_match", "on_match", "on_missing"] as const;
type Case = (typeof CASES)[number];

/** The instructions that each `type:` stands for, without those that run no action. */
const PRESETS: Partial<Record<string, Partial<Record<Case, string>>>> = {
  append: { on_lookup: "relate" },
  append_and_remove: { on_lookup: "relate", on_missing: "unrelate" },
  create: { on_no_match: "create" },
  direct_control: { on_no_match: "create", on_match: "update", on_missing: "destroy" },
  remove: { on_match: "unrelate" },
};

/** The relationship and the options of a `manage_relationship`, if both can be read. */
export function managedRelationship(resource: Resource, { args }: Symbolic) {
  const [named, options] = [args.length === 3 && !isNil(args[1]) ? args[1] : args[0], args.at(-1)];
  const link = findField(resource, atomOf(named)?.name);
  return link?.kind === "relationship" && options?.kind === "list" && !gapIn(options)
    ? { link, options }
    : undefined;
}

/**
 * The actions that an instruction runs, in the order in which its tuple may name them. For a
 * `many_to_many`, `{:create, :add}` names the destination's action, and leaves the join resource's
 * action as the primary one.
 */
function actionsOf(instruction: string, link: Relationship): NeededAction[] {
  const related = (type: ActionType): NeededAction => ({ module: link.destination, type });
  const isJoined = link.relation === "many_to_many";
  const join = (type: ActionType): NeededAction[] =>
    isJoined ? [{ module: link.through, type }] : [];
  // Relating changes the join record, or the record that holds the key. A `belongs_to` holds the key
  // itself, and needs no action.
  const keyHolder = (ofJoin: ActionType): NeededAction =>
    join(ofJoin)[0] ??
    (link.relation === "belongs_to" ? { module: undefined, type: "update" } : related("update"));
  switch (instruction) {
    case "create":
    case "update":
    case "destroy":
      return [related(instruction), ...join(instruction)];
    case "update_join":
      return join("update");
    case "unrelate":
      return [keyHolder("destroy")];
    case "relate":
    case "relate_and_update":
      return [keyHolder("create"), related("read")];
    default:
      return [];
  }
}

/** The primary actions that Ash looks up for the options of a `manage_relationship`. */
export function primaryActionsFor(link: Relationship, options: Term): NeededAction[] {
  const preset = PRESETS[atomOf(keyword(options, "type"))?.name ?? ""];
  return CASES.flatMap((when) => {
    const written = keyword(options, when);
    const [tag, ...named] = written?.kind === "tuple" ? written.items : [written];
    const instruction = written ? atomOf(tag)?.name : preset?.[when];
    // In `on_match: {:destroy, action}`, a setting decides whether the action is the join resource's.
    if (when === "on_match" && instruction === "destroy" && named.length > 0) return [];
    return actionsOf(instruction ?? "", link).slice(named.length);
  });
}
