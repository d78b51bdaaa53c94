import * as vscode from "vscode";
import type { Status } from "../../shared/src/protocol";
import { chooseProject, isTrustedFor, runInProject } from "./tasks";

type Projects = Status["projects"];

/** Mix compiles and runs the project, so this happens only on request and only in a trusted workspace. */
async function refresh(projects: Projects): Promise<void> {
  if (!isTrustedFor("Refreshing the manifest dump")) return;
  if (projects.length === 0)
    return void vscode.window.showWarningMessage("There is no mix project in this workspace.");
  const project = await chooseProject(projects, ({ uri }) => uri, "The project to dump");
  if (!project) return;
  const command = ["mix", "ash.manifest.dump", "-o", vscode.Uri.parse(project.manifestUri).fsPath];
  await runInProject(project.uri, "Refresh manifest dump", command, { MIX_ENV: project.env });
}

export function registerManifestRefresh(projects: () => Projects): vscode.Disposable {
  return vscode.commands.registerCommand("ashLens.refreshManifest", () => refresh(projects()));
}
