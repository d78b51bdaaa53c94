import { sameSpan } from "../../../../shared/src/elixir/span";
import { booleanOf } from "../../../../shared/src/elixir/term";
import type { Action, Resource } from "../../../../shared/src/model/model";
import { optionOf } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";
import { nonAtomicCauses } from "../../../../shared/src/rules/actions/non-atomic-causes";
import { nonAtomicAction } from "../../../../shared/src/rules/structure/non-atomic-action";
import type { Atomicity } from "./explanation";

/** Whether an update or destroy must be atomic. The rule `non-atomic-action` decides whether it can be. */
export function atomicityOf(
  project: Project,
  resource: Resource,
  action: Action,
): Atomicity | undefined {
  if (action.type !== "update" && action.type !== "destroy") return undefined;
  const [manual, written] = [optionOf(action, "manual"), optionOf(action, "require_atomic?")];
  if (manual) return { verdict: "never", text: "No: it is manual.", at: manual.at, obstacles: [] };

  const isDefault = action.cause?.kind === "defaults";
  const key = isDefault ? "default_actions_require_atomic?" : "require_atomic_by_default?";
  const given = written ?? project.setting("ash", key);
  const isRequired = given ? booleanOf(given) : !isDefault;
  const answer = (verdict: Atomicity["verdict"], text: string): Atomicity => ({
    verdict,
    text,
    at: given?.at ?? action.nameAt,
    obstacles: [],
  });
  if (isRequired === undefined)
    return answer("unknown", "Not known: the value of `require_atomic?` cannot be read.");
  if (!isRequired) {
    let reason = "`defaults` does not require it";
    if (given) reason = written ? "`require_atomic? false`" : `\`${key}: false\` in the config`;
    const [cause] = nonAtomicCauses(project, resource, action);
    if (cause) {
      const text = `No: it has ${cause.what} that cannot be atomic. That is allowed (${reason}).`;
      return { verdict: "never", text, at: cause.at, obstacles: [] };
    }
    return answer(
      "optional",
      `Not required (${reason}), so it may read the record, then write it.`,
    );
  }

  const findings = [nonAtomicAction.resource?.(resource, project) ?? []].flat();
  const finding = findings.find(({ at }) => sameSpan(at, action.nameAt));
  if (!finding)
    return answer("required", "Required: Ash refuses a call that it cannot make one statement.");
  return {
    ...answer("broken", `Required, and not met: ${finding.message}`),
    obstacles: finding.related?.map(({ at }) => at) ?? [],
  };
}
