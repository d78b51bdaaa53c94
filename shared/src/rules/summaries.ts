import { lowerFirst } from "../naming/formatters";
import { CALL_RULES } from "./call-rules";
import { RULES } from "./index";
import type { Severity } from "./rule";
import { UNUSED_DECLARATION } from "./unused-declaration";

/** A rule as it is listed in `check --help`, in SARIF and in the schema of the settings. */
export interface RuleSummary {
  code: string;
  severity: Severity;
  /** Markdown, on one line. */
  documentation: string;
  /** The first sentence of the documentation. */
  headline: string;
  /** The rule is about calls in a front end, which `check` reads only when asked. */
  isOnCalls: boolean;
}

function summary(code: string, severity: Severity, text: string, isOnCalls: boolean): RuleSummary {
  const documentation = text.replace(/\s*\n\s*/g, " ");
  const [headline = documentation] = documentation.split(/(?<=\.) (?=[A-Z`])/);
  return { code, severity, documentation, headline, isOnCalls };
}

/** Every code that a finding can have. */
export const RULE_SUMMARIES: RuleSummary[] = [
  ...RULES.map(({ code, severity, documentation }) =>
    summary(code, severity, documentation, false),
  ),
  summary(UNUSED_DECLARATION.code, "hint", UNUSED_DECLARATION.documentation, false),
  ...Object.entries(CALL_RULES).map(([code, { call }]) =>
    summary(code, "warning", `A call in the front end ${lowerFirst(call)}.`, true),
  ),
];
