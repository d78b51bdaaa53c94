import { booleanOf } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import type { Action, Resource } from "../../model/model";
import { optionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import type { Project } from "../../model/project";
import { primaryActionFixes } from "../actions/missing-primary-action";
import { isUpgraded, nonAtomicCauses } from "../actions/non-atomic-causes";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";

const ATOMIC_DATA_LAYERS = /^(Ash\.DataLayer\.Ets|AshPostgres\.DataLayer|AshSqlite\.DataLayer)$/;

function problemsOf(project: Project, resource: Resource, action: Action): Problem[] {
  const { name, nameAt: at } = action;
  const optOut = () => setOptionFix(resource, action, "require_atomic?", "false");
  const causes = nonAtomicCauses(project, resource, action);
  if (causes[0])
    return [
      {
        at,
        message: `${code(name)} has ${causes[0].what} that cannot be atomic. Rewrite that, or set ${code("require_atomic? false")}.`,
        related: causes.map((cause) => ({ at: cause.at, message: "This cannot be atomic." })),
        fixes: () => [optOut()],
      },
    ];
  const canRead = primaryAction(resource, "read") || optionOf(action, "atomic_upgrade_with");
  if (canRead || !isUpgraded(resource, action)) return [];
  return [
    {
      at,
      message: `${code(name)} has to be atomic, which takes a primary read action or ${code("atomic_upgrade_with")}.`,
      fixes: () => [...primaryActionFixes(resource, "read"), optOut()],
    },
  ];
}

export const nonAtomicAction: Rule = {
  code: "non-atomic-action",
  severity: "warning",
  documentation: `An update or destroy action has to be atomic, and cannot be, so every call of it fails. The cause is a function, a hook
such as \`before_action\`, a module without \`atomic/3\`, \`manage_relationship\`, a pre-checked identity, an input such as an
array of arrays, or the lack of a primary read action.`,
  example: {
    use: "data_layer: Ash.DataLayer.Ets",
    resource: `actions do\n  defaults [:read]\n\n  update :touch do\n    change fn changeset, _context -> changeset end\n  end\nend`,
  },

  resource(resource, project) {
    if (!ATOMIC_DATA_LAYERS.test(resource.dataLayer ?? "") || !isComplete(project, resource))
      return [];
    const byDefault = project.setting("ash", "require_atomic_by_default?");
    return resource.actions
      .filter(({ type, addedBy }) => (type === "update" || type === "destroy") && !addedBy)
      .filter((action) => {
        const required = optionOf(action, "require_atomic?") ?? byDefault;
        return (!required || booleanOf(required) === true) && !optionOf(action, "manual");
      })
      .flatMap((action) => problemsOf(project, resource, action));
  },
};
