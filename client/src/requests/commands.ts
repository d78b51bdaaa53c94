import * as vscode from "vscode";
import { REQUEST_LANGUAGE, type RunParams } from "../../../shared/src/protocol";
import { fromPosition, toRange } from "../convert";
import type { Server } from "../server";
import { destinationOf, type Destination } from "./destination";
import { OwnServer } from "./own-server";
import { ResponsePane } from "./response-pane";
import { ScratchRequests } from "./scratch";
import { registerTry } from "./try";

const { commands, window, workspace } = vscode;
const COMMANDS = { run: "ashLens.runRequest", validate: "ashLens.validateRequest" } as const;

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
  return (ranges ?? []).map(toRange).flatMap((range) =>
    [
      { title: address ? `Run on ${address}` : "Run", command: COMMANDS.run },
      { title: "Validate", command: COMMANDS.validate },
    ].map(
      (command) =>
        new vscode.CodeLens(range, { ...command, arguments: [{ document, at: range.start }] }),
    ),
  );
}

export function registerRequests(server: Server, storage: vscode.Uri): vscode.Disposable {
  const [scratch, ownServer] = [new ScratchRequests(storage), new OwnServer()];
  const pane = new ResponsePane();
  const destinationChanged = new vscode.EventEmitter<void>();

  async function respond(document: vscode.TextDocument, params: RunParams): Promise<string | null> {
    const destination = destinationFor(scratch.scopeOf(document));
    if (!destination) return server.request("ashLens/run", params);
    const outgoing = await server.request("ashLens/outgoing", params);
    if (outgoing && "problem" in outgoing) return `// Nothing was sent. ${outgoing.problem}\n`;
    return outgoing && ownServer.post(destination, outgoing.path, outgoing.body);
  }

  // A lens says which request it stands on. A key or the palette means the one at the cursor.
  const sender = (purpose: RunParams["purpose"]) =>
    commands.registerCommand(
      COMMANDS[purpose],
      async (lens?: { document: vscode.TextDocument; at: vscode.Position }) => {
        const editor = window.activeTextEditor;
        const [document, at] = [
          lens?.document ?? editor?.document,
          lens?.at ?? editor?.selection.active,
        ];
        if (!document || !at) return;
        const text = await respond(document, {
          uri: document.uri.toString(),
          position: fromPosition(at),
          purpose,
        });
        if (text !== null) await pane.show(text);
      },
    );
  return vscode.Disposable.from(
    pane,
    scratch,
    destinationChanged,
    sender("run"),
    sender("validate"),
    registerTry(server, scratch),
    commands.registerCommand("ashLens.resetStore", () =>
      server.request("ashLens/resetStore", null),
    ),
    workspace.onDidChangeConfiguration(() => destinationChanged.fire()),
    workspace.onDidGrantWorkspaceTrust(() => destinationChanged.fire()),
    vscode.languages.registerCodeLensProvider(REQUEST_LANGUAGE, {
      onDidChangeCodeLenses: destinationChanged.event,
      provideCodeLenses: (document) =>
        lenses(server, document, destinationFor(scratch.scopeOf(document))?.address),
    }),
  );
}
