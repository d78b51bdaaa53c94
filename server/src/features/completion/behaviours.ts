import type { StepFamily } from "../../../../shared/src/dsl/meaning";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import type { Project } from "../../../../shared/src/model/project";
import { sourceAt } from "../../../../shared/src/model/sources";

/** The job that a module has in the DSL. */
export type ModuleRole =
  | StepFamily
  | "resource"
  | "domain"
  | "type"
  | "manual"
  | "implementation"
  | "notifier"
  | "fragment"
  | "extension"
  | "data layer"
  | "authorizer"
  | "repo";

/** For each role, the modules that give it through `use` or `@behaviour`. */
export const BEHAVIOURS: Record<ModuleRole, string[]> = {
  resource: ["Ash.Resource"],
  domain: ["Ash.Domain"],
  change: ["Ash.Resource.Change"],
  validation: ["Ash.Resource.Validation"],
  preparation: ["Ash.Resource.Preparation"],
  calculation: ["Ash.Resource.Calculation"],
  check: ["Ash.Policy.SimpleCheck", "Ash.Policy.FilterCheck", "Ash.Policy.Check"],
  type: ["Ash.Type.Enum", "Ash.Type.NewType", "Ash.TypedStruct", "Ash.Type"],
  manual: ["Create", "Read", "Update", "Destroy", "Relationship"].map(
    (kind) => `Ash.Resource.Manual${kind}`,
  ),
  implementation: ["Ash.Resource.Actions.Implementation", "Ash.Reactor", "Reactor"],
  notifier: ["Ash.Notifier"],
  fragment: ["Spark.Dsl.Fragment"],
  extension: ["Spark.Dsl.Extension"],
  "data layer": ["Ash.DataLayer"],
  authorizer: ["Ash.Authorizer"],
  repo: ["AshPostgres.Repo", "AshSqlite.Repo", "AshMysql.Repo", "Ecto.Repo"],
};

/** The project's modules that have a role, also through a wrapper. Only files that may have it are parsed. */
export function modulesWithRole(project: Project, role: ModuleRole): string[] {
  const { sources, index } = project;
  const behaviours = BEHAVIOURS[role];
  const isNamedIn = (text = "") =>
    [...text.matchAll(/@behaviour[ (]+([\w.]+)/g)].some(([, name = ""]) =>
      behaviours.includes(name),
    );
  const leads = new Set(
    [...behaviours, ...declaredInMacroFiles(project)].map((name) => lastSegment(name)),
  );
  const mayHaveRole = (file: string) =>
    sources.outline(file)?.uses.some((name) => leads.has(lastSegment(name))) ||
    isNamedIn(sources.text(file));
  const hasRole = (name: string) => {
    const { syntax, expansion } = project.module(name) ?? {};
    return (
      expansion?.uses.some(({ module }) => behaviours.includes(module)) ||
      (syntax && !expansion?.functions.has("__using__") && isNamedIn(sourceAt(project, syntax.at)))
    );
  };
  return sources
    .files()
    .filter(mayHaveRole)
    .flatMap((file) => index.modulesIn(file))
    .filter(hasRole)
    .sort();
}

function macroFiles({ sources }: Project): string[] {
  return sources.files().filter((file) => sources.outline(file)?.definesMacros);
}

function declaredInMacroFiles(project: Project): string[] {
  return macroFiles(project).flatMap((file) => project.sources.outline(file)?.declares ?? []);
}

/** The project's modules that define `__using__`. */
export function wrapperModules(project: Project): string[] {
  return macroFiles(project)
    .flatMap((file) => project.index.modulesIn(file))
    .filter((name) => project.module(name)?.expansion.functions.has("__using__"));
}

/** The applications that the project and its umbrella children depend on directly. */
export function dependenciesOf({ sources }: Project): string[] {
  return sources.mixProjects().flatMap(({ dependencies }) => dependencies);
}

export function usesAsh(project: Project): boolean {
  return (
    dependenciesOf(project).some((app) => /^ash(_|$)/.test(app)) ||
    project.index.dslFiles().length > 0
  );
}
