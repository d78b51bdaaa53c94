import * as vscode from "vscode";

const URI = vscode.Uri.from({ scheme: "ash-lens-response", path: "/Response (Ash Lens)" });

/** The last response, as a read-only document. */
export class ResponsePane implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  #text = "// Run a request, and its response appears here.\n";
  readonly #provider = vscode.workspace.registerTextDocumentContentProvider(URI.scheme, {
    onDidChange: this.#changed.event,
    provideTextDocumentContent: () => this.#text,
  });

  async show(text: string): Promise<void> {
    this.#text = text;
    this.#changed.fire(URI);
    const shown = vscode.window.visibleTextEditors.find(
      ({ document }) => document.uri.scheme === URI.scheme,
    );
    const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(URI, { viewColumn, preview: false, preserveFocus: true });
  }

  dispose(): void {
    this.#provider.dispose();
    this.#changed.dispose();
  }
}
