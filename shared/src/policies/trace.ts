/** Which policies applied to a request, and which check decided each. */
import type { Span } from "../elixir/span";
import { assign, mayHold, mustHold } from "./formula";
import { headingOf, type Check, type Clause, type Policy } from "./policy";
import { applies, passes } from "./requirement";

/** `undefined` is a check that was not asked, since no record was looked at. */
export type Answers = (check: Check) => boolean | null | undefined;

/** The answers of the checks for the whole request, or for some number of records. */
export interface Case {
  answers: Answers;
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
  /** For how many records it went this way. Absent when no record had to be looked at. */
  records: number | undefined;
}

function outcomeOf(policy: Policy, answers: Answers): [PolicyOutcome["result"], Clause?] {
  const rest = assign(passes(policy), (check) => answers(check) ?? undefined);
  const deciding = (authorizes: boolean) =>
    policy.clauses.find(
      (clause) => clause.authorizes === authorizes && answers(clause.check) === clause.decidesOn,
    );
  if (mustHold(rest)) return ["passed", deciding(true)];
  const isOpen = policy.clauses.some(({ check }) => answers(check) === undefined);
  if (isOpen && mayHold(rest)) return ["undecided"];
  // A null does not let a record past a clause that forbids.
  const stopper = policy.clauses.find(
    ({ authorizes, check, decidesOn }) =>
      !authorizes && (answers(check) === decidesOn || answers(check) === null),
  );
  return ["failed", stopper];
}

/** One entry for each way in which each policy went. Policies that did not apply have none. */
export function traceOf(policies: Policy[], cases: Case[]): PolicyOutcome[] {
  const bypassed = new Set<Case>();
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
