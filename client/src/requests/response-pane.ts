import * as vscode from "vscode";
import { PaneDocuments } from "../panes/documents";
import { columnFor } from "../panes/layout";
import { Exchanges } from "./exchanges";

const { commands, languages, window, workspace } = vscode;
const URI = vscode.Uri.from({ scheme: "ash-lens-response", path: "/Response (Ash Lens)" });
const CANCEL = "ashLens.cancelRequest";

/** Shows the latest request's state or reply, as a read-only document. A reply is never stored. */
export class ResponsePane implements vscode.Disposable {
  readonly exchanges = new Exchanges(() => this.#refresh());
  readonly #documents = new PaneDocuments(URI.scheme, () => this.exchanges.text);
  readonly #lensesChanged = new vscode.EventEmitter<void>();
  readonly #subscription = vscode.Disposable.from(
    this.#documents,
    this.#lensesChanged,
    commands.registerCommand(CANCEL, () => this.exchanges.cancel()),
    // An edit makes VS Code drop a pending request for lenses, and only a focused editor asks again.
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme === URI.scheme) this.#lensesChanged.fire();
    }),
    languages.registerCodeLensProvider(
      { scheme: URI.scheme },
      { onDidChangeCodeLenses: this.#lensesChanged.event, provideCodeLenses: () => this.#lenses() },
    ),
  );

  #lenses(): vscode.CodeLens[] {
    const cancel = { title: "Cancel", command: CANCEL };
    return this.exchanges.isWaiting
      ? [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), cancel)]
      : [];
  }

  #refresh(): void {
    this.#documents.refresh(URI);
    void commands.executeCommand("setContext", "ashLens.requestWaits", this.exchanges.isWaiting);
  }

  /** Brings the pane into view, scrolled to the heading that names the request. */
  async reveal(): Promise<void> {
    await window.showTextDocument(URI, {
      viewColumn: columnFor(URI),
      selection: new vscode.Range(0, 0, 0, 0),
      preview: false,
      preserveFocus: true,
    });
  }

  dispose(): void {
    this.#subscription.dispose();
  }
}
