import { posix } from "node:path";
import * as vscode from "vscode";
import type { ExplanationText, Topic } from "../../../shared/src/protocol";
import { toLocation, toRange } from "../convert";
import { PaneDocuments } from "../panes/documents";
import { groupOf, showPane } from "../panes/layout";
import { Remembered } from "../panes/remembered";
import { onCursorMoved, type SourceCursor } from "../panes/source-cursor";
import { Turns } from "../panes/turns";
import type { Server } from "../server";

const { languages, window } = vscode;
const URI = vscode.Uri.from({ scheme: "ash-lens-explanation", path: "/Explanation (Ash Lens).md" });

const plain = (text: string): ExplanationText => ({ text: `${text}\n`, links: [] });
const heading = ({ text }: ExplanationText) => text.split("\n", 1)[0];

/** A read-only Markdown document that explains one action, resource or domain, and follows edits. */
export class ExplanationPane implements vscode.Disposable {
  #shown = plain("Reading the project…");
  /** A move of the cursor that the topic has not followed yet. */
  #cursor: SourceCursor | undefined;
  readonly #topic: Remembered<Topic | undefined>;
  readonly #turns = new Turns();
  readonly #documents = new PaneDocuments(URI.scheme, () => this.#shown.text);
  readonly #linksChanged = new vscode.EventEmitter<void>();
  readonly #subscription: vscode.Disposable;

  constructor(
    private readonly server: Server,
    memory: vscode.Memento,
  ) {
    this.#topic = new Remembered<Topic | undefined>(memory, "explanation.topic", undefined);
    const selector = { scheme: URI.scheme };
    this.#subscription = vscode.Disposable.from(
      this.#documents,
      this.#linksChanged,
      server.on("ashLens/changed", () => this.#refreshIfOpen()),
      onCursorMoved((source) => this.#refreshIfOpen(source)),
      languages.registerDefinitionProvider(selector, {
        provideDefinition: (_, position) => this.#definition(position),
      }),
      languages.registerInlayHintsProvider(selector, {
        onDidChangeInlayHints: this.#linksChanged.event,
        provideInlayHints: (document) => this.#places(document),
      }),
    );
  }

  async open(topic: Topic): Promise<void> {
    [this.#topic.value, this.#cursor] = [topic, undefined];
    await this.#turns.take(() => this.#update());
    await showPane(URI);
  }

  #refreshIfOpen(cursor?: SourceCursor): void {
    if (!groupOf(URI)) return;
    this.#cursor = cursor ?? this.#cursor;
    void this.#turns.take(() => this.#update());
  }

  async #update(): Promise<void> {
    const [cursor, shown] = [this.#cursor, this.#topic.value];
    this.#cursor = undefined;
    const followed = cursor && (await this.server.request("ashLens/topicAt", { shown, cursor }));
    // A lens may have chosen another topic meanwhile.
    if (followed && this.#topic.value === shown) this.#topic.value = followed;
    const topic = this.#topic.value;
    const before = this.#shown;
    this.#shown = topic
      ? ((await this.server.request("ashLens/explain", topic)) ??
        plain("The explanation failed. The Ash Lens log says why."))
      : plain("Put the cursor in an action, and its explanation appears here.");
    if (this.#shown.text !== before.text) this.#documents.refreshUntilShown(URI);
    this.#linksChanged.fire();
    if (heading(this.#shown) !== heading(before))
      window.visibleTextEditors
        .find(({ document }) => document.uri.scheme === URI.scheme)
        ?.revealRange(new vscode.Range(0, 0, 0, 0));
  }

  #definition(position: vscode.Position): vscode.LocationLink[] {
    const link = this.#shown.links.find(({ range }) => toRange(range).contains(position));
    if (!link) return [];
    const { uri, range } = toLocation(link.target);
    return [{ originSelectionRange: toRange(link.range), targetUri: uri, targetRange: range }];
  }

  /** Shows each line's source place as an inlay hint, so that the text stays the same when source lines move. */
  #places(document: vscode.TextDocument): vscode.InlayHint[] {
    if (document.getText() !== this.#shown.text) return [];
    const wholeLines = new Map(this.#shown.links.map((link) => [link.range.end.line, link]));
    return [...wholeLines.values()].map(({ range, target }) => {
      const location = toLocation(target);
      // A line in the same file as the title shows only its line number.
      const isAtHome = range.end.line > 0 && target.uri === this.#shown.links[0]?.target.uri;
      const label = new vscode.InlayHintLabelPart(
        `${isAtHome ? "" : posix.basename(location.uri.path)}:${location.range.start.line + 1}`,
      );
      label.location = location;
      return Object.assign(new vscode.InlayHint(toRange(range).end, [label]), {
        paddingLeft: true,
      });
    });
  }

  dispose(): void {
    this.#subscription.dispose();
  }
}
