import type { Access } from "../../../../shared/src/policies/access";
import { headingOf } from "../../../../shared/src/policies/policy";
import type { AccessVerdict, ExplainedAccess } from "./explanation";

export const verdictOf = ({ level, sentence, phrases, dependsOn }: Access): AccessVerdict => ({
  level,
  sentence,
  phrases,
  dependsOn,
});

export function explainAccess(access: Access): ExplainedAccess {
  const policies = access.policies.map((policy) => ({
    source: headingOf(policy),
    at: policy.nameAt,
    description: policy.description,
    checks: policy.clauses.map(({ word, check, at }) => ({
      source: `${word} ${check.source}`,
      at,
    })),
  }));
  return { ...verdictOf(access), policies };
}
