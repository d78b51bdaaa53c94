import type { Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";
import { optionOf } from "../../model/options";
import { isComplete } from "../../introspection/completeness";
import type { Step } from "../../model/model";
import type { Project } from "../../model/project";
import { booleanOf, moduleOf } from "../../elixir/term";
import { mayDefine } from "../../elixir/expand";
import { topLevelGaps, findUse } from "../../model/expanded-module";
import { stepsOf } from "../../model/steps";
import { findAttribute } from "../../introspection/fields";

const ATOMIC_DATA_LAYERS = /^(Ash\.DataLayer\.Ets|AshPostgres\.DataLayer|AshSqlite\.DataLayer)$/;
const NEVER_ATOMIC = /^((before|after)_(action|transaction)|prevent_change|update_change)$/;

function isNeverAtomic(project: Project, { kind, does }: Step): boolean {
  if (kind !== "change" && kind !== "validate") return false;
  if (does.kind === "function") return true;
  if (does.kind === "call") return !does.receiver && NEVER_ATOMIC.test(does.name);
  const module = project.signature(moduleOf(does.kind === "tuple" ? does.items[0] : does) ?? "");
  if (!module || topLevelGaps(module).length > 0) return false;
  const isStep =
    findUse(module, "Ash.Resource.Change") ?? findUse(module, "Ash.Resource.Validation");
  return !!isStep && !["atomic", "atomic?"].some((name) => mayDefine(module.expansion, name));
}

export const nonAtomicAction: Rule = {
  code: "non-atomic-action",
  severity: "warning",
  documentation: `An update or destroy action has to be atomic, and has a change or validation that cannot be: a function, a hook such
as \`before_action\`, or a module without \`atomic/3\`. Every call of it fails. Nor can an array of arrays be set atomically.`,
  example: {
    use: "data_layer: Ash.DataLayer.Ets",
    resource: `actions do\n  defaults [:read]\n\n  update :touch do\n    change fn changeset, _context -> changeset end\n  end\nend`,
  },

  resource(resource, project) {
    if (!ATOMIC_DATA_LAYERS.test(resource.dataLayer ?? "") || !isComplete(project, resource))
      return [];
    const byDefault = project.setting("ash", "require_atomic_by_default?");
    return resource.actions
      .filter(
        (action) => (action.type === "update" || action.type === "destroy") && !action.addedBy,
      )
      .filter((action) => {
        const required = optionOf(action, "require_atomic?") ?? byDefault;
        return (!required || booleanOf(required) === true) && !optionOf(action, "manual");
      })
      .flatMap((action) => {
        const causes = [
          ...stepsOf(resource, action)
            .filter((step) => isNeverAtomic(project, step))
            .map(({ kind, does }) => ({
              at: does.at,
              what: kind === "change" ? "a change" : "a validation",
            })),
          ...action.accept
            .flatMap((name) => findAttribute(resource, name) ?? [])
            .filter(({ type }) => type.kind === "array" && type.item.kind === "array")
            .map(({ nameAt }) => ({ at: nameAt, what: "an input" })),
        ];
        if (!causes[0]) return [];
        return {
          at: action.nameAt,
          message: `${code(action.name)} has ${causes[0].what} that cannot be atomic. Rewrite that, or set ${code("require_atomic? false")}.`,
          related: causes.map(({ at }) => ({ at, message: "This cannot be atomic." })),
          fixes: () => [setOptionFix(resource, action, "require_atomic?", "false")],
        };
      });
  },
};
