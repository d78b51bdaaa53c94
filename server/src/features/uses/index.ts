import { uniqueBy } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { rankOf } from "../../../../shared/src/references/doubt";
import type { Named } from "../../../../shared/src/references/symbols";
import type { FileRange } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { usesInScripts, usesInUncheckedFiles } from "./in-clients";
import { usesInElixir } from "./in-elixir";
import type { TooHard, Uses } from "./use";

/**
 * The uses of some symbols outside the DSL, for references and rename. Proved uses come first, then the
 * likeliest. Client code is searched only for the symbols in `inClients`.
 */
export async function usesOutsideDsl(
  codebase: Codebase,
  project: Project,
  symbols: Named[],
  inClients = symbols,
): Promise<Uses & TooHard> {
  // The worker reads the scripts while this thread reads the Elixir.
  const [inScripts, inElixir] = await Promise.all([
    usesInScripts(codebase, project, inClients),
    usesInElixir(codebase, project, symbols),
  ]);
  const found = [inScripts, inElixir, usesInUncheckedFiles(codebase, project, inClients)];
  const uses = found.flatMap((one) => one.uses);
  const bare = found.flatMap((one) => one.bare);
  const ranked = uses.toSorted((a, b) => rankOf(a.doubt) - rankOf(b.doubt));
  // Symlinks may lead to one file by several paths.
  const { fileSystem } = codebase.workspace;
  const placeOf = ({ file, range: { start } }: FileRange) =>
    `${fileSystem.realPath(file)}:${start.line}:${start.character}`;
  const used = new Set(uses.map(placeOf));
  return {
    tooHard: inElixir.tooHard,
    uses: uniqueBy(ranked, placeOf),
    bare: uniqueBy(bare, placeOf).filter((one) => !used.has(placeOf(one))),
  };
}
