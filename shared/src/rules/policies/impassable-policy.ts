import { all, any, implies, mayHold } from "../../policies/formula";
import { meaningOf } from "../../policies/meaning";
import type { Policy } from "../../policies/policy";
import { applies, decides, passes } from "../../policies/requirement";
import type { Rule } from "../rule";
import { code } from "../support/wording";
import { isFixed, policiesIn, withPolicies } from "./support";
import { firstUnreachable } from "./unreachable-check";

/** Explains why nobody can pass a policy. A policy that is meant to refuse everyone gives `undefined`. */
function mistakeIn(policy: Policy, above: Policy[]): string | undefined {
  const { clauses, isBypass, fields } = policy;
  const allowing = clauses.filter(({ authorizes }) => authorizes);
  if (allowing.length > 0) {
    // `authorize_if never()` is deliberate, and `unreachable-check` reports an unreachable check.
    const isMeant = allowing.every(
      ({ check }) => check.kind === "constant" && clauses.length === 1,
    );
    return isMeant || firstUnreachable(policy) >= 0
      ? undefined
      : "its condition and the checks that forbid rule out everyone whom it would authorize.";
  }
  // Ash refuses such a bypass as it compiles, which `malformed-statement` reports.
  if (isBypass) return fields && "it has no check that authorizes, and a bypass cannot forbid.";
  // After a bypass for admins, `forbid_unless` an admin is a way to refuse everyone else.
  const bypassed = above
    .filter((one) => one.isBypass && !one.fields === !fields)
    .map((one) => all(applies(one), passes(one)));
  if (implies(meaningOf(applies(policy)), meaningOf(any(...clauses.map(decides), ...bypassed))))
    return undefined;
  const effect = fields ? "hides its fields from" : "forbids";
  return `it has no check that authorizes, so it also ${effect} those whom no check forbids. End it with ${code("authorize_if always()")} to let them pass.`;
}

export const impassablePolicy: Rule = {
  code: "impassable-policy",
  severity: "warning",
  documentation: `A policy fails unless one of its checks authorizes, and here none ever can. A policy that is written to refuse
everyone, as with \`forbid_if always()\`, is not reported.`,
  example: {
    ...withPolicies(`policy action_type(:read) do\n  forbid_unless actor_present()\nend`),
    remedy: "End the policy with `authorize_if always()`.",
  },

  module: (name, project) =>
    policiesIn(project, name).flatMap((policy, index, policies) => {
      if (policy.clauses.length === 0 || !mayHold(meaningOf(applies(policy)))) return [];
      if (mayHold(meaningOf(all(applies(policy), passes(policy))))) return [];
      const mistake = isFixed(project, policy) && mistakeIn(policy, policies.slice(0, index));
      const what = policy.isBypass ? "bypass" : "policy";
      return mistake
        ? { at: policy.nameAt, message: `This ${what} can never pass: ${mistake}` }
        : [];
    }),
};
