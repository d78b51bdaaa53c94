import * as vscode from "vscode";
import type { Position } from "../../../shared/src/protocol";
import { fromPosition } from "../convert";
import { isElixirFile } from "../server";

const { window } = vscode;

/** The Elixir file that a pane follows, and the cursor in it. */
export interface SourceCursor {
  uri: string;
  position: Position;
}

export function sourceIn(editor: vscode.TextEditor | undefined): SourceCursor | undefined {
  if (!editor || !isElixirFile(editor.document)) return undefined;
  return { uri: editor.document.uri.toString(), position: fromPosition(editor.selection.active) };
}

/** Reports each move of the cursor in an Elixir editor, and whether typing caused the move. */
export function onCursorMoved(
  handle: (source: SourceCursor, wasTyped: boolean) => void,
): vscode.Disposable {
  let last: { uri: string; version: number } | undefined;
  function report(editor: vscode.TextEditor | undefined): void {
    const source = sourceIn(editor);
    if (!editor || !source) return;
    const { version } = editor.document;
    const wasTyped = source.uri === last?.uri && version !== last.version;
    last = { uri: source.uri, version };
    handle(source, wasTyped);
  }
  return vscode.Disposable.from(
    window.onDidChangeActiveTextEditor(report),
    window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor === window.activeTextEditor) report(textEditor);
    }),
  );
}
