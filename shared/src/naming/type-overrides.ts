import { isPresent } from "../collections";
import type { Span } from "../elixir/span";
import { itemsOf, moduleOf, stringOf, type Term } from "../elixir/term";
import { definitionsOf, type Shape } from "../introspection/shape";
import type { TypeDefinition } from "../model/model";
import type { Project } from "../model/project";
import { builtInName } from "../model/type-ref";
import { LIBRARIES, type Side } from "../sides/index";

/** The text for the first of `modules` that is in a setting of `{Module, "text"}` pairs. */
export function overrideIn(
  setting: Term | undefined,
  modules: (string | undefined)[],
): string | undefined {
  for (const module of modules.filter(isPresent))
    for (const entry of itemsOf(setting))
      if (entry.kind === "tuple" && moduleOf(entry.items[0]) === module)
        return stringOf(entry.items[1]);
  return undefined;
}

export function typeOverride(project: Project, side: Side, modules: (string | undefined)[]) {
  return overrideIn(project.setting(LIBRARIES[side].app, "type_mapping_overrides"), modules);
}

export function isStructured({ kind }: Shape): boolean {
  return kind === "fields" || kind === "union";
}

/** The alias that a type's module declares for the TypeScript client, with that module. */
export function declaredAlias(
  shape: Shape,
): { module: string; name: string; at: Span } | undefined {
  const [module = shape.kind === "custom" ? shape.definition : undefined] = shape.wrappers;
  const name = stringOf(module?.alias);
  const isAliased = ["fields", "scalar", "custom"].includes(shape.kind);
  return module?.alias && name && isAliased
    ? { module: module.name, name, at: module.alias.at }
    : undefined;
}

function namedByCallback(side: Side, modules: (TypeDefinition | undefined)[]): string | undefined {
  return modules.map((module) => stringOf(module?.clients[side].typeName)).find((name) => name);
}

/** The client type that a user has chosen for a shape, by callback or by config. */
export function chosenType(project: Project, side: Side, shape: Shape): string | undefined {
  if (project.supports("customTypes", side))
    return isStructured(shape) ? undefined : namedByCallback(side, definitionsOf(shape));

  const own = "definition" in shape ? shape.definition : undefined;
  const byCallback = namedByCallback(side, [shape.wrappers[0], own]);
  const innermost = "module" in shape ? shape.module : undefined;
  const modules = [...definitionsOf(shape).map(({ name }) => name), innermost];
  if (LIBRARIES[side].naming.overridesComeFirst)
    return typeOverride(project, side, modules) || byCallback;
  // Otherwise the overrides count only for a type that the library has no mapping of its own for.
  const isForeign = innermost !== undefined && !builtInName(innermost);
  return byCallback ?? (isForeign ? typeOverride(project, side, [innermost]) : undefined);
}
