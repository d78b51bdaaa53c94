import { uniqueBy } from "../collections";
import type { Parse } from "../elixir/parser";
import type { Span } from "../elixir/span";
import { childrenOf, extentOf, type Node } from "../elixir/syntax";

interface TextReplacement {
  start: number;
  end: number;
  inserted: string;
}

/** A file being edited. It follows offsets through the edits, and parses again on demand. */
export class SourceText {
  readonly #edits: { start: number; end: number; length: number }[] = [];
  readonly #newline: string;
  /** The current spans of the new text that `reflow` has not laid out yet. */
  readonly written: (() => Pick<Span, "start" | "end">)[] = [];
  #body: Node[] | undefined;
  #pending: TextReplacement[] | undefined;

  constructor(
    private readonly file: string,
    public text: string,
    private readonly parse: Parse,
    readonly lineLength: number,
  ) {
    this.#newline = /\r?\n/.exec(text)?.[0] ?? "\n";
  }

  /** Converts the line breaks of `text` to those of the file. */
  #withOwnLineBreaks(text: string): string {
    return text.replace(/\r?\n/g, this.#newline);
  }

  replace(start: number, end: number, text: string): void {
    const replacement = { start, end, inserted: this.#withOwnLineBreaks(text) };
    if (this.#pending) this.#pending.push(replacement);
    else this.#apply([replacement]);
  }

  /**
   * Holds back the replacements of `edit` until it returns, so that they all work from one parse.
   * They must not overlap, and a repeated replacement counts once. Returns whether there were any.
   */
  together(edit: () => void): boolean {
    const pending: TextReplacement[] = (this.#pending = []);
    edit();
    this.#pending = undefined;
    const distinct = uniqueBy(pending, ({ start, end, inserted }) => `${start} ${end} ${inserted}`);
    if (distinct.length > 0) this.#apply(distinct.sort((a, b) => a.start - b.start));
    return distinct.length > 0;
  }

  #apply(inOrder: TextReplacement[]): void {
    let [text, copied] = ["", 0];
    for (const { start, end, inserted } of inOrder) {
      text += this.text.slice(copied, start) + inserted;
      copied = Math.max(copied, end);
    }
    this.text = text + this.text.slice(copied);
    for (const { start, end, inserted } of inOrder.toReversed())
      this.#edits.push({ start, end, length: inserted.length });
    this.#body = undefined;
  }

  insert(offset: number, text: string): void {
    this.replace(offset, offset, text);
  }

  /** Like `replace`, and also notes the new text for `reflow` to lay out. */
  write(start: number, end: number, text: string): void {
    const after = this.track(end);
    const { length } = this.#withOwnLineBreaks(text.trimStart());
    this.replace(start, end, text);
    this.written.push(() => ({ start: after() - length, end: after() }));
  }

  /** Returns a function that gives the offset of the same character after later edits. */
  track(offset: number): () => number {
    let [at, followed] = [offset, this.#edits.length];
    return () => {
      for (const { start, end, length } of this.#edits.slice(followed))
        at = at >= end ? at + length - (end - start) : Math.min(at, start);
      followed = this.#edits.length;
      return at;
    };
  }

  get body(): Node[] {
    return (this.#body ??= this.parse(this.file, this.text).body);
  }

  /** The nodes that hold a character, outermost first. */
  pathTo(offset: number): Node[] {
    const path: Node[] = [];
    for (let nodes = this.body; ;) {
      const node = nodes.find((candidate) => {
        const { start, end } = extentOf(candidate);
        return start <= offset && offset < end;
      });
      if (!node) return path;
      path.push(node);
      nodes = childrenOf(node);
    }
  }

  slice({ start, end }: Pick<Span, "start" | "end">): string {
    return this.text.slice(start, end);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  /** The offset of the line break that ends the line, or of the end of the file. */
  lineEnd(offset: number): number {
    const next = this.text.indexOf("\n", offset);
    return next < 0 ? this.text.length : this.text[next - 1] === "\r" ? next - 1 : next;
  }

  nextLineStart(offset: number): number {
    const next = this.text.indexOf("\n", offset);
    return next < 0 ? this.text.length : next + 1;
  }

  lineAt(offset: number): string {
    return this.text.slice(this.lineStart(offset), this.lineEnd(offset));
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.lineAt(offset))?.[0] ?? "";
  }

  /** White space that reaches the column of `offset`. */
  alignedWith(offset: number): string {
    return this.text.slice(this.lineStart(offset), offset).replace(/[^\t]/gu, " ");
  }

  leadsLine(offset: number): boolean {
    return this.text.slice(this.lineStart(offset), offset).trim() === "";
  }

  isMultiLine(span: Pick<Span, "start" | "end">): boolean {
    return this.slice(span).includes("\n");
  }

  commentsIn(span: Pick<Span, "start" | "end">): string[] {
    const inString = (offset: number) =>
      ["string", "interpolation", "atom"].includes(this.pathTo(offset).at(-1)?.kind ?? "");
    const comments: string[] = [];
    for (
      let at = this.text.indexOf("#", span.start);
      at >= 0 && at < span.end;
      at = this.text.indexOf("#", at + 1)
    )
      if (!inString(at)) comments.push(this.text.slice(at, (at = this.lineEnd(at))));
    return comments;
  }
}
