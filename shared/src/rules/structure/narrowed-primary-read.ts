import { isPresent } from "../../collections";
import { isComplete } from "../../introspection/completeness";
import { useOption } from "../../model/dsl-module";
import type { Step } from "../../model/model";
import type { Rule } from "../rule";
import { code, listOf } from "../support/wording";
import { useOptionFix } from "./fixes/declare";

export const narrowedPrimaryRead: Rule = {
  code: "narrowed-primary-read",
  severity: "warning",
  documentation: `The primary read action has arguments, a filter or preparations. Ash also uses that action to load relationships and to
check policies, so it warns, unless \`use\` says \`primary_read_warning?: false\`.`,
  example: {
    resource: `actions do\n  defaults [:destroy]\n\n  read :read do\n    primary? true\n    filter expr(not is_nil(id))\n  end\nend`,
  },

  resource(resource, project) {
    const action = resource.actions.find(
      ({ type, primary, addedBy }) => type === "read" && primary && !addedBy,
    );
    const dsl = project.dsl(resource.name);
    if (!action || !dsl || useOption(dsl, "primary_read_warning?")) return [];
    if (!project.packages.hasVersionFrom("ash", "3.5.0")) return [];
    const has = (kind: Step["kind"]) => action.written?.some(({ key }) => key.name === kind);
    const isStored =
      resource.dataLayer !== undefined && resource.dataLayer !== "Ash.DataLayer.Simple";
    const parts = [
      action.arguments.length > 0 && "arguments",
      has("filter") && "a filter",
      isStored && has("prepare") && "preparations",
    ].filter(isPresent);
    if (parts.length === 0 || !isComplete(project, resource)) return [];
    return [
      {
        at: action.nameAt,
        message: `The primary read action ${code(action.name)} has ${listOf(parts)}, which also apply when Ash loads this resource through a relationship.`,
        fixes: () => [useOptionFix(resource, "primary_read_warning?", "false")],
      },
    ];
  },
};
