import { unique } from "../../collections";
import { knownDsls, modelled } from "../../extensions";
import type { MeaningOf } from "../../dsl/meaning";
import { lastSegment } from "../../elixir/aliases";
import { underscore } from "../../elixir/inflection";
import { completenessOf } from "../../introspection/completeness";
import { topLevelGaps } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { BUILT_IN_MODULES, builtInName } from "../../model/type-ref";
import type { Token } from "./names";
import { objectionAt, type Candidate, type Objection, type Place, type Walk } from "./site";

type WantedModule = Omit<MeaningOf<"module">, "kind">;

const namespaceOf = (module: string) => module.split(".")[0] ?? "";

const libraryModules = () => [...knownDsls().map(({ module }) => module), ...BUILT_IN_MODULES];

function modulesFor({ project }: Walk, { is }: WantedModule): string[] {
  if (is) return is === "resource" ? project.resourceNames() : project.domainNames();
  return unique([
    ...project.index.declaredNames(),
    ...project.resourceNames(),
    ...libraryModules(),
  ]);
}

/** Whether something other than a `defmodule` in the project could define a module of its namespace. */
function mayComeFromElsewhere(project: Project, name: string): boolean {
  const prefix = underscore(namespaceOf(name));
  const mixProjects = project.sources.mixProjects();
  const [{ depsFolder }] = mixProjects;
  const lacksRelatedPackage = mixProjects
    .flatMap(({ dependencies }) => dependencies)
    .some((app) => app.startsWith(prefix) && !project.sources.exists(`${depsFolder}/${app}`));
  const lacksPathDependency = mixProjects
    .flatMap(({ pathDependencies }) => pathDependencies)
    .some((root) => !project.sources.exists(root));
  // An extension may define modules under the resource that uses it, as `Post.Version`.
  const outer = name.split(".").map((_, index, parts) => parts.slice(0, index).join("."));
  const isUnderGenerator = outer.some((module) => {
    const extensions = project.resource(module)?.extensions;
    return (
      extensions &&
      (completenessOf(project, module) !== "complete" ||
        modelled(extensions).some((one) => one.definesModules))
    );
  });
  return lacksRelatedPackage || lacksPathDependency || isUnderGenerator;
}

function whyMissing(
  walk: Walk,
  name: string,
  { is }: WantedModule,
): Omit<Objection, "severity"> | undefined {
  const { project, module } = walk;
  if (builtInName(name) || knownDsls().some((known) => known.module === name)) return undefined;
  if (namespaceOf(name) === namespaceOf(module)) {
    if (project.index.mayDeclare(name) || mayComeFromElsewhere(project, name)) return undefined;
    return {
      problem: "is not a module of this project",
      needsNearMiss: project.index.generatesModules(),
    };
  }
  // A bare `Book` for `App.Book` is a forgotten `alias`, unless an unread part of the module may have the alias.
  const namesakes =
    is && !name.includes(".") && completenessOf(project, module) !== "incomplete"
      ? modulesFor(walk, { is }).filter((other) => lastSegment(other) === name)
      : [];
  const [remedy] = namesakes;
  if (remedy) return { problem: "has no `alias` here", ...(namesakes.length === 1 && { remedy }) };
  return { problem: "is not a known module", needsNearMiss: true };
}

function objectionTo(
  walk: Walk,
  name: string,
  wanted: WantedModule,
  place: Place,
): Objection | undefined {
  const { project } = walk;
  if (place.isUnchecked || wanted.ifWrong === "unchecked") return undefined;
  const isResource = project.resource(name) !== undefined;
  if (wanted.is === "domain" ? project.domain(name) : isResource) return undefined;
  const source = project.signature(name);
  if (!source) {
    const missing = whyMissing(walk, name, wanted);
    return missing && objectionAt(place, wanted.ifWrong, missing);
  }
  const isOtherKind = isResource || project.domain(name);
  const isPlain = source.expansion.uses.every(
    ({ expanded, module }) => expanded || /^Ash\./.test(module),
  );
  if (!wanted.is || !(isOtherKind || (isPlain && topLevelGaps(source).length === 0)))
    return undefined;
  return objectionAt(place, wanted.ifWrong, { problem: `is not an Ash ${wanted.is}` });
}

export function visitModule(
  walk: Walk,
  { name, at }: Token,
  wanted: WantedModule,
  place: Place,
): void {
  const candidate = (module: string): Candidate => ({
    name: module,
    detail: wanted.is ?? "module",
  });
  walk.visitor.site({
    name,
    at,
    category: "module",
    form: "module",
    meant: candidate(name),
    candidates: () => modulesFor(walk, wanted).map(candidate),
    objection: objectionTo(walk, name, wanted, place),
  });
}
