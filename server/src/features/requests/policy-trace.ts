import { plural } from "../../../../shared/src/collections";
import type { Span } from "../../../../shared/src/elixir/span";
import type { PolicyOutcome } from "../../../../shared/src/policies/trace";
import type { PolicyTrace } from "../../../../shared/src/rpc/authorize/authorizer";

export interface TraceLine {
  text: string;
  at?: Span;
}

const SIGNS = { passed: "✓", failed: "✗", bypassed: "–", undecided: "?" };

function subjectOf({ resource, action, purpose, through, fields }: PolicyTrace): string {
  if (purpose === "fields") return `Fields ${fields.join(", ")} of ${resource}`;
  const why = purpose === "lookup" ? ", to find the record" : through && `, through ${through}`;
  return `${resource} :${action}${why ?? ""}`;
}

function outcomeLines(outcome: PolicyOutcome): TraceLine[] {
  const { policy, at, result, decidedBy, records, isBypass } = outcome;
  const count = records === undefined ? "" : ` for ${plural(records, "record")}`;
  // A bypass that does not pass refuses nothing.
  const [sign, word] =
    isBypass && result === "failed" ? ["–", "did not pass"] : [SIGNS[result], result];
  const reason = result === "failed" && !decidedBy ? ", as no check authorized" : "";
  return [
    { text: `  ${sign} ${policy}: ${word}${count}${reason}`, at },
    ...(decidedBy ? [{ text: `      decided by ${decidedBy.source}`, at: decidedBy.at }] : []),
  ];
}

/** Each authorization of a request, with the policies that applied and the check that decided each. */
export function traceLines(trace: PolicyTrace[]): TraceLine[] {
  return trace.flatMap((entry) => {
    const { verdict, records, policies, dependsOn } = entry;
    const count = records && `, ${records.allowed} of ${records.allowed + records.refused} passed`;
    const doubt = dependsOn.length > 0 ? `. It depends on ${dependsOn.join(", ")}` : "";
    return [
      { text: `${subjectOf(entry)}: ${verdict}${count ?? ""}${doubt}` },
      ...(policies.length > 0
        ? policies.flatMap(outcomeLines)
        : [{ text: "  No policy applied." }]),
    ];
  });
}
