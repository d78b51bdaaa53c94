import type { Change, Fix } from "../../../shared/src/editing/change";
import { spanKey } from "../../../shared/src/elixir/span";
import type { Diagnostic } from "./diagnostics";

/** Equal for two changes that would write the same thing twice, such as the same option of one statement. */
function targetOf(change: Change): string {
  const { kind, at } = change;
  if (kind === "replace" || kind === "remove") return `${at.file}:${at.start}`;
  const added =
    "statement" in change ? change.statement : "section" in change ? change.section : change;
  const what =
    "name" in added ? added.name : "key" in added ? added.key : "item" in added ? added.item : "";
  return `${spanKey(at)} ${kind} ${what}`;
}

/**
 * Picks the fixes that can be applied in one edit: those of the first diagnostic's rule that touch
 * different things. `fixOf` gives a diagnostic's fix, if it has one.
 */
export function nextBatch(
  pending: Diagnostic[],
  limit: number,
  fixOf: (diagnostic: Diagnostic) => Fix | undefined,
): { diagnostic: Diagnostic; changes: Change[] }[] {
  const batch: { diagnostic: Diagnostic; changes: Change[] }[] = [];
  const targets = new Set<string>();
  const closedFiles = new Set<string>();
  for (const diagnostic of pending) {
    const { file, finding } = diagnostic;
    if (batch.length >= limit) break;
    const rule = batch[0]?.diagnostic.finding.code ?? finding.code;
    const changes = finding.code === rule && !closedFiles.has(file) && fixOf(diagnostic)?.changes;
    if (!changes) continue;
    // Of two declarations that clash, the fix of one mends both.
    const goesAlone =
      finding.related.length > 0 || changes.some(({ kind }) => kind === "create-file");
    if (goesAlone && batch.length === 0) return [{ diagnostic, changes }];
    // The rest of the file waits too, so that its entries are written in the order of its diagnostics.
    if (goesAlone || changes.some((change) => targets.has(targetOf(change)))) closedFiles.add(file);
    else {
      batch.push({ diagnostic, changes });
      for (const change of changes) targets.add(targetOf(change));
    }
  }
  return batch;
}
