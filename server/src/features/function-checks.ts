import { queryForBy } from "../../../shared/src/memo";
import type { Project } from "../../../shared/src/model/project";
import { checkFunctions } from "../../../shared/src/rules/functions/check";
import type { CheckResult } from "../../../shared/src/rules/run";
import type { Workspace } from "../workspace/workspace";

/** The results of the checks of functions, by file. An absent file was not checked. */
export type FunctionResults = ReadonlyMap<string, CheckResult>;

/** Migrations may use old names. Mix, formatter and config scripts run before any resource is compiled. */
const NOT_CHECKED =
  /\/priv\/[^/]+\/(\w+_)?migrations\/|\/(mix|\.formatter)\.exs$|\/config\/[^/]+\.exs$/;

const filesByRoot = queryForBy((workspace: Workspace, root) => {
  if (workspace.settingsFor(root).checksFunctions === false) return new Set<string>();
  return new Set(
    workspace.elixirFilesAndScripts().filter((file) => {
      const project = workspace.projectOf(file);
      return (
        project?.sources.root === root &&
        !NOT_CHECKED.test(file.slice(root.length)) &&
        !workspace.isExcluded(project, file)
      );
    }),
  );
});

/** The source files, tests and scripts of a project whose functions are checked. */
export function filesWithFunctions(workspace: Workspace, project: Project): ReadonlySet<string> {
  return filesByRoot(workspace, project.sources.root);
}

export function checkFunctionsIn(
  workspace: Workspace,
  project: Project,
  isWanted: (file: string) => boolean = () => true,
): FunctionResults {
  const files = [...filesWithFunctions(workspace, project)].filter(isWanted);
  return new Map(files.map((file) => [file, checkFunctions(project, file)]));
}
