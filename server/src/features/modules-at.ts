import { byName } from "../../../shared/src/collections";
import { contains } from "../../../shared/src/elixir/span";
import type { ModuleSyntax } from "../../../shared/src/elixir/summary";
import { signatureTypes } from "../../../shared/src/introspection/discovery";
import { clientFields, isValueField } from "../../../shared/src/introspection/fields";
import { definitionsOf } from "../../../shared/src/introspection/shape";
import { shapesWithin } from "../../../shared/src/introspection/traversal";
import type { Resource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";

/** The modules of a file, those around an offset first and the innermost of them at the front. */
export function modulesNear(project: Project, file: string, offset: number): ModuleSyntax[] {
  const modules = project.sources.summary(file)?.modules ?? [];
  const around = modules.filter(({ at }) => contains(at, file, offset)).reverse();
  return [...around, ...modules.filter((module) => !around.includes(module))];
}

function allResources(project: Project): Resource[] {
  return project.resourceNames().flatMap((name) => project.resource(name) ?? []);
}

/** The resources that a module's code is part of: itself, or those that have it as fragment or wrapper. */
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
