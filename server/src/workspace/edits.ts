import { diffLines, diffWordsWithSpace, type ChangeObject } from "diff";
import type { Range } from "../../../shared/src/protocol";
import { linesOf, rangeIn } from "./positions";

interface TextChange {
  start: number;
  end: number;
  newText: string;
}

function changesOf(parts: ChangeObject<string>[], from: number): TextChange[] {
  const found: TextChange[] = [];
  let offset = from;
  for (const { value, added, removed } of parts) {
    const end = added ? offset : offset + value.length;
    const last = found.at(-1);
    if (last?.end === offset && (added || removed))
      Object.assign(last, { end, newText: last.newText + (added ? value : "") });
    else if (added || removed) found.push({ start: offset, end, newText: added ? value : "" });
    offset = end;
  }
  return found;
}

/**
 * The cost of a diff grows with the square of the changes, so blocks with equal line counts are
 * compared line by line.
 */
function wordEdits(before: string, after: string, from: number): TextChange[] {
  const [old, now] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  if (old.length !== now.length) return changesOf(diffWordsWithSpace(before, after), from);
  let offset = from;
  return old.flatMap((line, index) => {
    const found = changesOf(diffWordsWithSpace(line, now[index] ?? ""), offset);
    offset += line.length;
    return found;
  });
}

/** Small edits that turn one text into another, so that cursors and folds stay where they are. */
export function editsBetween(before: string, after: string): { range: Range; newText: string }[] {
  const lines = linesOf(before);
  return changesOf(diffLines(before, after), 0)
    .flatMap(({ start, end, newText }) => wordEdits(before.slice(start, end), newText, start))
    .map(({ newText, ...span }) => ({ range: rangeIn(lines, span), newText }));
}
