/** The one classifier of the name at a place in Elixir. Hover, definition, references and rename use it. */

import { isPresent } from "../../../shared/src/collections";
import { contains, type Span } from "../../../shared/src/elixir/span";
import type { Project } from "../../../shared/src/model/project";
import type { Define } from "../../../shared/src/references/calls/defines";
import { functionOrModuleAt } from "../../../shared/src/references/calls/names-at";
import { sitesInCode } from "../../../shared/src/references/code/sites";
import { canonical } from "../../../shared/src/references/declarations";
import { mentionInCode } from "../../../shared/src/references/in-code";
import type { Candidate, Site } from "../../../shared/src/references/sites/site";
import { isNamed, type Named, type Subject } from "../../../shared/src/references/symbols";
import { sitesAt } from "./modules-at";
import { subjectAt } from "./subject-at";
import { declaredWordAt, subjectInCode } from "./uses/in-elixir";

export interface NameAt {
  at: Span;
  /** What it stands for. Several where the text leaves that open, as in `for_update(record, :renew)`. */
  subjects: Subject[];
  /** The symbol whose own name is proved to stand here, so that a rename can start from it. */
  symbol: Named | undefined;
  /** The `define` that is declared or called here: one for each host, if a wrapper has it. */
  defines: [Define, ...Define[]] | undefined;
  /** The resource, or the module of a change, check or the like, that is named here. */
  module: string | undefined;
  /** The word of the DSL that it is, such as `attribute` or `public?`. */
  word: Candidate | undefined;
  /** Where Go to Definition leads. */
  definitions: Span[];
}

/** Whether a name also uses its namesake, as `define :search` uses that action. */
export function doublesAsUse({ name, at, implied, meant }: Site): boolean {
  // A default name, such as `register_with_password`, is not written and has its statement's span.
  return !!implied && !!meant?.symbol && at.end - at.start === name.length;
}

/** What the reader that checks functions takes a name for, where it is sure of the resource. */
function checkedNameAt(project: Project, file: string, offset: number) {
  if (!declaredWordAt(project, file, offset)) return undefined;
  const site = sitesInCode(project, file).find(
    ({ at, meant, isGuess }) => contains(at, file, offset) && meant?.symbol && !isGuess,
  );
  return site?.meant?.symbol && { at: site.at, symbols: site.meant.among ?? [site.meant.symbol] };
}

export function nameAt(project: Project, file: string, offset: number): NameAt | undefined {
  const sites = sitesAt(project, file, offset);
  const wordSite = sites.find(({ meant }) => meant?.block ?? meant?.builtIn ?? meant?.option);
  const direct = subjectAt(project, file, offset) ?? subjectInCode(project, file, offset);
  const symbol = direct && isNamed(direct.subject) ? canonical(direct.subject) : undefined;

  // A code interface leads to an action under another name, or under one that a rename keeps.
  const namesake = sites.find(doublesAsUse);
  const indirect = namesake?.meant?.symbol
    ? { at: namesake.at, symbols: [namesake.meant.symbol] }
    : direct
      ? undefined
      : (checkedNameAt(project, file, offset) ?? mentionInCode(project, file, offset));
  const own = symbol ? undefined : functionOrModuleAt(project, file, offset);
  const reached = own?.defines?.flatMap(({ target }) => target ?? []) ?? indirect?.symbols ?? [];

  const at = (direct ?? own ?? (reached.length > 0 ? indirect : (wordSite ?? sites[0])))?.at;
  if (!at) return undefined;
  const declaredAt = ({ name, category, meant }: Site) =>
    category === "module" ? project.module(name)?.syntax.nameAt : meant?.declaredAt;
  return {
    at,
    subjects: direct ? [direct.subject] : reached,
    symbol,
    defines: own?.defines,
    module: own?.module,
    word: wordSite?.meant,
    definitions: symbol
      ? [symbol.declared.nameAt]
      : [...sites.map(declaredAt).filter(isPresent), ...reached.map((one) => one.declared.nameAt)],
  };
}
