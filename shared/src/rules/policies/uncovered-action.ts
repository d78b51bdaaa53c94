import { policiesFor } from "../../policies/for-action";
import { authorizationOf } from "../../policies/read";
import type { Rule } from "../rule";
import { code, nameIn } from "../support/wording";
import { withPolicies } from "./support";

const TYPES = ["create", "read", "update", "destroy", "action"];

export const uncoveredAction: Rule = {
  code: "uncovered-action",
  severity: "information",
  documentation: `No policy or bypass applies to an action of a resource with \`Ash.Policy.Authorizer\`, so Ash forbids it to everyone.
That is intended for an action that is only called with \`authorize?: false\`.`,
  example: {
    ...withPolicies(
      `policy action_type(:read) do\n  authorize_if always()\nend`,
      `actions do\n  defaults [:read, :destroy]\nend`,
    ),
    remedy: "Add a policy for the action. `forbid_if always()` says that it is closed on purpose.",
  },

  resource(resource, project) {
    const { hasAuthorizer, actions, doubts } = authorizationOf(project, resource.name);
    if (!hasAuthorizer || actions.unread || doubts.length > 0) return [];
    const uncovered = resource.actions.filter(
      (action) => policiesFor(project, { resource, action }).length === 0,
    );
    if (uncovered.length === 0) return [];
    // A misspelt name in a condition has its own finding, and may be meant for any uncovered action.
    const isMisspelt = (name: string) => !resource.actions.some((action) => action.name === name);
    const hasSlip = actions.policies
      .filter(({ owner }) => owner === resource.name)
      .flatMap(({ conditions }) => conditions)
      .some(
        (check) =>
          (check.kind === "action" && check.names.some(isMisspelt)) ||
          (check.kind === "action_type" && !check.names.every((name) => TYPES.includes(name))),
      );
    if (hasSlip) return [];
    const unless = `unless a call has ${code("authorize?: false")}`;
    if (actions.policies.length === 0) {
      const message = `${resource.name} has the policy authorizer and no policies, so every action is forbidden ${unless}.`;
      return [{ at: resource.nameAt, message }];
    }
    return uncovered.map((action) => ({
      at: action.nameAt,
      message: `No policy applies to ${nameIn(resource, action)}, so it is forbidden to everyone ${unless}.`,
    }));
  },
};
