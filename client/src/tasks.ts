import * as vscode from "vscode";

/** Asks which of several projects is meant. */
export async function chooseProject<T>(
  projects: T[],
  uriOf: (project: T) => string,
  placeHolder: string,
): Promise<T | undefined> {
  if (projects.length < 2) return projects[0];
  const items = projects.map((project) => ({
    label: vscode.workspace.asRelativePath(vscode.Uri.parse(uriOf(project))),
    project,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder }))?.project;
}

/** Whether the workspace is trusted. If not, it warns that `what` needs trust. */
export function isTrustedFor(what: string): boolean {
  if (!vscode.workspace.isTrusted)
    void vscode.window.showWarningMessage(
      `${what} runs a program in this project. Trust the workspace first.`,
    );
  return vscode.workspace.isTrusted;
}

/** Runs a program in a project's folder, in a terminal where the user can see it. */
export async function runInProject(
  projectUri: string,
  title: string,
  [program = "", ...args]: string[],
  env: Record<string, string>,
): Promise<void> {
  const root = vscode.Uri.parse(projectUri);
  const execution = new vscode.ProcessExecution(program, args, { cwd: root.fsPath, env });
  const scope = vscode.workspace.getWorkspaceFolder(root) ?? vscode.TaskScope.Workspace;
  await vscode.tasks.executeTask(
    new vscode.Task({ type: "process" }, scope, title, "Ash Lens", execution),
  );
}
