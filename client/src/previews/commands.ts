import * as vscode from "vscode";
import { PREVIEW_ALL_COMMAND, PREVIEWS, type Range } from "../../../shared/src/protocol";
import { toRange } from "../convert";
import type { Server } from "../server";
import { showPane } from "./layout";
import type { Pane, Source } from "./pane";
import { Panes, sourceIn } from "./panes";

const { commands, window } = vscode;

/** A lens names the module that it stands on. A menu passes a URI instead. */
type Lens = Source & { module?: Range };

const isLens = (from: unknown): from is Lens =>
  typeof from === "object" && from !== null && "position" in from;

/** A pane follows the cursor, so that goes to the lens's module, unless it is there already. */
async function enterModule({ uri, position, module }: Lens): Promise<vscode.TextEditor> {
  const editor =
    [window.activeTextEditor, ...window.visibleTextEditors].find(
      (one) => one?.document.uri.toString() === uri,
    ) ?? (await window.showTextDocument(vscode.Uri.parse(uri)));
  const name = new vscode.Position(position.line, position.character);
  if (!module || !toRange(module).contains(editor.selection.active))
    editor.selection = new vscode.Selection(name, name);
  // A click on a lens leaves the focus outside the text.
  return window.showTextDocument(editor.document, editor.viewColumn);
}

async function open(panes: Panes, chosen: Pane[], from: unknown): Promise<void> {
  panes.follow(sourceIn(isLens(from) ? await enterModule(from) : window.activeTextEditor), true);
  await panes.refresh(chosen);
  for (const pane of chosen) {
    await showPane(
      pane,
      panes.all.find((other) => other !== pane),
    );
  }
  for (const pane of panes.all) pane.opened();
}

/** Opens the preview beside the first resource or domain that is shown, where a setting asks for it. */
function previewOnStart(server: Server, panes: Panes): vscode.Disposable {
  let isWaiting = vscode.workspace.getConfiguration("ashLens").get("previewOnStart") === true;
  async function openIfPossible(): Promise<void> {
    const source = isWaiting && sourceIn(window.activeTextEditor);
    const [language] = (source && (await server.request("ashLens/previewLanguages", source))) || [];
    if (!language || !isWaiting) return;
    isWaiting = false;
    await open(
      panes,
      panes.all.filter((pane) => pane.language === language),
      undefined,
    );
  }
  const attempt = () => void openIfPossible().catch(() => undefined);
  return vscode.Disposable.from(
    server.on("ashLens/changed", attempt),
    window.onDidChangeActiveTextEditor(attempt),
  );
}

async function setScope(panes: Panes, scope: Pane["scope"]): Promise<void> {
  for (const pane of panes.all) pane.scope = scope;
  await commands.executeCommand("setContext", "ashLens.wholeClient", scope === "client");
  panes.follow(undefined, true);
  await (panes.all.some((pane) => pane.group)
    ? panes.refresh()
    : open(panes, panes.all.slice(0, 1), undefined));
}

export function registerPreviews(server: Server): vscode.Disposable {
  const panes = new Panes(server);
  return vscode.Disposable.from(
    panes,
    previewOnStart(server, panes),
    ...panes.all.map((pane) =>
      commands.registerCommand(PREVIEWS[pane.language].command, (from: unknown) =>
        open(panes, [pane], from),
      ),
    ),
    commands.registerCommand(PREVIEW_ALL_COMMAND, (from: unknown) => open(panes, panes.all, from)),
    commands.registerCommand("ashLens.previewWholeClient", () => setScope(panes, "client")),
    commands.registerCommand("ashLens.previewCurrentModule", () => setScope(panes, "module")),
  );
}
