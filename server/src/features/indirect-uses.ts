import { isPresent } from "../../../shared/src/collections";
import type { Span } from "../../../shared/src/elixir/span";
import type { Project } from "../../../shared/src/model/project";
import { allDefines, type Define } from "../../../shared/src/references/calls/defines";
import { sitesIn } from "../../../shared/src/references/sites/index";
import type { Named } from "../../../shared/src/references/symbols";
import type { FileRange } from "../workspace/positions";
import type { Codebase } from "./front-end/uses";
import { doublesAsUse } from "./name-at";
import { usesOfDefines } from "./uses/of-defines";

type IsMeant = (symbol: Named) => boolean;

function namesakesInDsl(project: Project, isMeant: IsMeant): Span[] {
  return [...project.resourceNames(), ...project.domainNames()]
    .flatMap((module) => sitesIn(project, module))
    .filter((site) => doublesAsUse(site) && site.meant?.symbol && isMeant(site.meant.symbol))
    .map(({ at }) => at);
}

/** The uses that a rename leaves alone: `define :renew` for the action `renew`, and that function's calls. */
export async function indirectUses(
  codebase: Codebase,
  project: Project,
  isMeant: IsMeant,
): Promise<FileRange[]> {
  const defines = allDefines(project).filter(({ target }) => target && isMeant(target));
  const inDsl = namesakesInDsl(project, isMeant).map((at) =>
    codebase.workspace.positions.locate(at),
  );
  return [...inDsl.filter(isPresent), ...(await callsOfDefines(codebase, project, defines))];
}

/** The calls of some defines. A call on a variable counts only if its name has several words, unlike `create`. */
export async function callsOfDefines(
  codebase: Codebase,
  project: Project,
  defines: Define[],
): Promise<FileRange[]> {
  const { uses } = await usesOfDefines(codebase, project, defines);
  return uses
    .filter(({ name, doubt }) => doubt !== "runtimeModule" || name.includes("_"))
    .filter(({ doubt }) => doubt !== "outsideCode")
    .map(({ file, range }) => ({ file, range }));
}
