import * as vscode from "vscode";
import { PREVIEW_COMMANDS } from "../../../shared/src/protocol";
import type { Server } from "../server";
import type { Pane, Source } from "./pane";
import { Panes, sourceIn } from "./panes";

const { commands, window } = vscode;

/** The first pane opens beside the editor, and the second below the first. */
async function show(pane: Pane, other: Pane | undefined): Promise<void> {
  const options = { preview: false, viewColumn: pane.group?.viewColumn };
  if (!pane.group && other?.group) {
    await window.showTextDocument(other.uri, {
      preview: false,
      viewColumn: other.group.viewColumn,
    });
    await commands.executeCommand("workbench.action.newGroupBelow");
    options.viewColumn = vscode.ViewColumn.Active;
  }
  await window.showTextDocument(pane.uri, {
    ...options,
    viewColumn: options.viewColumn ?? vscode.ViewColumn.Beside,
  });
  // In a locked group, going to a definition opens the Elixir file beside the pane, not over it.
  if (pane.group?.tabs.length === 1)
    await commands.executeCommand("workbench.action.lockEditorGroup");
}

async function open(panes: Panes, chosen: Pane[], from: unknown): Promise<void> {
  const editor = window.activeTextEditor;
  // A lens names the module that it stands on. A menu passes a URI instead.
  const lens =
    typeof from === "object" && from !== null && "position" in from ? (from as Source) : undefined;
  panes.follow(lens ?? sourceIn(editor), true);
  await panes.refresh(chosen);
  for (const pane of chosen)
    await show(
      pane,
      panes.all.find((other) => other !== pane),
    );
  if (!editor) return;
  const cursor = lens && new vscode.Position(lens.position.line, lens.position.character);
  await window.showTextDocument(editor.document, {
    viewColumn: editor.viewColumn,
    selection: cursor && new vscode.Range(cursor, cursor),
  });
}

async function setScope(panes: Panes, scope: Pane["scope"]): Promise<void> {
  for (const pane of panes.all) pane.scope = scope;
  await commands.executeCommand("setContext", "ashLens.wholeClient", scope === "client");
  panes.follow(undefined, true);
  await (panes.all.some((pane) => pane.group)
    ? panes.refresh()
    : open(panes, [panes.typescript], undefined));
}

export function registerPreviews(server: Server): vscode.Disposable {
  const panes = new Panes(server);
  return vscode.Disposable.from(
    panes,
    commands.registerCommand(PREVIEW_COMMANDS.typescript, (from: unknown) =>
      open(panes, [panes.typescript], from),
    ),
    commands.registerCommand(PREVIEW_COMMANDS.kotlin, (from: unknown) =>
      open(panes, [panes.kotlin], from),
    ),
    commands.registerCommand(PREVIEW_COMMANDS.both, (from: unknown) =>
      open(panes, panes.all, from),
    ),
    commands.registerCommand("ashLens.previewWholeClient", () => setScope(panes, "client")),
    commands.registerCommand("ashLens.previewCurrentModule", () => setScope(panes, "module")),
  );
}
