import type { Change, Fix } from "../../../shared/src/editing/change";
import { spanKey } from "../../../shared/src/elixir/span";
import type { Diagnostic } from "./diagnostics";

/** A key that two changes share if they would write the same thing, such as one option of one statement. */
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
 * Picks the fixes to apply in one edit. They all belong to the rule of the first fixable diagnostic, and no
 * two have the same target.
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
    // When two declarations clash, fixing one clears both diagnostics.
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
