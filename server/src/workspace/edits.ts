import { diffLines, diffWordsWithSpace, type ChangeObject } from "diff";
import type { Range } from "../../../shared/src/protocol";
import { linesOf, rangeIn } from "./positions";

interface Replacement {
  start: number;
  end: number;
  newText: string;
}

function replacements(parts: ChangeObject<string>[], from: number): Replacement[] {
  const found: Replacement[] = [];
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

/** A diff takes the square of the number of changes, so a block that keeps its lines is compared line by line. */
function wordEdits(before: string, after: string, from: number): Replacement[] {
  const [old, now] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  if (old.length !== now.length) return replacements(diffWordsWithSpace(before, after), from);
  let offset = from;
  return old.flatMap((line, index) => {
    const found = replacements(diffWordsWithSpace(line, now[index] ?? ""), offset);
    offset += line.length;
    return found;
  });
}

/** Small edits that turn one text into another, so that cursors and folds stay where they are. */
export function editsBetween(before: string, after: string): { range: Range; newText: string }[] {
  const lines = linesOf(before);
  return replacements(diffLines(before, after), 0)
    .flatMap(({ start, end, newText }) => wordEdits(before.slice(start, end), newText, start))
    .map(({ newText, ...span }) => ({ range: rangeIn(lines, span), newText }));
}
