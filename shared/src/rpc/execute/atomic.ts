import { booleanOf } from "../../elixir/term";
import { optionOf } from "../../model/options";
import { stepsOf } from "../../model/steps";
import type { ActionTarget } from "../../policies/requirement";

const NEEDS_RECORD =
  /^((before|after)_(action|transaction)|(prevent|update)_change|manage_relationship)$/;

/**
 * Whether the server changes a record in one statement, without reading the record first. Ash then
 * authorizes before it knows if the record exists, and counts every sent attribute as changing.
 */
export function runsAtomically({ resource, action }: ActionTarget): boolean {
  if (action.type !== "update" && action.type !== "destroy") return false;
  if (optionOf(action, "manual")) return false;
  if (booleanOf(optionOf(action, "require_atomic?")) !== false) return true;
  return stepsOf(resource, action).every(
    ({ does }) => does.kind === "call" && !does.receiver && !NEEDS_RECORD.test(does.name),
  );
}
