import type { Bound } from "../dsl/binding";
import { encloses, type Span } from "../elixir/span";
import { SEVERITIES, type Finding } from "./rule";

const SLIP_CODES = ["unknown-word", "unknown-name", "unknown-module"];

function innermostAround(statements: Bound[], at: Span): Bound | undefined {
  const outer = statements.find((statement) => encloses(statement.at, at));
  return outer && (innermostAround(outer.body, at) ?? outer);
}

/**
 * Whether a finding may only be the result of a misspelling in the same statement. For example,
 * `typee:` also makes a field lack its `type`. The misspelling has to be at least as severe, so that a
 * warning never hides an error.
 */
export function followsFromSlip(finding: Finding, all: Finding[], sections: Bound[]): boolean {
  const statement = innermostAround(sections, finding.at);
  if (!statement) return false;
  const rank = ({ severity }: Finding) => SEVERITIES.indexOf(severity);
  return all.some(
    (slip) =>
      SLIP_CODES.includes(slip.code) &&
      rank(slip) <= rank(finding) &&
      encloses(statement.at, slip.at),
  );
}
