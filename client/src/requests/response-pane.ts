import * as vscode from "vscode";
import { toLinkTarget } from "../convert";
import { PaneDocuments } from "../panes/documents";
import { columnFor } from "../panes/layout";
import type { Server } from "../server";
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
    languages.registerDocumentLinkProvider(
      { scheme: URI.scheme },
      { provideDocumentLinks: (document) => this.#links(document) },
    ),
  );

  constructor(private readonly server: Server) {}

  /** Links the place at the end of a comment on a policy or a check, such as `lib/post.ex:12`. */
  async #links(document: vscode.TextDocument): Promise<vscode.DocumentLink[]> {
    const places = await this.server.request("ashLens/replyPlaces", null).catch(() => null);
    return document
      .getText()
      .split("\n")
      .flatMap((line, index) => {
        const place =
          line.startsWith("//") && places?.find(({ text }) => line.endsWith(` ${text}`));
        if (!place) return [];
        const range = new vscode.Range(index, line.length - place.text.length, index, line.length);
        return new vscode.DocumentLink(range, toLinkTarget(place.location));
      });
  }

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
