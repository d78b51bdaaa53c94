import { all, mayHold, not } from "../../policies/formula";
import { meaningOf } from "../../policies/meaning";
import type { Clause, Policy } from "../../policies/policy";
import { applies, decides } from "../../policies/requirement";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { isFixed, policiesIn, withPolicies } from "./support";

/** The index of the first clause that no request reaches, or -1. */
export function firstUnreachable(policy: Policy): number {
  const isReached = (index: number) => {
    const undecided = policy.clauses.slice(0, index).map((clause) => not(decides(clause)));
    return mayHold(meaningOf(all(applies(policy), ...undecided)));
  };
  return isReached(0) ? policy.clauses.findIndex((_, index) => !isReached(index)) : -1;
}

function problemFor(clause: Clause, last: Clause): Problem {
  // A closing `forbid_if always()` does no harm, nor does a check that repeats the decision.
  const isHarmless = clause.authorizes === last.authorizes || clause.check.kind === "constant";
  const effect = clause.authorizes ? "lets nobody in" : "keeps nobody out";
  return {
    at: clause.at,
    severity: isHarmless ? "information" : undefined,
    message: `This ${code(clause.word)} is never reached, so it ${effect}. The policy is always decided by ${code(`${last.word} ${last.check.source}`)} or before it.`,
    related: [{ at: last.at, message: "No request gets past this check." }],
  };
}

export const unreachableCheck: Rule = {
  code: "unreachable-check",
  severity: "warning",
  documentation: `The first check of a policy that decides wins, and the checks above this one always decide. It is information
where the check would only have repeated that decision, or is a closing \`always()\`.`,
  example: {
    ...withPolicies(
      `policy action_type(:read) do\n  authorize_if always()\n  forbid_if actor_attribute_equals(:banned, true)\nend`,
    ),
    remedy: "Move the check above the one that decides, or remove it.",
  },

  module: (name, project) =>
    policiesIn(project, name).flatMap((policy) => {
      const first = firstUnreachable(policy);
      const last = policy.clauses[first - 1];
      if (!last || !isFixed(project, policy)) return [];
      return policy.clauses.slice(first).map((clause) => problemFor(clause, last));
    }),
};
