import * as vscode from "vscode";
import {
  REQUEST_LANGUAGE,
  TRY_COMMAND,
  type RunParams,
  type TryParams,
} from "../../../shared/src/protocol";
import { fromPosition, toRange } from "../convert";
import type { Server } from "../server";
import { post, serverAddress } from "./own-server";
import { ResponsePane } from "./response-pane";

const { commands, window, workspace } = vscode;
const COMMANDS = { run: "ashLens.runRequest", validate: "ashLens.validateRequest" } as const;

async function openExample(server: Server, params: TryParams): Promise<void> {
  const content = await server.request("ashLens/try", params);
  if (content === null)
    return void window.showWarningMessage("That RPC action is no longer in the project.");
  await window.showTextDocument(
    await workspace.openTextDocument({ language: REQUEST_LANGUAGE, content }),
  );
}

async function respond(
  server: Server,
  document: vscode.TextDocument,
  params: RunParams,
): Promise<string | null> {
  const address = serverAddress(document);
  if (!address) return server.request("ashLens/run", params);
  const outgoing = await server.request("ashLens/outgoing", params);
  if (outgoing && "problem" in outgoing) return `// Nothing was sent. ${outgoing.problem}\n`;
  return outgoing && post(document, address + outgoing.path, outgoing.body);
}

/** The lenses say where a request will go, which only the client knows. */
async function lenses(server: Server, document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
  const ranges = await server.request("ashLens/requestRanges", { uri: document.uri.toString() });
  const address = serverAddress(document);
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

export function registerRequests(server: Server): vscode.Disposable {
  const pane = new ResponsePane();
  const destinationChanged = new vscode.EventEmitter<void>();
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
        const text = await respond(server, document, {
          uri: document.uri.toString(),
          position: fromPosition(at),
          purpose,
        });
        if (text !== null) await pane.show(text);
      },
    );
  return vscode.Disposable.from(
    pane,
    destinationChanged,
    sender("run"),
    sender("validate"),
    commands.registerCommand(TRY_COMMAND, (params: TryParams) => openExample(server, params)),
    commands.registerCommand("ashLens.resetStore", () =>
      server.request("ashLens/resetStore", null),
    ),
    workspace.onDidChangeConfiguration(() => destinationChanged.fire()),
    workspace.onDidGrantWorkspaceTrust(() => destinationChanged.fire()),
    vscode.languages.registerCodeLensProvider(REQUEST_LANGUAGE, {
      onDidChangeCodeLenses: destinationChanged.event,
      provideCodeLenses: (document) => lenses(server, document),
    }),
  );
}
