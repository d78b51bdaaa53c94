import type { Project } from "../../../shared/src/model/project";
import type { Finding } from "../../../shared/src/rules/rule";
import { checkProject, firstErrorsIn } from "../../../shared/src/rules/run";
import { isSilenced } from "../../../shared/src/rules/silencing";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import { checkFunctionsIn, type FunctionResults } from "./function-checks";
import { withUnusedIgnores } from "./unused-ignores";

/** A finding as the user is to see it: at its configured level, and at its place in the present text. */
export interface Diagnostic extends FileRange {
  finding: Finding;
  project: Project;
  severity: Finding["severity"];
  related: (FileRange & { message: string })[];
}

/** By default these are the findings on the DSL and the config, for which no function is read. */
export function diagnosticsOf(
  workspace: Workspace,
  project: Project,
  { findings } = withUnusedIgnores(workspace, project),
): Diagnostic[] {
  const { positions } = workspace;
  const levels = workspace.settingsFor(project.sources.root).rules;
  return findings.flatMap((finding) => {
    const severity = levels?.[finding.code] ?? finding.severity;
    const place = positions.locate(finding.at);
    if (severity === "off" || !place || isSilenced(project, finding)) return [];
    if (workspace.isExcluded(project, place.file)) return [];
    const related = finding.related.flatMap(({ at, message }) => {
      const where = positions.locate(at);
      return where ? [{ ...where, message }] : [];
    });
    return [{ finding, project, severity, related, ...place }];
  });
}

/** The diagnostics of the DSL, and those of the functions in the wanted files. */
export function diagnosticsWithFunctions(
  workspace: Workspace,
  project: Project,
  isWanted?: (file: string) => boolean,
): Diagnostic[] {
  const inFunctions = checkFunctionsIn(workspace, project, isWanted);
  return diagnosticsOf(workspace, project, withUnusedIgnores(workspace, project, inFunctions));
}

/** Some of a file's diagnostics, to show while the rest of a large project is being read. */
export function firstDiagnostics(workspace: Workspace, file: string): Diagnostic[] {
  const project = workspace.projectOf(file);
  const found =
    project && file.endsWith(".ex")
      ? diagnosticsOf(workspace, project, firstErrorsIn(project, file))
      : [];
  return found.filter((one) => one.file === file);
}

export function ruleFailures(
  workspace: Workspace,
  inFunctions: (project: Project) => FunctionResults = () => new Map(),
): string[] {
  return workspace
    .projects()
    .flatMap((project) => [checkProject(project), ...inFunctions(project).values()])
    .flatMap(({ failures }) => failures);
}
