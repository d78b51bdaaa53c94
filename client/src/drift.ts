import * as vscode from "vscode";
import {
  withoutLinks,
  type ClientDrift,
  type Clients,
  type Status,
} from "../../shared/src/protocol";
import type { Server } from "./server";
import { count, whyNotCompared } from "./status-text";
import { chooseProject, isTrustedFor, runInProject } from "./tasks";

export const SHOW_DRIFT = "ashLens.showDrift";
const SCHEME = "ash-lens-drift";

/** On the desktop, `process.execPath` is Electron, which would otherwise open a window. */
export const AS_NODE = { ELECTRON_RUN_AS_NODE: "1", ELECTRON_NO_ASAR: "1" };

const MIX_WOULD_MISS =
  "Mix would not update this client: its task must run in the application that lists the domains, " +
  "and reads output_file from there. Make output_file lead from that application to the client.";

function whyNothingToShow(projects: Status["projects"], clients: Clients | undefined): string {
  if (!clients) return "The client on disk has not been compared yet.";
  return whyNotCompared(projects, clients).join(" ") || "No client on disk is out of date.";
}

async function offerProblems(message: string): Promise<void> {
  if (await vscode.window.showWarningMessage(message, "Show Problems"))
    await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
}

/** The file name picks the grammar of the preview pane, which no TypeScript server checks. */
const uriOf = (projectUri: string, side: "onDisk" | "generated") =>
  vscode.Uri.from({ scheme: SCHEME, path: `/${side}/TypeScript (Ash Lens)`, query: projectUri });

/** Shows how the client on disk differs from the source, and offers to bring it up to date. */
export function registerDrift(
  server: Server,
  cli: string,
  projects: () => Status["projects"],
): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let clients: Clients | undefined;

  /** Offers to generate the client again, with the tool that wrote it. */
  async function offerCodegen(drift: ClientDrift): Promise<void> {
    const { projectUri, unit, errors, writtenByAshLens, mixUri } = drift;
    const { name, env = "dev" } = projects().find(({ uri }) => uri === projectUri) ?? {};
    const { length } = drift.changed;
    const differs = withoutLinks(
      `${count(length, unit)} ${length === 1 ? "differs" : "differ"} from the source${name ? ` of ${name}` : ""}.`,
    );
    const folder = writtenByAshLens ? projectUri : mixUri;
    if (folder === undefined)
      return void vscode.window.showWarningMessage(`${differs} ${MIX_WOULD_MISS}`);
    if (errors > 0)
      return offerProblems(
        `${differs} To generate the client again, first fix the ${count(errors, "error")} in the source.`,
      );
    const label = writtenByAshLens ? "Run ash-lens generate" : "Run mix ash_typescript.codegen";
    const answer = await vscode.window.showInformationMessage(differs, label);
    if (!answer || !isTrustedFor("Codegen")) return;
    const own = [process.execPath, cli, "generate", "--target", "typescript", "--env", env];
    await (writtenByAshLens
      ? runInProject(folder, "Codegen", own, AS_NODE)
      : runInProject(folder, "Codegen", ["mix", "ash_typescript.codegen"], { MIX_ENV: env }));
  }

  async function show(): Promise<void> {
    if (!clients?.outdated.length)
      return void vscode.window.showInformationMessage(
        withoutLinks(whyNothingToShow(projects(), clients)),
      );
    const drift = await chooseProject(
      clients.outdated,
      ({ projectUri }) => projectUri,
      "The client to compare",
    );
    if (!drift) return;
    const sides = [uriOf(drift.projectUri, "onDisk"), uriOf(drift.projectUri, "generated")];
    await vscode.commands.executeCommand("vscode.diff", ...sides, "Client on disk ↔ source");
    void offerCodegen(drift);
  }

  return vscode.Disposable.from(
    changed,
    vscode.commands.registerCommand(SHOW_DRIFT, show),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent({ path, query }) {
        const drift = clients?.outdated.find(({ projectUri }) => projectUri === query);
        return (
          drift?.[path.startsWith("/onDisk") ? "onDisk" : "generated"] ??
          "// The client is up to date.\n"
        );
      },
    }),
    server.on("ashLens/drift", (params) => {
      clients = params;
      for (const { uri } of vscode.workspace.textDocuments)
        if (uri.scheme === SCHEME) changed.fire(uri);
    }),
  );
}
