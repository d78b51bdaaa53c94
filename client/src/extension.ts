import * as vscode from "vscode";
import { registerApiChanges } from "./api-changes";
import { registerDrift } from "./drift";
import { colourElixirIfNobodyDoes } from "./elixir-fallback";
import { registerExplanations } from "./explain/commands";
import { registerExplorer } from "./explorer";
import { registerFixAll } from "./fix-all";
import { registerManifestRefresh } from "./manifest";
import { offerMcpServer } from "./mcp";
import { registerPreviews } from "./previews/commands";
import { registerRequests } from "./requests/commands";
import { Server } from "./server";
import { RESTART, StatusItem } from "./status";
import { answerConsent } from "./own-generators";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Ash Lens", { log: true });
  const cli = context.asAbsolutePath("dist/cli.js");
  server = new Server(cli, log);
  const { contributes, version } = context.extension.packageJSON as {
    version: string;
    contributes: { commands: { command: string }[] };
  };
  const status = new StatusItem(server, log);
  context.subscriptions.push(
    log,
    status,
    colourElixirIfNobodyDoes(),
    registerPreviews(
      server,
      context.workspaceState,
      contributes.commands.map(({ command }) => command),
    ),
    answerConsent(server, context.workspaceState),
    registerRequests(server, context.storageUri ?? context.globalStorageUri),
    registerExplanations(server, context),
    registerExplorer(server),
    registerApiChanges(server),
    registerDrift(server, cli, () => status.projects),
    registerFixAll(),
    offerMcpServer(cli, version),
    registerManifestRefresh(() => status.projects),
    vscode.commands.registerCommand(RESTART, () => server?.start()),
  );
  await server.start();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
