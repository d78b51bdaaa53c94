/** Applies policies to one request, given the answers of their checks. */
import { unique, uniqueBy } from "../collections";
import { assign, dependsOn, mayHold, mustHold, regardlessOf, variablesIn } from "./formula";
import { checksOf, nameOf, type Check, type Policy, type PolicyList } from "./policy";
import { applies, type Requirement } from "./requirement";
import { traceOf, type CheckAnswers, type AnswerCase, type PolicyOutcome } from "./trace";

/** How a request answers a check. As in SQL, null is neither true nor false. */
export type CheckAnswer<Row> =
  | boolean
  /** Only Elixir could answer the check. It counts as false, and `dependsOn` reports whether that mattered. */
  | "unknown"
  | ((row: Row) => boolean | null);

export class Decision<Row> {
  /** Every record is allowed, none is, or each must be looked at. */
  readonly scope: "all" | "none" | "some";
  readonly #answers = new Map<Check, CheckAnswer<Row>>();
  readonly #byRecord: Check[];
  /** Records with the same answers share one verdict, so a large table needs few verdicts. */
  readonly #cases = new Map<string, AnswerCase & { isAllowed: boolean }>();
  readonly #seen = new Map<Row, boolean>();

  constructor(
    private readonly list: PolicyList,
    private readonly requirement: Requirement,
    answer: (check: Check) => CheckAnswer<Row>,
  ) {
    const byKey = new Map<string, CheckAnswer<Row>>();
    const ask = (check: Check) => {
      const found = byKey.get(check.key) ?? answer(check);
      byKey.set(check.key, found);
      this.#answers.set(check, found);
      return found;
    };
    // Checks of policies that do not apply are never asked, as they may not fit this action.
    const asked = list.policies.filter(({ conditions }) => conditions.every((one) => ask(one)));
    asked.flatMap(checksOf).forEach(ask);
    variablesIn(assign(requirement, (check) => this.#atOnce(check))).forEach(ask);
    this.#byRecord = uniqueBy(
      [...this.#answers.keys()].filter((one) => this.#needsRecord(one) && !one.isStrict),
      ({ key }) => key,
    );

    const rest = this.#given((check) => this.#atOnce(check));
    this.scope = mustHold(rest) ? "all" : mayHold(rest) ? "some" : "none";
  }

  #needsRecord(check: Check): boolean {
    return typeof this.#answers.get(check) === "function";
  }

  /** The answer that a check has before any record is read. */
  #atOnce(check: Check): boolean | undefined {
    const answer = this.#answers.get(check);
    return answer === "unknown" ? false : typeof answer === "boolean" ? answer : undefined;
  }

  /**
   * The requirement that remains after some answers. It must hold for both values of a null answer,
   * and of a strict check that needs a record.
   */
  #given(answers: CheckAnswers): Requirement {
    return regardlessOf(
      assign(this.requirement, (check) => answers(check) ?? undefined),
      (check) => answers(check) === null || (check.isStrict && this.#needsRecord(check)),
    );
  }

  allows(row: Row): boolean {
    if (this.scope !== "some") return this.scope === "all";
    const seen = this.#seen.get(row);
    const values = this.#byRecord.map((check) => {
      const answer = this.#answers.get(check);
      return typeof answer === "function" ? answer(row) : null;
    });
    const signature = values.join();
    let found = this.#cases.get(signature);
    if (!found) {
      const answers: CheckAnswers = (check) =>
        this.#atOnce(check) ??
        (check.isStrict ? null : values[this.#byRecord.findIndex(({ key }) => key === check.key)]);
      found = { answers, records: 0, isAllowed: mustHold(this.#given(answers)) };
      this.#cases.set(signature, found);
    }
    if (seen === undefined) found.records = (found.records ?? 0) + 1;
    this.#seen.set(row, found.isAllowed);
    return found.isAllowed;
  }

  /**
   * With `no_filter_static_forbidden_reads?: false`, a read that no record can pass is empty. The
   * read is still forbidden if no policy surely applies, or if a strict policy fails.
   */
  get forbidsEvenQuietly(): boolean {
    const known = (check: Check) => this.#atOnce(check);
    const applying = this.list.policies.filter((one) => assign(applies(one), known) === true);
    const failsStrictly = ({ accessType, clauses }: Policy) => {
      const first = clauses.find(({ check, decidesOn }) => known(check) !== !decidesOn);
      const isPassed = first?.authorizes && known(first.check) !== undefined;
      return accessType === "strict" && !isPassed;
    };
    return applying.length === 0 || applying.some(failsStrictly);
  }

  #allCases(): AnswerCase[] {
    const cases = [...this.#cases.values()];
    return cases.length > 0 ? cases : [{ answers: (check) => this.#atOnce(check) }];
  }

  /** The unknown checks that could have changed a verdict given so far. */
  dependsOn(): string[] {
    const isUnknown = (check: Check) => this.#answers.get(check) === "unknown";
    if (![...this.#answers.keys()].some(isUnknown)) return [];
    const names = this.#allCases().flatMap(({ answers }) => {
      const rest = this.#given((check) => (isUnknown(check) ? undefined : answers(check)));
      return variablesIn(rest)
        .filter((check) => isUnknown(check) && dependsOn(rest, check))
        .map(nameOf);
    });
    return unique(names);
  }

  /** How many of the records that were looked at passed, and how many did not. */
  records(): { allowed: number; refused: number } | undefined {
    if (this.scope !== "some") return undefined;
    const allowed = [...this.#seen.values()].filter(Boolean).length;
    return { allowed, refused: this.#seen.size - allowed };
  }

  outcomes(): PolicyOutcome[] {
    return traceOf(this.list.policies, this.#allCases());
  }
}
