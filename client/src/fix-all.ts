import * as vscode from "vscode";

export function registerFixAll(): vscode.Disposable {
  return vscode.commands.registerCommand("ashLens.fixAll", () =>
    vscode.commands.executeCommand("editor.action.codeAction", {
      kind: "source.fixAll.ashLens",
      apply: "first",
    }),
  );
}
