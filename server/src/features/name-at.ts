/** Classifies the name at an offset in Elixir, for hover, definition, references and rename. */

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
  /** The declarations that it names. There are several if it is ambiguous, as in `for_update(record, :renew)`. */
  subjects: Subject[];
  /** The symbol whose own name is proved to stand here, so that a rename can start from it. */
  symbol: Named | undefined;
  /** The `define` that is declared or called here. A `define` in a wrapper has one entry for each user. */
  defines: [Define, ...Define[]] | undefined;
  /** The resource, or the module of a change, check or the like, that is named here. */
  module: string | undefined;
  /** The DSL word, if the name is one, such as `attribute` or `public?`. */
  word: Candidate | undefined;
  /** Where Go to Definition leads. */
  definitions: Span[];
}

/** Whether a declared name also refers to a symbol, as `define :search` refers to the action `search`. */
export function doublesAsUse({ name, at, implied, meant }: Site): boolean {
  // A default name, such as `register_with_password`, is not written and has its statement's span.
  return !!implied && !!meant?.symbol && at.end - at.start === name.length;
}

/** The symbols of the site in a function at an offset, unless its resource is only a guess. */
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

  // A code interface names its action indirectly, so these symbols are shown but not renamed from here.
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
