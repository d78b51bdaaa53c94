import { pathToFileURL } from "node:url";
import type { Location, Log, ReportingDescriptor, Result } from "sarif";
import { version } from "../../../package.json";
import { withoutLinks } from "../../../shared/src/protocol";
import type { Severity } from "../../../shared/src/rules/rule";
import { RULE_SUMMARIES, type RuleSummary } from "../../../shared/src/rules/summaries";
import type { CheckReport } from "../features/check/index";
import { normalizePath } from "../workspace/file-system";
import type { FileRange } from "../workspace/positions";
import type { CommandContext } from "./context";
import { fromRepositoryRoot } from "./report";

const levelOf = (severity: Severity) =>
  severity === "error" || severity === "warning" ? severity : "note";

function descriptorOf(rule: RuleSummary): ReportingDescriptor {
  const { code, severity, headline, documentation } = rule;
  return {
    id: code,
    shortDescription: { text: headline },
    fullDescription: { text: documentation },
    help: { text: documentation, markdown: documentation },
    defaultConfiguration: { level: levelOf(severity) },
  };
}

function locationOf(context: CommandContext, place: FileRange): Location {
  const path = fromRepositoryRoot(context, place.file);
  const { line, column, endLine, endColumn } = context.place(place);
  return {
    physicalLocation: {
      artifactLocation:
        normalizePath(path) === path
          ? { uri: pathToFileURL(path).href }
          : { uri: path.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}

/** A SARIF 2.1.0 log. Its paths start at the repository's root, as GitHub's code scanning wants them. */
export function asSarif(context: CommandContext, { diagnostics, failures }: CheckReport): Log {
  const results = diagnostics.map((diagnostic): Result => ({
    ruleId: diagnostic.finding.code,
    ruleIndex: RULE_SUMMARIES.findIndex(({ code }) => code === diagnostic.finding.code),
    level: levelOf(diagnostic.severity),
    message: { text: withoutLinks(diagnostic.finding.message) },
    locations: [locationOf(context, diagnostic)],
    relatedLocations: diagnostic.related.map((other, id) => ({
      id,
      ...locationOf(context, other),
      message: { text: withoutLinks(other.message) },
    })),
  }));
  const invocation = {
    executionSuccessful: failures.length === 0,
    toolExecutionNotifications: failures.map((text) => ({ message: { text } })),
  };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Ash Lens", version, rules: RULE_SUMMARIES.map(descriptorOf) } },
        invocations: [invocation],
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
}
