import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as LspDiagnostic,
} from "vscode-languageserver/node";
import type { Severity } from "../../../shared/src/rules/rule";
import { unreadableSource } from "../../../shared/src/rules/setup/unreadable-source";
import { unusedIgnore } from "../../../shared/src/rules/setup/unused-ignore";
import { UNUSED_DECLARATION } from "../../../shared/src/rules/unused-declaration";
import type { Diagnostic } from "../features/diagnostics";
import type { Session } from "./session";

const SEVERITY = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

const FADED = [unusedIgnore.code, UNUSED_DECLARATION.code];

const SOURCE = "Ash Lens";

/** A diagnostic without related places or tags, as in a script or a request file. */
export function plainDiagnostic(
  range: LspDiagnostic["range"],
  { code, message, severity }: { code: string; message: string; severity: Severity },
): LspDiagnostic {
  return { range, severity: SEVERITY[severity], code, source: SOURCE, message };
}

export function toLspDiagnostic(
  { uris }: Session,
  { finding, range, severity, related }: Diagnostic,
): LspDiagnostic {
  // An Elixir language server, if there is one, shows a syntax error itself.
  const isSaidElsewhere =
    finding.code === unreadableSource.code &&
    finding.at.file.endsWith(".ex") &&
    severity === "error";
  return {
    range,
    severity: SEVERITY[isSaidElsewhere ? "information" : severity],
    code: finding.code,
    source: SOURCE,
    message: finding.message,
    ...(FADED.includes(finding.code) && { tags: [DiagnosticTag.Unnecessary] }),
    ...(related.length > 0 && {
      relatedInformation: related.map((other) => ({
        location: uris.locationOf(other),
        message: other.message,
      })),
    }),
  };
}

/** The hint on a file whose last good version stands in for it. */
export function staleNote({ workspace }: Session, file: string): LspDiagnostic[] {
  const problem = workspace.files.staleBecause(file);
  if (!problem || !workspace.projectOf(file)?.index.dslFiles().includes(file)) return [];
  const start = workspace.positions.lines(file).positionAt(problem.at.start);
  const message = `${problem.message} Ash Lens goes by the last version that parsed.`;
  return [
    plainDiagnostic(
      { start, end: start },
      { code: unreadableSource.code, message, severity: "hint" },
    ),
  ];
}
