/** Which policies applied to a request, and which check decided each. */
import type { Span } from "../elixir/span";
import { assign, mayHold, mustHold } from "./formula";
import { headingOf, type Check, type Clause, type Policy } from "./policy";
import { applies, passes } from "./requirement";

/** Gives `undefined` for a check that was not asked, since no record was read. */
export type CheckAnswers = (check: Check) => boolean | null | undefined;

/** The answers of the checks for the whole request, or for some number of records. */
export interface AnswerCase {
  answers: CheckAnswers;
  records?: number;
}

export interface PolicyOutcome {
  /** Such as `bypass action_type(:read)`. */
  policy: string;
  description: string | undefined;
  isBypass: boolean;
  at: Span;
  /** `bypassed` follows a bypass that passed. `undecided` needs a record, and none was looked at. */
  result: "passed" | "failed" | "bypassed" | "undecided";
  /** Absent when no check decided, which fails a policy. */
  decidedBy: { source: string; at: Span } | undefined;
  /** How many records had this result. Absent when no record had to be read. */
  records: number | undefined;
}

function outcomeOf(policy: Policy, answers: CheckAnswers): [PolicyOutcome["result"], Clause?] {
  const rest = assign(passes(policy), (check) => answers(check) ?? undefined);
  const deciding = (authorizes: boolean) =>
    policy.clauses.find(
      (clause) => clause.authorizes === authorizes && answers(clause.check) === clause.decidesOn,
    );
  if (mustHold(rest)) return ["passed", deciding(true)];
  const isOpen = policy.clauses.some(({ check }) => answers(check) === undefined);
  if (isOpen && mayHold(rest)) return ["undecided"];
  // A forbidding clause also stops a record when its check is null.
  const stopper = policy.clauses.find(
    ({ authorizes, check, decidesOn }) =>
      !authorizes && (answers(check) === decidesOn || answers(check) === null),
  );
  return ["failed", stopper];
}

/** One entry for each distinct outcome of each policy. A policy that did not apply has no entry. */
export function traceOf(policies: Policy[], cases: AnswerCase[]): PolicyOutcome[] {
  const bypassed = new Set<AnswerCase>();
  return policies.flatMap((policy) => {
    const ways = new Map<string, PolicyOutcome>();
    for (const one of cases) {
      const condition = assign(applies(policy), (check) => one.answers(check) ?? undefined);
      if (condition === false) continue;
      const [found, clause] = bypassed.has(one)
        ? ["bypassed" as const]
        : outcomeOf(policy, one.answers);
      const isUnsure = condition !== true && found !== "bypassed";
      if (isUnsure && policy.isBypass && one.records) continue;
      const result = isUnsure && !one.records ? "undecided" : found;
      if (policy.isBypass && result === "passed") bypassed.add(one);

      const decider = result === "undecided" ? undefined : clause;
      const key = `${result} ${decider ? policy.clauses.indexOf(decider) : ""}`;
      ways.set(key, {
        policy: headingOf(policy),
        description: policy.description,
        isBypass: policy.isBypass,
        at: policy.at,
        result,
        decidedBy: decider && { source: `${decider.word} ${decider.check.source}`, at: decider.at },
        records: one.records && one.records + (ways.get(key)?.records ?? 0),
      });
    }
    return [...ways.values()];
  });
}
