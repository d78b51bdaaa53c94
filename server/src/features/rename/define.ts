import { isPresent } from "../../../../shared/src/collections";
import { atomSource } from "../../../../shared/src/elixir/quoted-text";
import { code } from "../../../../shared/src/prose";
import { functionNames } from "../../../../shared/src/references/calls/defines";
import { describeDoubt } from "../../../../shared/src/references/doubt";
import { RenameRefused } from "../../../../shared/src/rename/consequence";
import {
  checkDefineName,
  checkLocalClashes,
  renameDefineInDsl,
} from "../../../../shared/src/rename/define";
import type { Codebase } from "../front-end/uses";
import type { LocatedDefine } from "../navigation";
import { usesOfDefines, type DefineUse } from "../uses/of-defines";
import { ConcurrentEdits } from "./concurrent-edits";
import { editsFor, prepareRename, touchesAny, type Edit, type RenamePlan } from "./edits";

/** A `defdelegate` keeps its own name, which its callers use, and gets `as:`. */
function editOf({ workspace }: Codebase, use: DefineUse, to: string): Edit {
  const { file, range, mention } = use;
  if (!mention?.delegatesAt) return { file, range, newText: to };
  const end = workspace.positions.lines(file).positionAt(mention.delegatesAt.end);
  return { file, range: { start: end, end }, newText: `, as: ${atomSource(to)}` };
}

/** Renames a `define`, and each of its functions wherever that is named. */
export async function renameDefine(
  codebase: Codebase,
  { project, defines }: LocatedDefine,
  newName: string,
): Promise<RenamePlan> {
  const { workspace } = codebase;
  const [define] = defines;
  for (const one of defines) checkDefineName(project, one, newName);
  const [oldNames, newNames] = [functionNames(define), functionNames(define, newName)];
  const fix = renameDefineInDsl(project, defines, newName);
  const ready = prepareRename(workspace, project, fix, newName);
  const edits = editsFor(workspace, ready.texts);
  const watched = [...oldNames, ...newNames];
  const concurrent = new ConcurrentEdits(codebase, project, watched, ready.texts.keys());
  const { uses, bare, others } = await usesOfDefines(codebase, project, defines, newNames);
  await concurrent.refuseIfAny();
  const ofOldName = uses.map(({ mention }) => mention).filter(isPresent);
  for (const one of defines) checkLocalClashes(one, newName, { ofOldName, ofNewName: others });

  const plan: RenamePlan = { edits: [...edits], probable: [], bare, warnings: [] };
  for (const use of uses) {
    const edit = editOf(codebase, use, newNames[oldNames.indexOf(use.name)] ?? use.name);
    if (touchesAny(edits, edit))
      throw new RenameRefused(`${code(use.name)} is used inside its own ${code("define")}.`);
    if (use.doubt) plan.probable.push({ ...edit, reason: describeDoubt({ kind: use.doubt }) });
    else plan.edits.push(edit);
  }
  return plan;
}
