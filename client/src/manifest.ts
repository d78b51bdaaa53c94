import * as vscode from "vscode";
import type { Status } from "../../shared/src/protocol";
import { chooseProject, isTrustedFor, runInProject } from "./tasks";

type Projects = Status["projects"];

/** Mix compiles and runs the project, so this happens only on request and only in a trusted workspace. */
async function refresh(projects: Projects): Promise<void> {
  if (!isTrustedFor("Refreshing the manifest dump")) return;
  // At an umbrella's root, the task would find no domain, and replace the dump with an empty one.
  const apps = projects.flatMap((project) => project.appUris.map((uri) => ({ ...project, uri })));
  if (apps.length === 0)
    return void vscode.window.showWarningMessage(
      "No mix project in this workspace lists its ash_domains.",
    );
  const app = await chooseProject(apps, ({ uri }) => uri, "The project to dump");
  if (!app) return;
  const command = ["mix", "ash.manifest.dump", "-o", vscode.Uri.parse(app.manifestUri).fsPath];
  await runInProject(app.uri, "Refresh manifest dump", command, { MIX_ENV: app.env });
}

export function registerManifestRefresh(projects: () => Projects): vscode.Disposable {
  return vscode.commands.registerCommand("ashLens.refreshManifest", () => refresh(projects()));
}
