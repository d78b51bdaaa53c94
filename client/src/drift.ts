import * as vscode from "vscode";
import type { ClientDrift, Status } from "../../shared/src/protocol";
import type { Server } from "./server";
import { chooseProject, isTrustedFor, runInProject } from "./tasks";

export const SHOW_DRIFT = "ashLens.showDrift";
const SCHEME = "ash-lens-drift";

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
  let outdated: ClientDrift[] = [];

  /** The tool that wrote the client writes it again. */
  async function offerCodegen({
    projectUri,
    changed: names,
    writtenByAshLens,
  }: ClientDrift): Promise<void> {
    const label = writtenByAshLens ? "Run ash-lens generate" : "Run mix ash_typescript.codegen";
    const count =
      names.length === 1 ? "1 declaration differs" : `${names.length} declarations differ`;
    const answer = await vscode.window.showInformationMessage(`${count} from the source.`, label);
    if (!answer || !isTrustedFor("Codegen")) return;
    const env = projects().find(({ uri }) => uri === projectUri)?.env ?? "dev";
    const own = [process.execPath, cli, "generate", "--target", "typescript", "--env", env];
    await (writtenByAshLens
      ? runInProject(projectUri, "Codegen", own, { ELECTRON_RUN_AS_NODE: "1" })
      : runInProject(projectUri, "Codegen", ["mix", "ash_typescript.codegen"], { MIX_ENV: env }));
  }

  async function show(): Promise<void> {
    if (outdated.length === 0)
      return void vscode.window.showInformationMessage("No client on disk is out of date.");
    const drift = await chooseProject(
      outdated,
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
        const drift = outdated.find(({ projectUri }) => projectUri === query);
        return (
          drift?.[path.startsWith("/onDisk") ? "onDisk" : "generated"] ??
          "// The client is up to date.\n"
        );
      },
    }),
    server.on("ashLens/drift", (params) => {
      outdated = params.outdated;
      for (const { uri } of vscode.workspace.textDocuments)
        if (uri.scheme === SCHEME) changed.fire(uri);
    }),
  );
}
