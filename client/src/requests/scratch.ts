import { createHash } from "node:crypto";
import * as vscode from "vscode";
import type { TryParams } from "../../../shared/src/protocol";
import { groupOf } from "../panes/layout";

const { window, workspace } = vscode;
const SAVE_AFTER_MS = 300;
const HEADING =
  "// A scratch request, which lasts while its tab is open. Use Save As to keep it.\n";

/**
 * The documents that Try opens. They are files in the extension's storage that save themselves, since an
 * untitled document would ask to be saved whenever it is closed.
 */
export class ScratchRequests implements vscode.Disposable {
  readonly #folder: vscode.Uri;
  /** The domain file that each document was opened from, whose settings apply to the document. */
  readonly #origins = new Map<string, vscode.Uri>();
  readonly #saves = new Map<vscode.TextDocument, NodeJS.Timeout>();
  readonly #subscription = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length === 0 || !this.#holds(document)) return;
    clearTimeout(this.#saves.get(document));
    this.#saves.set(
      document,
      setTimeout(() => this.#save(document), SAVE_AFTER_MS),
    );
  });

  constructor(storage: vscode.Uri) {
    this.#folder = vscode.Uri.file(vscode.Uri.joinPath(storage, "try").fsPath);
  }

  #holds({ uri }: vscode.TextDocument): boolean {
    return uri.toString().startsWith(`${this.#folder.toString()}/`);
  }

  #save(document: vscode.TextDocument): void {
    this.#saves.delete(document);
    // `isDirty` is no guide: a save clears it even if the user typed while that save was under way.
    if (!document.isClosed) void document.save();
  }

  /** The URI whose `ashLens.server` settings apply to a request document. */
  scopeOf(document: vscode.TextDocument): vscode.Uri | undefined {
    if (!document.isUntitled && !this.#holds(document)) return document.uri;
    return this.#origins.get(document.uri.toString()) ?? workspace.workspaceFolders?.[0]?.uri;
  }

  /** A request that is still open is shown as the user left it. */
  async open({ uri: origin, side, action }: TryParams, example: string): Promise<void> {
    const place = createHash("sha256")
      .update(`${origin} ${side} ${action}`)
      .digest("hex")
      .slice(0, 8);
    const uri = vscode.Uri.joinPath(this.#folder, place, `${action.replace(/\W/g, "_")}.ashrpc`);
    this.#origins.set(uri.toString(), vscode.Uri.parse(origin));
    if (!groupOf(uri)) await workspace.fs.writeFile(uri, Buffer.from(HEADING + example));
    await window.showTextDocument(uri, { preview: false });
  }

  dispose(): void {
    for (const timer of this.#saves.values()) clearTimeout(timer);
    this.#subscription.dispose();
  }
}
