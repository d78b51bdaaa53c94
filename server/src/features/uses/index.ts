import { uniqueBy } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { rankOf } from "../../../../shared/src/references/doubt";
import type { Named } from "../../../../shared/src/references/symbols";
import type { FileRange } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { usesInScripts, usesInUncheckedFiles } from "./in-clients";
import { usesInElixir } from "./in-elixir";
import { mergeUses, type Uses } from "./use";

/**
 * The uses of some symbols outside the DSL, the proved ones first and then the likeliest. References
 * and rename both go by this. `inClients` are the symbols whose client names matter.
 */
export async function usesOutsideDsl(
  codebase: Codebase,
  project: Project,
  symbols: Named[],
  inClients = symbols,
): Promise<Uses> {
  // The worker reads the scripts while this thread reads the Elixir.
  const found = await Promise.all([
    usesInScripts(codebase, project, inClients),
    usesInElixir(codebase, project, symbols),
  ]);
  const {
    uses,
    bare,
    tooHard = [],
  } = mergeUses([...found, usesInUncheckedFiles(codebase, project, inClients)]);
  const ranked = uses.toSorted((a, b) => rankOf(a.doubt) - rankOf(b.doubt));
  // Links may lead to one file by several paths.
  const { fileSystem } = codebase.workspace;
  const placeOf = ({ file, range: { start } }: FileRange) =>
    `${fileSystem.realPath(file)}:${start.line}:${start.character}`;
  const used = new Set(uses.map(placeOf));
  return {
    tooHard,
    uses: uniqueBy(ranked, placeOf),
    bare: uniqueBy(bare, placeOf).filter((one) => !used.has(placeOf(one))),
  };
}
