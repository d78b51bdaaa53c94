import { TextDocument } from "vscode-languageserver-textdocument";
import { difference } from "../../../shared/src/elixir/reparse";
import type { Span } from "../../../shared/src/elixir/span";
import { queryBy } from "../../../shared/src/memo";
import type { Position, Range } from "../../../shared/src/protocol";
import type { Files } from "./files";

export interface FileRange {
  file: string;
  range: Range;
}

export function linesOf(text: string): TextDocument {
  return TextDocument.create("", "", 0, text);
}

export function rangeIn(lines: TextDocument, { start, end }: Pick<Span, "start" | "end">): Range {
  return { start: lines.positionAt(start), end: lines.positionAt(end) };
}

const isBefore = (a: Position, b: Position) =>
  a.line < b.line || (a.line === b.line && a.character < b.character);

export function overlaps(a: Range, b: Range, orTouches = true): boolean {
  if (orTouches) return !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
  return isBefore(b.start, a.end) && isBefore(a.start, b.end);
}

export function covers(range: Range, position: Position): boolean {
  return overlaps(range, { start: position, end: position });
}

/**
 * Converts between the model's offsets and positions in the present text. The two differ while a file
 * does not parse.
 */
export class Positions {
  constructor(private readonly files: Files) {}

  readonly lines = queryBy((file) => linesOf(this.files.text(file) ?? ""));

  readonly #drift = queryBy((file) => {
    if (!this.files.staleBecause(file)) return undefined;
    return difference(this.files.summary(file)?.text ?? "", this.files.text(file) ?? "");
  });

  /** The present range of a span of the model. A span whose text has been edited since has none. */
  locate({ file, start, end }: Span): FileRange | undefined {
    const drift = this.#drift(file);
    if (drift && end > drift.start && start < drift.oldEnd) return undefined;
    const shift = drift && start >= drift.oldEnd ? drift.newEnd - drift.oldEnd : 0;
    return { file, range: rangeIn(this.lines(file), { start: start + shift, end: end + shift }) };
  }

  /** Like `locate`, but a span around the edit, such as a whole module, grows to include the edit. */
  around({ file, start, end }: Span): Range {
    const drift = this.#drift(file) ?? { start: Infinity, oldEnd: 0, newEnd: 0 };
    const now = {
      start: Math.min(start, drift.start),
      end: Math.max(end, drift.oldEnd) + drift.newEnd - drift.oldEnd,
    };
    return rangeIn(this.lines(file), now);
  }

  /** The model's offset for a position. A position inside the edited text maps to the start of the edit. */
  offsetOf(file: string, position: Position): number {
    const offset = this.lines(file).offsetAt(position);
    const drift = this.#drift(file);
    if (!drift || offset <= drift.start) return offset;
    return offset < drift.newEnd ? drift.start : offset - drift.newEnd + drift.oldEnd;
  }
}
