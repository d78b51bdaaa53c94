import { diagnosticsOf } from "../../server/src/features/diagnostics";
import { checkFunctionsIn } from "../../server/src/features/function-checks";
import { withUnusedIgnores } from "../../server/src/features/unused-ignores";

/** The diagnostics of every project. `inFunctions` may give earlier results in place of reading every file now. */
export function allDiagnostics(
  workspace,
  inFunctions = (project) => checkFunctionsIn(workspace, project),
) {
  return workspace
    .projects()
    .flatMap((project) =>
      diagnosticsOf(
        workspace,
        project,
        withUnusedIgnores(workspace, project, inFunctions(project)),
      ),
    );
}
