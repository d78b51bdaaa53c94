import { groupBy } from "../../../../shared/src/collections";
import type { Workspace } from "../../workspace/workspace";
import type { BaselineEntry } from "./baseline-file";
import type { Reported } from "./reported";

const MAX_QUOTED = 120;

/** Collapses whitespace, so that an entry survives a change of indentation or line endings. */
const quoted = (source: string) => source.trim().replace(/\s+/g, " ").slice(0, MAX_QUOTED);

/** The nearest line above that is indented less. This works for Elixir and for scripts alike. */
function enclosingLine(text: string, lineIndex: number): string {
  const lines = text.split("\n", lineIndex + 1);
  const indentOf = (line: string) => line.search(/\S/);
  const own = indentOf(lines.pop() ?? "");
  const isCode = (line: string) => /^\s*[^\s#/]/.test(line);
  return lines.findLast((line) => isCode(line) && indentOf(line) < own) ?? "";
}

export function entryFor(
  { positions }: Workspace,
  { file, range, finding }: Reported,
): BaselineEntry {
  const lines = positions.lines(file);
  const [firstLine = ""] = lines.getText(range).split("\n", 1);
  return {
    file,
    code: finding.code,
    within: quoted(enclosingLine(lines.getText(), range.start.line)),
    subject: quoted(firstLine),
    message: finding.message,
  };
}

/**
 * Maps the index of each finding to the entry that accepts it. An entry accepts one finding at most. Exact
 * matches go first, so that of two similar findings the new one is reported.
 */
export function matchEntries(
  found: BaselineEntry[],
  entries: BaselineEntry[],
  isGone: (file: string) => boolean,
): Map<number, BaselineEntry> {
  const matches = new Map<number, BaselineEntry>();
  const unmatched = new Set(entries);

  function matchBy(fields: (keyof BaselineEntry)[], candidates = [...unmatched]): void {
    const keyOf = (entry: BaselineEntry) => JSON.stringify(fields.map((field) => entry[field]));
    const byKey = groupBy(candidates, keyOf);
    for (const [index, finding] of found.entries()) {
      const entry = matches.has(index) ? undefined : byKey.get(keyOf(finding))?.pop();
      if (!entry) continue;
      matches.set(index, entry);
      unmatched.delete(entry);
    }
  }

  matchBy(["file", "code", "within", "subject", "message"]);
  // The message was reworded, as after an update of Ash Lens.
  matchBy(["file", "code", "within", "subject"]);
  // The code was moved within its file, or the line that opens its block was edited.
  matchBy(["file", "code", "subject", "message"]);
  // The file was moved.
  matchBy(
    ["code", "within", "subject", "message"],
    [...unmatched].filter(({ file }) => isGone(file)),
  );
  return matches;
}
