import { isPresent, unique } from "../../../shared/src/collections";
import type { Span } from "../../../shared/src/elixir/span";
import type { Project } from "../../../shared/src/model/project";
import { mentionInCode } from "../../../shared/src/references/in-code";
import { interfaceNames } from "../../../shared/src/references/interfaces";
import { sitesIn } from "../../../shared/src/references/sites/index";
import type { Named } from "../../../shared/src/references/symbols";
import { findSourceFiles } from "../script-checker/files";
import type { FileRange } from "../workspace/positions";
import { frontEndOf, type Codebase } from "./front-end/uses";
import { inTurns } from "./in-turns";
import { doublesAsUse } from "./name-at";

type IsMeant = (symbol: Named) => boolean;

function namesakesInDsl(project: Project, isMeant: IsMeant): Span[] {
  return [...project.resourceNames(), ...project.domainNames()]
    .flatMap((module) => sitesIn(project, module))
    .filter((site) => doublesAsUse(site) && site.meant?.symbol && isMeant(site.meant.symbol))
    .map(({ at }) => at);
}

/** Every form of a code interface function holds the name of its `define`, as `can_renew?` does. */
function callsIn(project: Project, file: string, names: string[], isMeant: IsMeant): Span[] {
  const holdsName = (text = "") => names.some((name) => text.includes(name));
  if (!holdsName(project.sources.text(file))) return [];
  const words = project.sources.summary(file)?.text.matchAll(/(?<![\w:])\w+/g) ?? [];
  return [...words]
    .filter(([word]) => holdsName(word))
    .map(({ index }) => mentionInCode(project, file, index))
    .flatMap((call) => (call?.symbols.some(isMeant) ? call.at : []));
}

/** The uses that a rename leaves alone: `define :renew` for the action `renew`, and that function's calls. */
export async function indirectUses(
  { workspace, signal }: Codebase,
  project: Project,
  isMeant: IsMeant,
): Promise<FileRange[]> {
  const spans = namesakesInDsl(project, isMeant);
  const names = interfaceNames(project, isMeant).map((name) => name.replace(/\?$/, ""));
  const found =
    names.length > 0 ? findSourceFiles(workspace.fileSystem, frontEndOf(project), /\.exs?$/) : [];
  const files = unique([
    ...found.map((file) => workspace.knownPath(file)),
    ...project.sources.files(),
  ]).filter((file) => (workspace.projectOf(file) ?? project) === project);
  await inTurns(files, signal, (file) => spans.push(...callsIn(project, file, names, isMeant)));
  return spans.map((at) => workspace.positions.locate(at)).filter(isPresent);
}
