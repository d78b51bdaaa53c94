import { posix } from "node:path";
import { underscore } from "../../../../shared/src/elixir/inflection";
import type { Project } from "../../../../shared/src/model/project";
import { sameSymbol } from "../../../../shared/src/references/declarations";
import { describeDoubt } from "../../../../shared/src/references/doubt";
import type { Renaming } from "../../../../shared/src/references/symbols";
import { checkRenamable, renameSymbol } from "../../../../shared/src/rename/in-dsl";
import { checkClashes, checkSpelling } from "../../../../shared/src/rename/new-name";
import { code, listOf } from "../../../../shared/src/prose";
import type { ReadyFix } from "../fixes";
import type { Codebase } from "../front-end/uses";
import type { LocatedName, LocatedDefine } from "../navigation";
import { checkOutcome } from "./check";
import { changedMeanwhile, ConcurrentEdits, namesChangedBy } from "./concurrent-edits";
import { checkDefineRenamable } from "../../../../shared/src/rename/define";
import { renameDefine } from "./define";
import {
  editsFor,
  prepareRename,
  rewritten,
  touchesAny,
  type ProbableEdit,
  type RenamePlan,
} from "./edits";
import { RenameRefused } from "../../../../shared/src/rename/consequence";
import { respellings } from "../../../../shared/src/references/spellings";
import { linesByFile } from "../front-end/script-text";
import { usesOutsideDsl } from "../uses";

export type { RenamePlan };

/** The name that a rename at some place would change. Throws `RenameRefused` if it cannot be renamed. */
export function nameToRename(located: LocatedName | LocatedDefine): string {
  const { project } = located;
  if ("defines" in located) {
    checkDefineRenamable(project, located.defines[0]);
    return located.defines[0].name;
  }
  const [symbol, ...others] = located.symbols;
  const { name, nameAt } = symbol.declared;
  if (others.some((other) => !sameSymbol(other, symbol)))
    throw new RenameRefused(
      `${code(name)} stands for more than one declaration here. Rename one of those.`,
    );
  if (!project.sources.files().includes(nameAt.file))
    throw new RenameRefused(`${code(name)} is declared outside the project's own source.`);
  checkRenamable(project, symbol);
  return name;
}

/** Extends a rename in the DSL to the uses outside it. Both Rename Symbol and the quick fixes call this. */
export async function completeRename(
  codebase: Codebase,
  project: Project,
  fix: ReadyFix,
  concurrent = new ConcurrentEdits(
    codebase,
    project,
    namesChangedBy(project, fix),
    fix.texts.keys(),
  ),
): Promise<RenamePlan> {
  const { workspace } = codebase;
  const { texts, renames = [], warnings = [] } = fix;
  const inDsl = editsFor(workspace, texts);
  const changesForClients = ({ symbol, to }: Renaming) =>
    [...respellings(project, symbol, to)].some(([from, now]) => from !== now);
  const symbolsOf = (all: Renaming[]) => all.map(({ symbol }) => symbol);
  const { uses, bare, tooHard } = await usesOutsideDsl(
    codebase,
    project,
    symbolsOf(renames),
    symbolsOf(renames.filter(changesForClients)),
  );

  await concurrent.refuseIfAny();

  const edits = [...inDsl];
  const probable: ProbableEdit[] = [];
  const documents = linesByFile(workspace, uses);
  for (const use of uses) {
    const { file, range, doubt } = use;
    const document = documents.get(file);
    const renaming = renames.find(({ symbol }) => symbol === use.symbol);
    if (!renaming || document?.getText(range) !== use.name) throw changedMeanwhile(file);
    const newText = rewritten(project, use, renaming, document.getText());
    if (newText === undefined || touchesAny(inDsl, use)) continue;
    const edit = { file, range, newText };
    if (!doubt) edits.push(edit);
    else
      probable.push({ ...edit, reason: describeDoubt(doubt), readsActor: doubt.kind === "actor" });
  }
  return { edits, probable, bare, warnings: [...warnings, ...tooHardWarning(tooHard)] };
}

function tooHardWarning(functions: string[]): string[] {
  if (functions.length === 0) return [];
  const shown = [
    ...functions.slice(0, 3).map(code),
    ...(functions.length > 3 ? [`${functions.length - 3} more`] : []),
  ];
  return [
    `The calls below ${listOf(shown)} were too many to follow. A use that they lead to is offered or listed, and not changed.`,
  ];
}

function refuseIfBroken({ workspace }: Codebase, project: Project): void {
  const broken = [...project.index.dslFiles(), ...project.index.typedModuleFiles()].find((file) =>
    workspace.files.syntaxProblem(file),
  );
  if (broken)
    throw new RenameRefused(
      `${posix.basename(broken)} does not parse, so its uses cannot be found.`,
    );
}

export async function rename(
  codebase: Codebase,
  located: LocatedName | LocatedDefine,
  given: string,
): Promise<RenamePlan> {
  const typed = given.trim().replace(/^:/, "");
  const isClientName =
    "symbols" in located && located.inFrontEnd && located.symbols[0].kind !== "event";
  const newName = isClientName ? underscore(typed) : typed;
  if (newName === nameToRename(located)) return { edits: [], probable: [], bare: [], warnings: [] };
  if ("symbols" in located) checkSpelling(located.symbols[0], newName);
  refuseIfBroken(codebase, located.project);
  return "symbols" in located
    ? renameEverywhere(codebase, located, newName)
    : renameDefine(codebase, located, newName);
}

async function renameEverywhere(
  codebase: Codebase,
  { project, symbols: [symbol] }: LocatedName,
  newName: string,
): Promise<RenamePlan> {
  const { workspace } = codebase;
  const fix = renameSymbol(project, symbol, newName);
  const renamings = fix.renames ?? [];
  checkClashes(project, renamings);
  const foreign = fix.changes.find(({ at }) => !project.sources.files().includes(at.file));
  if (foreign)
    throw new RenameRefused(
      `${code(symbol.declared.name)} is also used in a dependency.`,
      foreign.at,
    );
  const concurrent = new ConcurrentEdits(
    codebase,
    project,
    namesChangedBy(project, fix),
    fix.changes.map(({ at }) => at.file),
  );
  await concurrent.pause();
  const ready = prepareRename(workspace, project, fix, newName);
  await concurrent.pause();
  checkOutcome(workspace, project, symbol, ready.texts);
  await concurrent.pause();
  return completeRename(codebase, project, ready, concurrent);
}
