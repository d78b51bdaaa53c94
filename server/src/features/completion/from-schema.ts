import { uniqueBy } from "../../../../shared/src/collections";
import { contains } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import { sitesIn } from "../../../../shared/src/references/sites/index";
import type { Candidate, Site } from "../../../../shared/src/references/sites/site";
import { dslOwnerAt } from "../modules-at";
import type { Completion } from "../requests/completion";
import { fittingModules } from "./fitting-modules";
import { describeCandidate, snippetFor } from "./items";
import { HOLE, MODULE_HOLE, type Typing } from "./typing";

interface SchemaOffer {
  site: Site;
  candidate: Candidate;
}

/** The candidates of the DSL sites at the hole of the draft that the model holds now. */
function offersAtHole(project: Project, { file, before, written, cursor }: Typing): SchemaOffer[] {
  const inHole = before.length + 2;
  const owner = dslOwnerAt(project, file, inHole);
  if (!owner) return [];
  const sites = sitesIn(project, owner).filter(({ at }) => at.file === file);
  const above = sites
    .filter(({ at, category }) => category === "word" && at.end <= before.length)
    .sort((a, b) => a.at.start - b.at.start);
  return sites
    .filter(({ name }) => name === HOLE || name.endsWith(MODULE_HOLE))
    .filter(({ at, implied }) => contains(at, file, inHole) && !(implied && !written))
    .flatMap((site) =>
      (site.category === "module"
        ? fittingModules(project, owner, site, above, cursor)
        : site.candidates()
      ).map((candidate) => ({ site, candidate })),
    );
}

/** Asks the schema what fits at the cursor, once for each draft of the file. */
export function schemaCompletions(
  project: Project,
  typing: Typing,
  drafts: string[],
  setText: (draft: string) => void,
): Completion[] {
  const { cursor, word, written, after } = typing;
  const innermost = cursor.frames.at(-1);
  const listed = innermost?.opener === "[" ? [...innermost.values, ...innermost.keys] : [];
  const isNew = ({ site, candidate: { name } }: SchemaOffer) =>
    name !== HOLE &&
    !listed.includes(name) &&
    !(site.form === "key" && innermost?.keys.includes(name));
  const offers = drafts.flatMap((draft) => {
    setText(draft);
    return offersAtHole(project, typing).filter(isNew);
  });
  // An argument comes before the options, and a name that fits as both is offered as the argument.
  const isKey = ({ site }: SchemaOffer) => Number(site.form === "key");
  return uniqueBy(
    offers.toSorted((a, b) => isKey(a) - isKey(b)),
    ({ candidate }) => candidate.name,
  ).map(({ site, candidate }) => ({
    label: candidate.name,
    ...describeCandidate(site, candidate),
    snippet: snippetFor(site.form, candidate, /^.*/.exec(after)?.[0] ?? ""),
    filterText: written.startsWith(":") ? `:${candidate.name}` : candidate.name,
    ...word,
  }));
}
