import { applyChanges } from "../../../shared/src/editing/apply";
import type { Fix } from "../../../shared/src/editing/change";
import type { Project } from "../../../shared/src/model/project";
import { silenceFix } from "../../../shared/src/rules/silencing";
import type { Workspace } from "../workspace/workspace";
import { diagnosticsOf, type Diagnostic } from "./diagnostics";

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

/** A fix is not offered for a file that does not parse, or if it would leave one that does not. */
export function prepareFix(
  { files }: Workspace,
  project: Project,
  { changes, ...fix }: Fix,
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
 * Applies the preferred fix of each error and warning. Each one is worked out on the result of the
 * one before, so that two fixes never pick the same name or write the same section twice. A fix that
 * would change a locked file is left out whole, since part of a rename would break the source.
 */
export function fixAll(
  workspace: Workspace,
  project: Project,
  inScope: (file: string) => boolean,
  isLocked: (file: string) => boolean = () => false,
): { texts: NewTexts; count: number; locked: Set<string> } {
  return workspace.files.tentatively((setText) => {
    const texts: NewTexts = new Map();
    const locked = new Set<string>();
    const unfixable = new Set<string>();
    const hadNoFix = new Set<string>();
    const keyOf = ({ file, finding }: Diagnostic) => `${file} ${finding.message}`;
    const open = () =>
      diagnosticsOf(workspace, project).filter(
        (d) => inScope(d.file) && wantsFixing(d) && !unfixable.has(keyOf(d)),
      );
    let [count, countAtRetry] = [0, 0];
    /** One fix can make way for another, so those that had none are asked again in the end. */
    function remaining(): Diagnostic[] {
      const left = open();
      if (left.length > 0 || count === countAtRetry) return left;
      countAtRetry = count;
      for (const key of hadNoFix) unfixable.delete(key);
      return open();
    }
    for (let pending = open(); pending[0] && count < MAX_FIXES; pending = remaining()) {
      const [next] = pending;
      const alike = (all: Diagnostic[]) =>
        all.filter((other) => keyOf(other) === keyOf(next)).length;
      const preferred = next.finding.fixes().find((fix) => fix.preferred);
      const prepared = preferred && prepareFix(workspace, project, preferred);
      const inTheWay = [...(prepared?.texts.keys() ?? [])].filter(isLocked);
      for (const file of inTheWay) locked.add(file);
      const fix = inTheWay.length === 0 ? prepared : undefined;
      for (const [file, text] of fix?.texts ?? []) {
        setText(file, text);
        texts.set(file, text);
      }
      if (fix) count++;
      else hadNoFix.add(keyOf(next));
      if (alike(open()) >= alike(pending)) unfixable.add(keyOf(next));
    }
    return { texts, count, locked };
  });
}

export function wantsFixing({ severity, finding }: Diagnostic): boolean {
  return severity === "error" || severity === "warning" || finding.alwaysFixed === true;
}
