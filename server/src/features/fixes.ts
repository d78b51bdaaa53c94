import { diffLines } from "diff";
import { applyChanges } from "../../../shared/src/editing/apply";
import type { Fix } from "../../../shared/src/editing/change";
import type { Project } from "../../../shared/src/model/project";
import type { Range } from "../../../shared/src/protocol";
import { silenceFix } from "../../../shared/src/rules/silencing";
import { linesOf, rangeIn } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import { diagnosticsOf, type Diagnostic } from "./diagnostics";

/** The new text of each file that changes. */
export type NewTexts = Map<string, string>;

export interface ReadyFix extends Pick<Fix, "title" | "preferred"> {
  texts: NewTexts;
}

const DEFAULT_LINE_LENGTH = 98;

function lineLengthOf({ sources }: Project): number {
  const configured = /^[^#\n]*\bline_length:\s*(\d+)/m.exec(
    sources.text(`${sources.root}/.formatter.exs`) ?? "",
  )?.[1];
  return configured ? Number(configured) : DEFAULT_LINE_LENGTH;
}

/** A fix is not offered for a file that does not parse, or if it would leave one that does not. */
function prepare(
  { files }: Workspace,
  project: Project,
  { title, preferred, changes }: Fix,
): ReadyFix | undefined {
  if (changes.some(({ at }) => files.staleBecause(at.file) ?? files.summary(at.file)?.problem))
    return undefined;
  const texts = applyChanges(changes, {
    parse: files.parse,
    textOf: (file) => files.text(file) ?? "",
    lineLength: lineLengthOf(project),
  });
  return [...texts].some(([file, text]) => files.parse(file, text).problem)
    ? undefined
    : { title, preferred, texts };
}

export function fixesFor(workspace: Workspace, { finding, project }: Diagnostic): ReadyFix[] {
  return finding.fixes().flatMap((fix) => prepare(workspace, project, fix) ?? []);
}

export function silencingFor(
  workspace: Workspace,
  { finding, project }: Diagnostic,
): ReadyFix | undefined {
  const fix = silenceFix(project, finding);
  return fix && prepare(workspace, project, fix);
}

const MAX_FIXES = 5000;

/**
 * Applies the preferred fix of each error and warning. Each one is worked out on the result of the
 * one before, so that two fixes never pick the same name or write the same section twice.
 */
export function fixAll(
  workspace: Workspace,
  project: Project,
  inScope: (file: string) => boolean,
): { texts: NewTexts; count: number } {
  return workspace.files.tentatively((setText) => {
    const texts: NewTexts = new Map();
    const unfixable = new Set<string>();
    const keyOf = ({ file, finding }: Diagnostic) => `${file} ${finding.message}`;
    const open = () =>
      diagnosticsOf(workspace, project).filter(
        (d) => inScope(d.file) && isFault(d) && !unfixable.has(keyOf(d)),
      );
    let count = 0;
    for (let pending = open(); pending[0] && count < MAX_FIXES; pending = open()) {
      const [next] = pending;
      const alike = (all: Diagnostic[]) =>
        all.filter((other) => keyOf(other) === keyOf(next)).length;
      const preferred = next.finding.fixes().find((fix) => fix.preferred);
      const fix = preferred && prepare(workspace, project, preferred);
      for (const [file, text] of fix?.texts ?? []) {
        setText(file, text);
        texts.set(file, text);
      }
      if (fix) count++;
      if (alike(open()) >= alike(pending)) unfixable.add(keyOf(next));
    }
    return { texts, count };
  });
}

export function isFault({ severity }: Diagnostic): boolean {
  return severity === "error" || severity === "warning";
}

/** Small edits that turn one text into another, so that cursors and folds stay where they are. */
export function editsBetween(before: string, after: string): { range: Range; newText: string }[] {
  const edits: { start: number; end: number; newText: string }[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffLines(before, after)) {
    const end = added ? offset : offset + value.length;
    const last = edits.at(-1);
    if (last?.end === offset && (added || removed))
      Object.assign(last, { end, newText: last.newText + (added ? value : "") });
    else if (added || removed) edits.push({ start: offset, end, newText: added ? value : "" });
    offset = end;
  }
  const lines = linesOf(before);
  return edits.map(({ start, end, newText }) => {
    const old = Array.from(before.slice(start, end));
    const same = old.findIndex(
      (character, index, all) =>
        /[\r\n]/.test(character) || !newText.startsWith(all.slice(0, index + 1).join("")),
    );
    const prefix = old.slice(0, Math.max(same, 0)).join("").length;
    return {
      range: rangeIn(lines, { start: start + prefix, end }),
      newText: newText.slice(prefix),
    };
  });
}
