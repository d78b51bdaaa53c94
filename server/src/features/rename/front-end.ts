import { propertyKey } from "../../../../shared/src/generators/typescript/syntax";
import type { Project } from "../../../../shared/src/model/project";
import { sameSymbol } from "../../../../shared/src/references/declarations";
import { respellings } from "../../../../shared/src/references/spellings";
import type { Renaming } from "../../../../shared/src/references/symbols";
import { textOfScript } from "../front-end/script-text";
import { traceFrontEnd, type Codebase, type ScriptUse } from "../front-end/uses";
import type { Edit, ProbableEdit } from "./probable";

/** Local names stay as they are. So does an import, where the file has a use for the new name. */
function rewritten(
  { form, name }: ScriptUse,
  to: string,
  isTaken: () => boolean,
): string | undefined {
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

/** The edits to the front end. There are none where the client names stay the same. */
export async function renameInFrontEnd(
  codebase: Codebase,
  project: Project,
  renamings: Renaming[],
): Promise<{ edits: Edit[]; probable: ProbableEdit[] }> {
  const changing = renamings.flatMap(({ symbol, to }) =>
    [...respellings(project, symbol, to)]
      .filter(([from, now]) => from !== now)
      .map(([from, now]) => ({ symbol, from, now })),
  );
  const result = { edits: [] as Edit[], probable: [] as ProbableEdit[] };
  if (changing.length === 0) return result;
  for (const use of (await traceFrontEnd(codebase, project)).uses) {
    const { file, range, symbols } = use;
    const change = changing.find(
      ({ symbol, from }) =>
        from === use.name &&
        (symbols.length === 0 || symbols.some((one) => sameSymbol(one, symbol))),
    );
    if (!change) continue;
    const isTaken = () =>
      textOfScript(codebase.workspace, file)
        .split(/[^\p{ID_Continue}$]+/u)
        .includes(change.now);
    const newText = rewritten(use, change.now, isTaken);
    const other = symbols.find((one) => !sameSymbol(one, change.symbol));
    const owner = other && ("resource" in other ? other.resource.name : "another type");
    const reason = use.doubt ?? (owner && `shared with the ${other.kind} of that name in ${owner}`);
    if (newText === undefined) continue;
    if (reason) result.probable.push({ file, range, newText, reason });
    else result.edits.push({ file, range, newText });
  }
  return result;
}
