import * as vscode from "vscode";
import type { Status } from "../../shared/src/protocol";

type Projects = Status["projects"];

async function chooseProject(projects: Projects): Promise<Projects[number] | undefined> {
  if (projects.length < 2) return projects[0];
  const items = projects.map((project) => ({
    label: vscode.workspace.asRelativePath(vscode.Uri.parse(project.uri)),
    project,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "The project to dump" }))
    ?.project;
}

/** Mix compiles and runs the project, so this happens only on request and only in a trusted workspace. */
async function refresh(projects: Projects): Promise<void> {
  if (!vscode.workspace.isTrusted)
    return void vscode.window.showWarningMessage(
      "Refreshing the manifest dump runs this project's code. Trust the workspace first.",
    );
  if (projects.length === 0)
    return void vscode.window.showWarningMessage("There is no mix project in this workspace.");
  const project = await chooseProject(projects);
  if (!project) return;

  const root = vscode.Uri.parse(project.uri);
  const mix = new vscode.ProcessExecution(
    "mix",
    ["ash.manifest.dump", "-o", vscode.Uri.parse(project.manifestUri).fsPath],
    {
      cwd: root.fsPath,
      env: { MIX_ENV: project.env },
    },
  );
  const scope = vscode.workspace.getWorkspaceFolder(root) ?? vscode.TaskScope.Workspace;
  await vscode.tasks.executeTask(
    new vscode.Task({ type: "process" }, scope, "Refresh manifest dump", "Ash Lens", mix),
  );
}

export function registerManifestRefresh(projects: () => Projects): vscode.Disposable {
  return vscode.commands.registerCommand("ashLens.refreshManifest", () => refresh(projects()));
}
