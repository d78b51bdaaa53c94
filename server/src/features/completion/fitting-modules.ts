import { posix } from "node:path";
import { byName, uniqueBy } from "../../../../shared/src/collections";
import { DSL_KINDS, optionListing } from "../../../../shared/src/dsl/known/index";
import type { Meaning } from "../../../../shared/src/dsl/meaning";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { underscore } from "../../../../shared/src/elixir/inflection";
import { knownDsls, PACKAGES } from "../../../../shared/src/extensions/index";
import type { Project } from "../../../../shared/src/model/project";
import { BUILT_IN_MODULES } from "../../../../shared/src/model/type-ref";
import type { Candidate, Site } from "../../../../shared/src/references/sites/site";
import { dependenciesOf, modulesWithRole, type ModuleRole } from "./behaviours";
import type { Cursor } from "./cursor";

/** The role that an option needs, where the schema says only that it takes a module. */
const ROLE_BY_OPTION = new Map<string, ModuleRole>([
  ["repo", "repo"],
  ["data_layer", "data layer"],
  ["authorizers", "authorizer"],
  ["notifiers", "notifier"],
  ["simple_notifiers", "notifier"],
  ["extensions", "extension"],
  ["fragments", "fragment"],
  ["manual", "manual"],
  ["run", "implementation"],
  ["type", "type"],
  ["subtype_of", "type"],
]);

/** The meaning of the argument or option at the cursor. `sitesAbove` are the DSL words before it, in order. */
function meaningAt(word: string, { frames }: Cursor, sitesAbove: Site[]): Meaning | undefined {
  const { block, option } = byName(sitesAbove.toReversed(), word)?.meant ?? {};
  return (block?.parameters?.[frames[0]?.commas ?? 0] ?? option)?.meaning;
}

/** The extensions that an option of `use` can list. Extensions of packages that are not installed come last. */
function libraryExtensions(project: Project, option: string, isDomain: boolean): Candidate[] {
  // Some pages describe a standalone DSL, such as Reactor's, which no resource or domain lists.
  const installed = project.sources
    .dslPages()
    .map((page) => ({
      module: posix.basename(page).replace(/^DSL:?-|\.md$/g, ""),
      app: posix.basename(posix.join(page, "../../..")),
    }))
    .filter(({ module }) => !/Reactor|^Ash\.TypedStruct|\.Typed(Channel|Controller)/.test(module));
  const present = new Set(["ash", ...dependenciesOf(project), ...installed.map(({ app }) => app)]);
  const fitsKind = (module: string) =>
    option === "authorizers" || /\.(Domain|Rpc)$/.test(module) === isDomain;
  // An extension without sections, such as a strategy, is not offered: its package's main extension brings it.
  const hasSection = (module: string) =>
    project.packages.schemaOf([module]).blocks.size > 0 &&
    !DSL_KINDS.some((kind) => kind === module);
  const described = [...knownDsls(), ...installed].filter(({ module }) => hasSection(module));
  const modelled = PACKAGES.flatMap(({ app, extensions = [] }) =>
    extensions.map(({ module }) => ({ module, app })),
  );
  return uniqueBy([...described, ...modelled], ({ module }) => module)
    .filter(({ module }) => optionListing(module) === option && fitsKind(module))
    .sort((a, b) => Number(present.has(b.app)) - Number(present.has(a.app)))
    .map(({ module, app }) => ({ name: module, detail: present.has(app) ? app : `needs ${app}` }));
}

/** For `belongs_to :author` or `has_many :comments`, the resource of that name comes first. */
function namesakesFirst(candidates: Candidate[], { frames: [statement] }: Cursor): Candidate[] {
  const field = statement?.values[0] ?? "";
  const fit = ({ name }: Candidate) => {
    const stem = underscore(lastSegment(name)).replace(/y$/, "");
    const match = new RegExp(`(^|_)${stem.replace(/\W/g, "")}(y|ies|e?s)?$`).exec(field);
    return match?.[0].length ?? 0;
  };
  return candidates.toSorted((a, b) => fit(b) - fit(a));
}

/** The modules that have the role that a site needs. If the role is unknown, all the site's candidates fit. */
export function fittingModules(
  project: Project,
  owner: string,
  site: Site,
  sitesAbove: Site[],
  cursor: Cursor,
): Candidate[] {
  const word = cursor.frames.findLast(({ key }) => key)?.key ?? cursor.frames[0]?.opener ?? "";
  const meaning = meaningAt(word, cursor, sitesAbove);
  const role =
    (meaning?.kind === "step" && meaning.family) ||
    (meaning?.kind === "type" ? "type" : ROLE_BY_OPTION.get(word));
  // A built-in may take a resource itself, as in `policy accessing_from(Post, :comments)`.
  const wantsResource = site.meant?.detail === "resource";
  if (!role || wantsResource) return namesakesFirst(site.candidates(), cursor);

  const named = (names: Iterable<string>) => [...names].map((name) => ({ name, detail: role }));
  const own = named(modulesWithRole(project, role));
  if (role === "type") {
    const isEmbedded = (name: string) => Number(project.resource(name)?.embedded);
    const resources = project.resourceNames().toSorted((a, b) => isEmbedded(b) - isEmbedded(a));
    return [...own, ...named(resources), ...named(BUILT_IN_MODULES)];
  }
  const isInUse = cursor.frames[0]?.opener === "use";
  return isInUse ? [...own, ...libraryExtensions(project, word, !!project.domain(owner))] : own;
}
