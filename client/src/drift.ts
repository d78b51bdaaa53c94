import * as vscode from "vscode";
import {
  withoutLinks,
  type ClientDrift,
  type Clients,
  type Status,
} from "../../shared/src/protocol";
import type { Server } from "./server";
import { chooseProject, isTrustedFor, runInProject } from "./tasks";

export const SHOW_DRIFT = "ashLens.showDrift";
const SCHEME = "ash-lens-drift";

/** On the desktop, `process.execPath` is Electron, which would otherwise open a window. */
const AS_NODE = { ELECTRON_RUN_AS_NODE: "1", ELECTRON_NO_ASAR: "1" };

const MIX_WOULD_MISS =
  "Mix would not update this client: its task must run in the application that lists the domains, " +
  "and reads output_file from there. Make output_file lead from that application to the client.";

function whyNothingToShow(clients: Clients | undefined): string {
  if (!clients) return "The client on disk has not been compared yet.";
  return (
    clients.notCompared.map(({ message }) => message).join(" ") ||
    "No client on disk is out of date."
  );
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

  /** The tool that wrote the client writes it again. */
  async function offerCodegen({
    projectUri,
    changed: names,
    writtenByAshLens,
    mixUri,
  }: ClientDrift): Promise<void> {
    const label = writtenByAshLens ? "Run ash-lens generate" : "Run mix ash_typescript.codegen";
    const count =
      names.length === 1 ? "1 declaration differs" : `${names.length} declarations differ`;
    const folder = writtenByAshLens ? projectUri : mixUri;
    if (folder === undefined)
      return void vscode.window.showWarningMessage(`${count} from the source. ${MIX_WOULD_MISS}`);
    const answer = await vscode.window.showInformationMessage(`${count} from the source.`, label);
    if (!answer || !isTrustedFor("Codegen")) return;
    const env = projects().find(({ uri }) => uri === projectUri)?.env ?? "dev";
    const own = [process.execPath, cli, "generate", "--target", "typescript", "--env", env];
    await (writtenByAshLens
      ? runInProject(folder, "Codegen", own, AS_NODE)
      : runInProject(folder, "Codegen", ["mix", "ash_typescript.codegen"], { MIX_ENV: env }));
  }

  async function show(): Promise<void> {
    if (!clients?.outdated.length)
      return void vscode.window.showInformationMessage(withoutLinks(whyNothingToShow(clients)));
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
