import * as vscode from "vscode";
import {
  BOTH,
  PREVIEW_BOTH_COMMAND,
  PREVIEW_COMMAND,
  previewCommandOf,
  type Range,
} from "../../../shared/src/protocol";
import { toRange } from "../convert";
import { showPane } from "../panes/layout";
import { sourceIn, type SourceCursor } from "../panes/source-cursor";
import type { Server } from "../server";
import type { Pane } from "./pane";
import { Panes, type PreviewScope } from "./panes";

const { commands, window } = vscode;

/** A lens names the module that it stands on. A menu passes a URI instead. */
type Lens = SourceCursor & { module?: Range };

const isLens = (from: unknown): from is Lens =>
  typeof from === "object" && from !== null && "position" in from;

/** Moves the cursor into the lens's module, unless it is there already, because a pane follows the cursor. */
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
  void panes.refresh();
  await panes.refresh(chosen);
  for (const pane of chosen)
    await showPane(pane.uri, panes.all.findLast((other) => other !== pane && other.group)?.group);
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
      (await panes.offered()).filter((pane) => pane.language === language),
      undefined,
    );
  }
  const attempt = () => void openIfPossible().catch(() => undefined);
  return vscode.Disposable.from(
    server.on("ashLens/changed", attempt),
    window.onDidChangeActiveTextEditor(attempt),
  );
}

async function setScope(panes: Panes, scope: PreviewScope): Promise<void> {
  await panes.setScope(scope);
  panes.follow(undefined, true);
  await (panes.all.some((pane) => pane.group)
    ? panes.refresh()
    : open(panes, panes.all.slice(0, 1), undefined));
}

/** Opens the language that a lens or the explorer names, or else the one that the user picks. */
async function openChosen(panes: Panes, from: unknown): Promise<void> {
  const offered = await panes.offered();
  const language = typeof from === "object" && from !== null && "language" in from && from.language;
  const pane =
    offered.find((one) => one.language === language) ??
    (
      await window.showQuickPick(
        offered.map((one) => ({ label: one.name, one })),
        { placeHolder: "The language to preview" },
      )
    )?.one;
  if (pane) await open(panes, [pane], from);
}

/** `declared` lists the commands in package.json. A command such as `ashLens.previewSwift` opens that pane. */
export function registerPreviews(
  server: Server,
  memory: vscode.Memento,
  declared: string[],
): vscode.Disposable {
  const panes = new Panes(server, memory);
  const handlers: Record<string, (from: unknown) => Promise<void>> = {
    [PREVIEW_COMMAND]: (from) => openChosen(panes, from),
    [PREVIEW_BOTH_COMMAND]: (from) => open(panes, panes.all.slice(0, BOTH.length), from),
    "ashLens.previewWholeClient": () => setScope(panes, "client"),
    "ashLens.previewCurrentModule": () => setScope(panes, "module"),
  };
  for (const command of declared.filter((one) => one.startsWith(previewCommandOf(""))))
    handlers[command] ??= async (from) =>
      open(
        panes,
        (await panes.offered()).filter(({ name }) => previewCommandOf(name) === command),
        from,
      );
  return vscode.Disposable.from(
    panes,
    previewOnStart(server, panes),
    ...Object.entries(handlers).map(([command, handle]) =>
      commands.registerCommand(command, handle),
    ),
  );
}
