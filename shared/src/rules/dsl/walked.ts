import { uniqueBy } from "../../collections";
import { editsBetween } from "../../dsl/near-miss";
import { lastSegment } from "../../elixir/aliases";
import { encloses, spanKey } from "../../elixir/span";
import { queryForBy, stableQueryBy, transient } from "../../memo";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import type { Candidate, Objection, Site } from "../../references/sites/site";
import { surveyOf } from "../../references/sites/survey";
import type { Problem } from "../rule";
import { declareAttributeFix } from "../structure/fixes/declare";
import { didYouMean, nearMissAmong, suggest } from "../support/did-you-mean";
import { howToMakeSure } from "../support/doubted-word";
import { code } from "../support/wording";
import { defaultProblems } from "./defaults";
import { omissions } from "./omissions";
import { formProblems } from "./statement-form";

type Kind = Site["category"] | "malformed" | "incomplete" | "default";

/** Whether any resource has a field, action, argument or identity with the given name. */
const isDeclaredSomewhere = queryForBy(
  (project: Project, name) =>
    project.resourceNames().some((one) => {
      const { fields = [], actions = [], identities = [] } = project.resource(one) ?? {};
      return [fields, actions, identities, ...actions.map((action) => action.arguments)].some(
        (all) => all.some((declared) => declared.name === name),
      );
    }),
  stableQueryBy,
);

function problemAt(project: Project, module: string, site: Site, objection: Objection): Problem[] {
  const { name, at, category, implied } = site;
  const candidates = site.candidates();
  const slip = nearMissAmong(name, candidates);
  const isHere = encloses(project.module(module)?.syntax.at ?? at, at);
  const isInFragment = project.dsl(module)?.module.ownCode.some((part) => encloses(part, at));
  // Code that resources share may deliberately use a name that only some of them declare.
  const isShared = !isHere && objection.severity === "warning" && category === "name";
  if (objection.needsNearMiss && !slip) return [];
  if (isShared && !(slip && isInFragment) && isDeclaredSomewhere(project, name)) return [];
  const { mayBeOf } = objection;
  const doubted = mayBeOf && (!slip || project.packages.isFromGit(mayBeOf)) ? mayBeOf : undefined;

  // Module names share long prefixes, so a name that contains another does not count as near it.
  const isNear = (one: Candidate) => category !== "module" || editsBetween(name, one.name) <= 3;
  const likely = site.meant?.symbol ? [] : candidates.filter(isNear);
  const { hint, fix } = didYouMean(site, likely, objection.remedy ?? slip);
  const { lacksAttribute } = objection;
  return [
    {
      at,
      severity: doubted ? "warning" : objection.severity,
      message: `${category === "module" ? name : code(name)} ${objection.problem}.${hint}${doubted ? howToMakeSure(project, doubted) : ""}`,
      fixes: () => [
        // `define :list` also names a function, so respelling the action would break its callers.
        implied
          ? undefined
          : ((category === "module" ? respellAlias(project, site, slip) : undefined) ?? fix),
        lacksAttribute && declareAttributeFix(lacksAttribute, name, ":string"),
      ],
    },
  ];
}

/** Corrects only the last segment of a module's name, so that an alias at its start is kept. */
function respellAlias(project: Project, { name, at }: Site, meant: string | undefined) {
  const last = lastSegment(name);
  const differsOnlyInLast = meant && meant === name.slice(0, -last.length) + lastSegment(meant);
  if (!differsOnlyInLast || !sourceAt(project, at).endsWith(`.${last}`)) return undefined;
  const lastAt = { ...at, start: at.end - last.length };
  return suggest({ name: last, at: lastAt }, lastSegment(meant)).fix;
}

const walked = queryForBy((project: Project, module) => {
  const found: { kind: Kind; problem: Problem }[] = [];
  function add(kind: Kind, problems: Problem[]): void {
    for (const problem of problems) found.push({ kind, problem });
  }
  for (const suspect of surveyOf(project, module).suspects) {
    if (suspect.kind === "site")
      add(suspect.site.category, problemAt(project, module, suspect.site, suspect.objection));
    else if (suspect.kind === "misuse")
      add("malformed", [{ at: suspect.at, message: suspect.message }]);
    else if (!suspect.bound.place.isUnchecked) {
      add("malformed", formProblems(project, suspect.bound));
      add("incomplete", omissions(project, module, suspect.bound));
      add("default", defaultProblems(project, suspect.bound));
    }
  }
  // One token may be two names at once, as in `manage_relationship(:tags)`.
  return uniqueBy(found, ({ problem }) => spanKey(problem.at));
}, transient);

/** The problems of one kind in a module's DSL. Several rules share one walk of the DSL. */
export function walkedProblems(project: Project, module: string, kind: Kind): Problem[] {
  return walked(project, module).flatMap((one) => (one.kind === kind ? one.problem : []));
}
