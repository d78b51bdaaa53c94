import { groupBy, unique } from "../../../shared/src/collections";
import { applyChanges } from "../../../shared/src/editing/apply";
import type { Fix } from "../../../shared/src/editing/change";
import type { Project } from "../../../shared/src/model/project";
import { silenceFix } from "../../../shared/src/rules/silencing";
import type { Workspace } from "../workspace/workspace";
import { diagnosticsWithFunctions, type Diagnostic } from "./diagnostics";
import { nextBatch } from "./fix-batch";

/** The new text of each file that changes. */
export type NewTexts = Map<string, string>;

export interface ReadyFix extends Pick<Fix, "title" | "preferred" | "renames" | "warnings"> {
  texts: NewTexts;
}

const DEFAULT_LINE_LENGTH = 98;

function lineLengthOf({ sources }: Project): number {
  const configured = /^[^#\n]*\bline_length:\s*(\d+)/m.exec(
    sources.text(`${sources.root}/.formatter.exs`) ?? "",
  )?.[1];
  return configured ? Number(configured) : DEFAULT_LINE_LENGTH;
}

/** Applies a fix to copies of its files. Returns `undefined` if a file does not parse, before or after. */
export function prepareFix(
  { files }: Workspace,
  project: Project,
  { changes, ...fix }: Fix,
): ReadyFix | undefined {
  if (changes.some(({ at }) => files.syntaxProblem(at.file))) return undefined;
  const texts = applyChanges(changes, {
    parse: files.parse,
    textOf: (file) => files.text(file) ?? "",
    lineLength: lineLengthOf(project),
  });
  return [...texts].some(([file, text]) => files.parse(file, text).problem)
    ? undefined
    : { ...fix, texts };
}

export function fixesFor(workspace: Workspace, { finding, project }: Diagnostic): ReadyFix[] {
  return finding.fixes().flatMap((fix) => prepareFix(workspace, project, fix) ?? []);
}

export function silencingFor(
  workspace: Workspace,
  { finding, project }: Diagnostic,
): ReadyFix | undefined {
  const fix = silenceFix(project, finding);
  return fix && prepareFix(workspace, project, fix);
}

const MAX_FIXES = 5000;

/**
 * Applies the preferred fix of each error and warning, in batches. A batch that causes a new diagnostic, as
 * when two fixes pick the same name, is undone and a smaller batch is tried. A fix that would change a locked
 * file is skipped entirely, since part of a rename would break the source.
 */
export function fixAll(
  workspace: Workspace,
  project: Project,
  inScope: (file: string) => boolean,
  isLocked: (file: string) => boolean = () => false,
): { texts: NewTexts; count: number; locked: Set<string> } {
  const { files } = workspace;
  return files.tentatively((setText) => {
    const texts: NewTexts = new Map();
    const locked = new Set<string>();
    const unfixable = new Set<string>();
    const hadNoFix = new Set<string>();
    const keyOf = ({ file, finding }: Diagnostic) => `${file} ${finding.message}`;
    const open = () =>
      diagnosticsWithFunctions(workspace, project, inScope).filter(
        (d) => inScope(d.file) && wantsFixing(d) && !unfixable.has(keyOf(d)),
      );
    let [count, countAtRetry] = [0, 0];
    /** One fix can enable another, so at the end the diagnostics that had no fix are tried again. */
    function remaining(): Diagnostic[] {
      const left = open();
      if (left.length > 0 || count === countAtRetry) return left;
      countAtRetry = count;
      for (const key of hadNoFix) unfixable.delete(key);
      return open();
    }
    function fixOf(diagnostic: Diagnostic): Fix | undefined {
      const fix = diagnostic.finding.fixes().find(({ preferred }) => preferred);
      const inTheWay = unique(fix?.changes.map(({ at }) => at.file) ?? []).filter(isLocked);
      for (const file of inTheWay) locked.add(file);
      if (fix && inTheWay.length === 0) return fix;
      giveUp(diagnostic);
      return undefined;
    }
    function giveUp(diagnostic: Diagnostic): void {
      hadNoFix.add(keyOf(diagnostic));
      unfixable.add(keyOf(diagnostic));
    }
    let limit = MAX_FIXES;
    for (let pending = open(); pending.length > 0 && count < MAX_FIXES; pending = remaining()) {
      const batch = nextBatch(pending, limit, fixOf);
      const [first] = batch;
      if (!first) continue;
      const changes = batch.flatMap((one) => one.changes);
      const made = prepareFix(workspace, project, { title: "", preferred: true, changes })?.texts;
      const before = [...(made?.keys() ?? [])].map(
        (file) => [file, files.text(file) ?? ""] as const,
      );
      const had = groupBy(open(), keyOf);
      const wanted = groupBy(batch, (one) => keyOf(one.diagnostic));
      for (const [file, text] of made ?? []) setText(file, text);
      const left = groupBy(open(), keyOf);
      const mended = (key: string) => (had.get(key)?.length ?? 0) - (left.get(key)?.length ?? 0);
      const wentWell = [...left.keys()].every(
        (key) => mended(key) >= (wanted.get(key)?.length ?? 0),
      );
      if (batch.length > 1 && !wentWell) {
        for (const [file, text] of before) setText(file, text);
        limit = batch.length >> 1;
        continue;
      }
      limit = Math.min(limit * 2, MAX_FIXES);
      for (const [file, text] of made ?? []) texts.set(file, text);
      if (!made) giveUp(first.diagnostic);
      else if (mended(keyOf(first.diagnostic)) <= 0) unfixable.add(keyOf(first.diagnostic));
      if (made) count += batch.length;
    }
    return { texts, count, locked };
  });
}

export function wantsFixing({ severity, finding }: Diagnostic): boolean {
  return severity === "error" || severity === "warning" || finding.alwaysFixed === true;
}
