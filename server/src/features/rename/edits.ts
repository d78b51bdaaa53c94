import type { Fix } from "../../../../shared/src/editing/change";
import { propertyKey } from "../../../../shared/src/generators/typescript/syntax";
import type { Project } from "../../../../shared/src/model/project";
import { code } from "../../../../shared/src/prose";
import { respellings } from "../../../../shared/src/references/spellings";
import type { Renaming } from "../../../../shared/src/references/symbols";
import { RenameRefused } from "../../../../shared/src/rename/consequence";
import { editsBetween } from "../../workspace/edits";
import { overlaps, type FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";
import { prepareFix, type NewTexts, type ReadyFix } from "../fixes";
import type { SymbolUse } from "../uses/use";

export interface Edit extends FileRange {
  newText: string;
}

/** An edit that a person has to confirm. */
export interface ProbableEdit extends Edit {
  reason: string;
  /** A policy reads the name from the actor, so skipping this edit may change who is authorized. */
  readsActor?: boolean;
}

export interface RenamePlan {
  edits: Edit[];
  /** The likeliest first. */
  probable: ProbableEdit[];
  /** The places that have the word, with no evidence that it is this name. */
  bare: FileRange[];
  warnings: string[];
}

/** Applies a rename's changes to copies of their files. Throws if the result would not parse. */
export function prepareRename(
  workspace: Workspace,
  project: Project,
  fix: Fix,
  newName: string,
): ReadyFix {
  const ready = prepareFix(workspace, project, fix);
  if (ready) return ready;
  throw new RenameRefused(`With ${code(newName)} in its place, the source would not parse.`);
}

export function editsFor({ files }: Workspace, texts: NewTexts): Edit[] {
  return [...texts].flatMap(([file, text]) =>
    editsBetween(files.text(file) ?? "", text).map((edit) => ({ file, ...edit })),
  );
}

export const touchesAny = (edits: Edit[], { file, range }: FileRange) =>
  edits.some((edit) => edit.file === file && overlaps(edit.range, range, false));

/**
 * The new text of a use, if it changes. A local variable keeps its name, so `{ dueOn }` becomes
 * `{ deadline: dueOn }`. An import keeps its local name too, if the file already uses the new name.
 */
export function rewritten(
  project: Project,
  { name, form, isClientName }: SymbolUse,
  { symbol, to: elixirName }: Renaming,
  text: string,
): string | undefined {
  const to = isClientName ? respellings(project, symbol, elixirName).get(name) : elixirName;
  if (to === undefined || to === name) return undefined;
  const isTaken = () => text.split(/[^\p{ID_Continue}$]+/u).includes(to);
  switch (form) {
    case "key shorthand":
      return `${propertyKey(to)}: ${name}`;
    case "value shorthand":
      return isTaken() ? undefined : `${name}: ${to}`;
    case "import":
      return isTaken() ? `${to} as ${name}` : to;
    case "imported":
      return isTaken() ? undefined : to;
    case "plain":
      return to;
  }
}
