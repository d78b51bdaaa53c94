/** A check as CI runs it: the findings in some files and folders, less those that a baseline accepts. */
import { groupBy } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { CALL_RULES } from "../../../../shared/src/rules/call-rules";
import { isAboutFunctions } from "../../../../shared/src/rules/functions";
import { SEVERITIES, type Severity } from "../../../../shared/src/rules/rule";
import { isInside } from "../../workspace/file-system";
import { diagnosticsWithFunctions, ruleFailures } from "../diagnostics";
import type { Workspace } from "../../workspace/workspace";
import { checkFunctionsIn } from "../function-checks";
import { checkCallSites } from "../front-end/call-checks";
import type { Codebase } from "../front-end/uses";
import { defaultBaselineOf, readBaseline, type BaselineEntry } from "./baseline-file";
import { entryFor, matchEntries } from "./baseline-match";
import type { Reported } from "./reported";
import { isInScope } from "./scope";

interface CheckRequest {
  /** The files and folders to report on, as absolute paths. */
  paths: string[];
  frontEnd?: boolean | undefined;
  /** One baseline for all projects, or `false` for none. By default each project has its nearest. */
  baseline?: string | false | undefined;
}

/** How the findings compare with one baseline. */
export interface BaselineComparison {
  file: string;
  exists: boolean;
  /** The entries that accepted a finding, brought up to date with its place and message. */
  accepted: BaselineEntry[];
  /** New entries, for the findings that no entry accepts. */
  added: BaselineEntry[];
  /** The entries whose finding is gone. */
  unneeded: BaselineEntry[];
  /** The entries that this check did not look for, such as those of other files. */
  unchecked: BaselineEntry[];
}

export interface CheckReport {
  diagnostics: Reported[];
  baselines: BaselineComparison[];
  /** The errors of rules that threw. */
  failures: string[];
}

async function findingsOf(
  codebase: Codebase,
  project: Project,
  { paths, frontEnd }: CheckRequest,
): Promise<Reported[]> {
  const { workspace } = codebase;
  const onCalls = frontEnd ? await checkCallSites(codebase, project) : [];
  return [
    ...diagnosticsWithFunctions(workspace, project, (file) => isInScope(workspace, paths, file)),
    ...onCalls.map(({ code, message, ...place }) => ({
      ...place,
      project,
      finding: { code, message },
      related: [],
    })),
  ].filter(({ file }) => isInScope(workspace, paths, file));
}

function compare(
  workspace: Workspace,
  { paths, frontEnd }: CheckRequest,
  file: string,
  findings: Reported[],
  failures: string[],
): { comparison: BaselineComparison; remaining: Reported[] } {
  const stored = readBaseline(workspace, file);
  const found = findings.map((finding) => entryFor(workspace, finding));
  const matches = matchEntries(found, stored ?? [], (source) => !workspace.files.onDisk(source));
  const used = new Set(matches.values());
  const unused = (stored ?? []).filter((entry) => !used.has(entry));
  const skipsFunctions = (source: string) =>
    workspace.settingsFor(workspace.projectOf(source)?.sources.root ?? "").checksFunctions ===
    false;
  // A syntax error or a rule that threw hides findings, which does not mean that they are fixed.
  const wasLookedFor = (entry: BaselineEntry) =>
    paths.some((path) => isInside(path, entry.file)) &&
    (frontEnd === true || !(entry.code in CALL_RULES)) &&
    !(isAboutFunctions(entry.code) && skipsFunctions(entry.file)) &&
    !workspace.files.summary(entry.file)?.problem &&
    !failures.some((failure) => failure.startsWith(`${entry.code} `));
  return {
    remaining: findings.filter((_, index) => !matches.has(index)),
    comparison: {
      file,
      exists: stored !== undefined,
      accepted: found.filter((_, index) => matches.has(index)),
      added: found.filter((_, index) => !matches.has(index)),
      unneeded: unused.filter(wasLookedFor),
      unchecked: unused.filter((entry) => !wasLookedFor(entry)),
    },
  };
}

/** Throws a `BaselineError` if a baseline is malformed. A missing baseline accepts nothing. */
export async function runCheck(codebase: Codebase, request: CheckRequest): Promise<CheckReport> {
  const { workspace } = codebase;
  const { paths, baseline } = request;
  const failures = ruleFailures(workspace, (project) =>
    checkFunctionsIn(workspace, project, (file) => isInScope(workspace, paths, file)),
  );
  const report: CheckReport = { diagnostics: [], baselines: [], failures };
  const byBaseline = groupBy(
    workspace.projects(),
    (project) => baseline ?? defaultBaselineOf(workspace, project),
  );
  for (const [file, projects] of byBaseline) {
    let findings: Reported[] = [];
    for (const project of projects)
      findings = findings.concat(await findingsOf(codebase, project, request));
    const compared =
      file === false ? undefined : compare(workspace, request, file, findings, failures);
    report.diagnostics = report.diagnostics.concat(compared?.remaining ?? findings);
    if (compared) report.baselines.push(compared.comparison);
  }
  return report;
}

/** Whether any diagnostic is at least as severe as `level`. */
export function reachesLevel(diagnostics: Reported[], level: Severity): boolean {
  const rank = (severity: Severity) => SEVERITIES.indexOf(severity);
  return diagnostics.some(({ severity }) => rank(severity) <= rank(level));
}

/** A baseline's entries without the unneeded ones. `acceptsNew` adds entries for the new findings. */
export function updatedEntries(
  { accepted, added, unchecked }: BaselineComparison,
  { acceptsNew }: { acceptsNew: boolean },
): BaselineEntry[] {
  return [...accepted, ...unchecked, ...(acceptsNew ? added : [])];
}
