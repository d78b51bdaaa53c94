import * as vscode from "vscode";
import { withoutLinks, type Clients, type Status } from "../../shared/src/protocol";
import { SHOW_DRIFT } from "./drift";
import type { Server } from "./server";
import { statusSummary, statusTooltip, whyNotCompared } from "./status-text";

export const RESTART = "ashLens.restart";
const SHOW_LOG = "ashLens.showLog";
const NO_CLIENTS: Clients = { outdated: [], notCompared: [] };

function describeUnknown({ location, subject, reason }: Status["unknowns"][number]): string {
  const file = vscode.workspace.asRelativePath(vscode.Uri.parse(location.uri));
  return `${file}:${location.range.start.line + 1} (${subject}): ${reason.replaceAll("`", "")}`;
}

async function offerHelp(failure: string): Promise<void> {
  const buttons = [
    { title: "Show Log", command: SHOW_LOG },
    { title: "Try Again", command: RESTART },
  ];
  const message = withoutLinks(`Ash Lens could not start its language server. ${failure}`);
  const chosen = await vscode.window.showErrorMessage(message, ...buttons);
  if (chosen) await vscode.commands.executeCommand(chosen.command);
}

/** Shows progress, then the number of resources. A click opens the log, or the drift if there is any. */
export class StatusItem implements vscode.Disposable {
  readonly #item = vscode.window.createStatusBarItem(
    "ashLens.status",
    vscode.StatusBarAlignment.Left,
  );
  readonly #subscriptions: vscode.Disposable[];
  #status: Status = { indexing: { done: 0, total: 0 }, resources: 0, projects: [], unknowns: [] };
  #clients = NO_CLIENTS;

  constructor(server: Server, log: vscode.LogOutputChannel) {
    this.#item.name = "Ash Lens";
    this.#subscriptions = [
      this.#item,
      server.on("ashLens/status", (status) => {
        this.#show(status);
      }),
      server.on("ashLens/drift", (clients) => {
        this.#clients = clients;
        this.#show(this.#status);
      }),
      server.onStopped((failure) => {
        this.#showStopped(failure);
        if (failure !== undefined) void offerHelp(failure);
      }),
      vscode.commands.registerCommand(SHOW_LOG, () => {
        for (const line of whyNotCompared(this.projects, this.#clients)) log.info(line);
        for (const unknown of this.#status.unknowns)
          log.info(`Unknown at ${describeUnknown(unknown)}`);
        log.show(true);
      }),
    ];
    this.#show(this.#status);
    this.#item.show();
  }

  get projects(): Status["projects"] {
    return this.#status.projects;
  }

  #showStopped(failure: string | undefined): void {
    this.#clients = NO_CLIENTS;
    this.#item.command = SHOW_LOG;
    this.#item.text = `$(error) Ash Lens: ${failure === undefined ? "stopped" : "failed to start"}`;
    this.#item.tooltip = `${failure ?? "The language server is not running."}\nClick for the log.`;
  }

  #show(status: Status): void {
    const { indexing, unknowns } = (this.#status = status);
    this.#item.command = this.#clients.outdated.length > 0 ? SHOW_DRIFT : SHOW_LOG;
    if (indexing) {
      this.#item.text = `$(sync~spin) Ash Lens: indexing${indexing.total > 0 ? ` ${Math.floor((100 * indexing.done) / indexing.total)}%` : ""}`;
      return;
    }
    this.#item.text = `$(eye) Ash Lens: ${statusSummary(status, this.#clients)}`;
    // A plain string, so that nothing from the source is read as markup.
    this.#item.tooltip = statusTooltip(status, this.#clients, unknowns.map(describeUnknown));
  }

  dispose(): void {
    for (const subscription of this.#subscriptions) subscription.dispose();
  }
}
