import type { TextDocument } from "vscode-languageserver-textdocument";
import { isPresent, uniqueBy } from "../../../shared/src/collections";
import type { Span } from "../../../shared/src/elixir/span";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";

/** Keeps one of the places that start at the same position, and only its file and range. */
export function distinctPlaces(places: (FileRange | undefined)[]): FileRange[] {
  return uniqueBy(
    places.filter(isPresent).map(({ file, range }) => ({ file, range })),
    ({ file, range }) => `${file}:${range.start.line}:${range.start.character}`,
  );
}

/** The text of a line, with its line break. */
export function textOfLine(lines: TextDocument, line: number): string {
  return lines.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } });
}

/** The start of a span. Unlike `locate`, this works while an edit inside the span keeps the file from parsing. */
export function startOf({ positions }: Workspace, at: Span): FileRange {
  const start = { ...at, end: at.start };
  return positions.locate(start) ?? { file: at.file, range: positions.around(start) };
}
