import * as vscode from "vscode";
import type { Preview, PreviewLanguage } from "../../../shared/src/protocol";
import { toRange } from "../convert";
import { groupOf } from "../panes/layout";
import { Remembered } from "../panes/remembered";
import type { SourceCursor } from "../panes/source-cursor";
import { Turns } from "../panes/turns";

export const SCHEME = "ash-lens";

const EMPTY: Preview = {
  text: "// Open an Ash resource or domain, and its client appears here.\n",
  highlights: [],
};

/** What a restored pane shows until the server has answered. */
export const LOADING: Preview = { text: "// Reading the project…\n", highlights: [] };

const heading = (text: string) => text.split("\n", 1)[0];

/** One language's preview: a read-only document, whose name selects its grammar. */
export class Pane {
  readonly uri: vscode.Uri;
  readonly #source: Remembered<SourceCursor | undefined>;
  preview = LOADING;
  /** Set when the cursor moved, as opposed to when text was typed, which must not scroll the pane. */
  wantsReveal = false;
  /** Set when the pane shows another module, where the old scroll position means nothing. */
  #startsOver = false;
  readonly #turns = new Turns();

  constructor(
    public language: PreviewLanguage,
    readonly name: string,
    private readonly highlight: vscode.TextEditorDecorationType,
    memory: vscode.Memento,
  ) {
    this.#source = new Remembered<SourceCursor | undefined>(
      memory,
      `preview.source.${name}`,
      undefined,
    );
    this.uri = vscode.Uri.from({ scheme: SCHEME, path: `/${name} (Ash Lens)` });
  }

  is(uri: vscode.Uri | undefined): boolean {
    return uri?.scheme === SCHEME && uri.path === this.uri.path;
  }

  /** The last place that had a preview, in this window or before it was reloaded. */
  get source(): SourceCursor | undefined {
    return this.#source.value;
  }

  get group(): vscode.TabGroup | undefined {
    return groupOf(this.uri);
  }

  /** Each pane has its own queue, so that a slow generator delays no other pane. */
  inTurn(update: () => Promise<void>): Promise<void> {
    return this.#turns.take(update);
  }

  /** A pane that our own grammars do not cover gets the language of its generator, if that is installed. */
  async colour(document: vscode.TextDocument): Promise<void> {
    if (
      document.languageId === "plaintext" &&
      (await vscode.languages.getLanguages()).includes(this.language)
    )
      await vscode.languages.setTextDocumentLanguage(document, this.language);
  }

  /** Stores a source's preview, or the placeholder if no source has one. Returns whether the text changed. */
  receive(source?: SourceCursor, preview = EMPTY): boolean {
    const before = this.preview.text;
    this.#startsOver ||= heading(preview.text) !== heading(before);
    this.#source.value = source;
    this.preview = preview;
    return preview.text !== before;
  }

  /** A pane that has just been shown has a scroll position that the user did not choose. */
  opened(): void {
    this.#startsOver = true;
    this.decorate();
  }

  /** Does nothing until the editor has caught up with the text that the highlights belong to. */
  decorate(): void {
    const ranges = this.preview.highlights.map(toRange);
    for (const editor of vscode.window.visibleTextEditors) {
      if (!this.is(editor.document.uri) || editor.document.getText() !== this.preview.text)
        continue;
      editor.setDecorations(this.highlight, ranges);
      if (this.wantsReveal || this.#startsOver) this.#reveal(editor, ranges);
      this.wantsReveal = this.#startsOver = false;
    }
  }

  #reveal(editor: vscode.TextEditor, highlights: vscode.Range[]): void {
    const { reveal = this.#startsOver ? { line: 0, character: 0 } : undefined } = this.preview;
    if (!reveal) return;
    const target = toRange({ start: reveal, end: reveal });
    // A name may have several highlights, and any that is in view will do.
    const own = highlights.find(({ start }) => start.isEqual(target.start));
    const isInView = ({ start }: vscode.Range) =>
      editor.visibleRanges.some((visible) => visible.contains(start));
    if (!this.#startsOver && (own ? highlights : [target]).some(isInView)) return;
    const { AtTop, InCenter } = vscode.TextEditorRevealType;
    editor.revealRange(target, own && !own.isSingleLine ? AtTop : InCenter);
  }
}
