import { alwaysNeedsRecord } from "../../policies/expression";
import { policiesFor, rpcRequirements } from "../../policies/for-action";
import { assign, mayHold, mustHold, regardlessOf } from "../../policies/formula";
import { meaningOf, needsActor } from "../../policies/meaning";
import type { Check } from "../../policies/policy";
import { authorizationOf } from "../../policies/read";
import type { Requirement } from "../../policies/requirement";
import { SIDES } from "../../sides/index";
import type { Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code } from "../support/wording";
import { withPolicies } from "./support";

/** Whether a caller with no actor surely finds some records, such as the published ones. */
function findsRecordsAnonymously(lookup: Requirement): boolean {
  const anonymous = assign(lookup, (check) =>
    check.kind === "actor_absent" ? true : needsActor(check) ? false : undefined,
  );
  const isAboutRecord = (check: Check) =>
    check.kind === "expression" && alwaysNeedsRecord(check.expression);
  return mayHold(regardlessOf(anonymous, (check) => !isAboutRecord(check)));
}

export const openRpcWrite: Rule = {
  code: "open-rpc-write",
  severity: "information",
  documentation: `A resource has policies, and they let anyone run a create, update or destroy that is exposed over RPC, even with no
actor. That is intended for a sign-up or a contact form. A plug in front of the endpoint may also keep callers out.`,
  example: {
    ...withPolicies(
      `policy always() do\n  authorize_if always()\nend`,
      `actions do\n  defaults [:read, :destroy]\nend`,
    ),
    rpc: "rpc_action :delete_item, :destroy",
    remedy: "Narrow the policy, for example to `authorize_if actor_present()`.",
  },

  domain: (domain, project) =>
    SIDES.flatMap((side) => endpointsIn(project, domain, side)).flatMap((endpoint) => {
      const { rpc, resource, action } = endpoint;
      if (action.type === "read" || action.type === "action") return [];
      const { hasAuthorizer, doubts } = authorizationOf(project, resource.name);
      if (!hasAuthorizer || doubts.length > 0) return [];
      const { own, lookup } = rpcRequirements(project, endpoint);
      if (!mustHold(meaningOf(own)) || !findsRecordsAnonymously(lookup)) return [];
      const which = mustHold(meaningOf(lookup)) ? "" : ", on the records that they can read";
      return {
        at: rpc.nameAt,
        message: `The policies of ${resource.name} let anyone run ${code(action.name)} through ${code(rpc.name)}, even with no actor${which}.`,
        related: policiesFor(project, endpoint).map(({ nameAt }) => ({
          at: nameAt,
          message: "This applies to the action.",
        })),
      };
    }),
};
