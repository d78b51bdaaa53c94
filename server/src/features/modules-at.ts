import type { Site } from "../../../shared/src/references/sites/site";
import { byName } from "../../../shared/src/collections";
import { contains } from "../../../shared/src/elixir/span";
import type { ModuleSyntax } from "../../../shared/src/elixir/summary";
import { signatureTypes } from "../../../shared/src/introspection/discovery";
import { clientFields, isValueField } from "../../../shared/src/introspection/fields";
import { definitionsOf } from "../../../shared/src/introspection/shape";
import { shapesWithin } from "../../../shared/src/introspection/traversal";
import { findUse } from "../../../shared/src/model/expanded-module";
import type { Domain, Resource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { sitesIn } from "../../../shared/src/references/sites";

/** The modules of a file, starting with those around an offset, innermost first. */
export function modulesNear(project: Project, file: string, offset: number): ModuleSyntax[] {
  const modules = project.sources.summary(file)?.modules ?? [];
  const around = modules.filter(({ at }) => contains(at, file, offset)).reverse();
  return [...around, ...modules.filter((module) => !around.includes(module))];
}

export function allResources(project: Project): Resource[] {
  return project.resourceNames().flatMap((name) => project.resource(name) ?? []);
}

export function allDomains(project: Project): Domain[] {
  return project.domainNames().flatMap((name) => project.domain(name) ?? []);
}

/** The resources that a module's code is part of: the module itself, or the users of a fragment or wrapper. */
export function resourcesBuiltFrom(project: Project, { name, at }: ModuleSyntax): Resource[] {
  const own = project.resource(name);
  if (own) return [own];
  if (project.domain(name)) return [];
  return allResources(project).filter(
    (resource) =>
      resource.ownCode.includes(at) ||
      project.module(resource.name)?.expansion.uses.some((use) => use.module === name),
  );
}

export function resourcesUsingType(project: Project, module: string): Resource[] {
  return allResources(project).filter((resource) =>
    [
      ...clientFields(resource)
        .filter(isValueField)
        .map(({ type }) => type),
      ...resource.actions.flatMap(signatureTypes),
    ]
      .flatMap((type) => shapesWithin(project, type))
      .some((shape) => byName(definitionsOf(shape), module)),
  );
}

/** The resource, domain or type whose DSL the code at an offset is part of. */
export function dslOwnerAt(project: Project, file: string, offset: number): string | undefined {
  const [module] = modulesNear(project, file, offset);
  if (!module || !contains(module.at, file, offset)) return undefined;
  if (project.dsl(module.name)) return module.name;
  const source = project.module(module.name);
  if (source && findUse(source, "Ash.Type.NewType")) return module.name;
  const isShared =
    source &&
    (findUse(source, "Spark.Dsl.Fragment") ?? source.expansion.functions.has("__using__"));
  if (!isShared) return undefined;
  const inDomain = (name: string) => project.domain(name)?.ownCode.includes(module.at);
  return resourcesBuiltFrom(project, module)[0]?.name ?? project.domainNames().find(inDomain);
}

/** The sites of the DSL that hold an offset, the shortest first. */
export function sitesAt(project: Project, file: string, offset: number): Site[] {
  const owner = dslOwnerAt(project, file, offset);
  const length = ({ at }: Site) => at.end - at.start;
  return (owner ? sitesIn(project, owner) : [])
    .filter(({ at }) => contains(at, file, offset))
    .sort((a, b) => length(a) - length(b));
}
