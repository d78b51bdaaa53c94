import * as vscode from "vscode";
import {
  comments,
  REQUEST_LANGUAGE,
  withoutLinks,
  type RunParams,
} from "../../../shared/src/protocol";
import { fromPosition, toRange } from "../convert";
import type { Server } from "../server";
import { destinationOf, type Destination } from "./destination";
import type { SendContext } from "./exchanges";
import { OwnServer } from "./own-server";
import { ResponsePane } from "./response-pane";
import { ScratchRequests } from "./scratch";
import { registerTry } from "./try";

const { commands, window, workspace } = vscode;
const COMMANDS = { run: "ashLens.runRequest", validate: "ashLens.validateRequest" } as const;
const FAILED = comments(["The request failed. The Ash Lens log says why."]);

/** The user's own server, where they have set one and trust the workspace. */
function destinationFor(scope: vscode.Uri | undefined): Destination | undefined {
  if (!workspace.isTrusted) return undefined;
  const settings = workspace.getConfiguration("ashLens.server", scope);
  const [url, headers] = [settings.inspect("url"), settings.inspect("headers")];
  const levels = ["globalValue", "workspaceValue", "workspaceFolderValue"] as const;
  return destinationOf(levels.map((level) => ({ url: url?.[level], headers: headers?.[level] })));
}

/** The lenses say where a request will go, which only the client knows. */
async function lenses(
  server: Server,
  document: vscode.TextDocument,
  address: string | undefined,
): Promise<vscode.CodeLens[]> {
  const ranges = await server.request("ashLens/requestRanges", { uri: document.uri.toString() });
  return (ranges ?? []).flatMap(({ isLocal, ...written }) => {
    const range = toRange(written);
    const where = address && (isLocal ? "the built-in store" : address);
    return [
      { title: where ? `Run on ${where}` : "Run", command: COMMANDS.run },
      { title: "Validate", command: COMMANDS.validate },
    ].map(
      (command) =>
        new vscode.CodeLens(range, { ...command, arguments: [{ document, at: range.start }] }),
    );
  });
}

async function resetSampleData(server: Server, address: string | undefined): Promise<void> {
  await server.request("ashLens/resetStore", null);
  const elsewhere = address ? ` Requests go to ${address}, whose data is unchanged.` : "";
  void window.showInformationMessage(
    withoutLinks(`The built-in store has fresh sample rows.${elsewhere}`),
  );
}

function tokenOf(signal: AbortSignal): vscode.CancellationToken {
  const source = new vscode.CancellationTokenSource();
  signal.addEventListener("abort", () => source.cancel());
  return source.token;
}

export function registerRequests(server: Server, storage: vscode.Uri): vscode.Disposable {
  const [scratch, ownServer] = [new ScratchRequests(storage), new OwnServer()];
  const pane = new ResponsePane(server);
  const destinationChanged = new vscode.EventEmitter<void>();

  const destinationOfFile = (document: vscode.TextDocument | undefined) =>
    destinationFor(document ? scratch.scopeOf(document) : workspace.workspaceFolders?.[0]?.uri);

  async function respond(
    chosen: Destination | undefined,
    params: RunParams,
    sending: SendContext,
  ): Promise<string> {
    const { signal } = sending;
    const outgoing = await server.request("ashLens/outgoing", params);
    signal.throwIfAborted();
    if (!outgoing) return FAILED;
    if ("problem" in outgoing)
      return comments([`Nothing was ${chosen ? "sent" : "run"}. ${outgoing.problem}`]);
    const { action = "Request", path, body, isLocal } = outgoing;
    const destination = isLocal ? undefined : chosen;
    sending.announce(
      params.purpose === "validate" ? `${action} (validation)` : action,
      destination ? destination.address + path : "the built-in store",
    );
    return destination
      ? ownServer.post(destination, path, body, signal)
      : ((await server.request("ashLens/run", params, tokenOf(signal))) ?? FAILED);
  }

  // A lens passes the position of its request. A key binding or the palette runs the request at the cursor.
  const sender = (purpose: RunParams["purpose"]) =>
    commands.registerCommand(
      COMMANDS[purpose],
      async (lens?: { document: vscode.TextDocument; at: vscode.Position }) => {
        const editor = window.activeTextEditor;
        const document = lens?.document ?? editor?.document;
        const at = lens?.at ?? editor?.selection.active;
        if (!document || !at) return;
        const params = { uri: document.uri.toString(), position: fromPosition(at), purpose };
        await Promise.all([
          pane.exchanges.start((sending) => respond(destinationOfFile(document), params, sending)),
          pane.reveal(),
        ]);
      },
    );
  return vscode.Disposable.from(
    pane,
    scratch,
    destinationChanged,
    sender("run"),
    sender("validate"),
    registerTry(server, scratch, (domain) => destinationFor(domain)?.address),
    commands.registerCommand("ashLens.resetStore", () =>
      resetSampleData(server, destinationOfFile(window.activeTextEditor?.document)?.address),
    ),
    workspace.onDidChangeConfiguration(() => destinationChanged.fire()),
    workspace.onDidGrantWorkspaceTrust(() => destinationChanged.fire()),
    vscode.languages.registerCodeLensProvider(REQUEST_LANGUAGE, {
      onDidChangeCodeLenses: destinationChanged.event,
      provideCodeLenses: (document) =>
        lenses(server, document, destinationOfFile(document)?.address),
    }),
  );
}
