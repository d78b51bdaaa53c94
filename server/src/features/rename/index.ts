import { posix } from "node:path";
import { underscore } from "../../../../shared/src/elixir/inflection";
import type { Project } from "../../../../shared/src/model/project";
import { sameSymbol } from "../../../../shared/src/references/declarations";
import type { Named, Renaming } from "../../../../shared/src/references/symbols";
import {
  checkRenamable,
  RenameRefused,
  renameSymbol,
} from "../../../../shared/src/rules/names/fixes/rename";
import { code } from "../../../../shared/src/rules/support/wording";
import { editsBetween } from "../../workspace/edits";
import { overlaps } from "../../workspace/positions";
import { prepareFix, type NewTexts } from "../fixes";
import type { Codebase } from "../front-end/uses";
import type { Located } from "../navigation";
import { checkClashes, checkOutcome, checkSpelling } from "./check";
import { renameInFrontEnd } from "./front-end";
import { probableUses, type Edit, type ProbableEdit } from "./probable";

export interface RenamePlan {
  edits: Edit[];
  probable: ProbableEdit[];
}

/** The one symbol that a rename at some place would change. Throws if there is a reason not to. */
export function renameTarget({ project, symbols: [symbol, ...others] }: Located): Named {
  const { name, nameAt } = symbol.declared;
  if (others.some((other) => !sameSymbol(other, symbol)))
    throw new RenameRefused(
      `${code(name)} stands for more than one declaration here. Rename one of those.`,
    );
  if (!project.sources.files().includes(nameAt.file))
    throw new RenameRefused(`${code(name)} is declared outside the project's own source.`);
  checkRenamable(project, symbol);
  return symbol;
}

/** Adds what lies outside the DSL to a rename within it. F2 and the quick fix both end here. */
export async function completeRename(
  codebase: Codebase,
  project: Project,
  texts: NewTexts,
  renamings: Renaming[],
): Promise<RenamePlan> {
  const { workspace } = codebase;
  const inDsl = [...texts].flatMap(([file, text]) =>
    editsBetween(workspace.files.text(file) ?? "", text).map((edit) => ({ file, ...edit })),
  );
  const elsewhere = probableUses(workspace, project, renamings).filter(
    ({ file, range }) =>
      !inDsl.some((edit) => edit.file === file && overlaps(edit.range, range, false)),
  );
  const { edits, probable } = await renameInFrontEnd(codebase, project, renamings);
  return { edits: [...inDsl, ...edits], probable: [...elsewhere, ...probable] };
}

export async function rename(
  codebase: Codebase,
  located: Located,
  given: string,
): Promise<RenamePlan> {
  const { workspace } = codebase;
  const { project } = located;
  const symbol = renameTarget(located);
  const typed = given.trim().replace(/^:/, "");
  const newName = located.inFrontEnd ? underscore(typed) : typed;
  if (newName === symbol.declared.name) return { edits: [], probable: [] };
  checkSpelling(symbol, newName);
  const broken = project.index
    .dslFiles()
    .find((file) => workspace.files.staleBecause(file) ?? workspace.files.summary(file)?.problem);
  if (broken)
    throw new RenameRefused(
      `${posix.basename(broken)} does not parse, so its uses cannot be found.`,
    );
  const fix = renameSymbol(project, symbol, newName);
  const renamings = fix.renames ?? [];
  checkClashes(project, renamings);
  const foreign = fix.changes.find(({ at }) => !project.sources.files().includes(at.file));
  if (foreign)
    throw new RenameRefused(
      `${code(symbol.declared.name)} is also used in a dependency.`,
      foreign.at,
    );
  const ready = prepareFix(workspace, project, fix);
  if (!ready)
    throw new RenameRefused(`With ${code(newName)} in its place, the source would not parse.`);
  checkOutcome(workspace, project, symbol, ready.texts);
  return completeRename(codebase, project, ready.texts, renamings);
}
