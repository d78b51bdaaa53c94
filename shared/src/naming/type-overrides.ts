import type { Span } from "../elixir/span";
import { itemsOf, moduleOf, stringOf } from "../elixir/term";
import type { Shape } from "../introspection/shape";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../model/sides";
import { builtInName } from "../model/type-ref";

/** The client type that `type_mapping_overrides` gives for a module. */
function typeOverride(
  project: Project,
  side: Side,
  module: string | undefined,
): string | undefined {
  for (const entry of itemsOf(project.setting(LIBRARIES[side].app, "type_mapping_overrides")))
    if (module && entry.kind === "tuple" && moduleOf(entry.items[0]) === module)
      return stringOf(entry.items[1]);
  return undefined;
}

export function isStructured({ kind }: Shape): boolean {
  return kind === "fields" || kind === "union";
}

/** The module that gives a type a name of its own in the TypeScript client, and that name. */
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

/** The client type that a user has chosen for a shape, by callback or by config. */
export function chosenType(project: Project, side: Side, shape: Shape): string | undefined {
  const own = "definition" in shape ? shape.definition : undefined;
  if (project.supports("customTypes", side))
    return isStructured(shape)
      ? undefined
      : [...shape.wrappers, own]
          .map((module) => stringOf(module?.clients[side].typeName))
          .find((name) => name);

  const byCallback = [shape.wrappers[0], own]
    .map((module) => stringOf(module?.clients[side].typeName))
    .find((name) => name);
  const innermost = "module" in shape ? shape.module : undefined;
  if (side === "kotlin") {
    const modules = [...shape.wrappers.map(({ name }) => name), own?.name, innermost];
    return (
      modules.map((module) => typeOverride(project, side, module)).find((name) => name) ??
      byCallback
    );
  }
  // ash_typescript turns to its overrides only for a type that it has no mapping of its own for.
  return (
    byCallback ??
    (innermost && !builtInName(innermost) ? typeOverride(project, side, innermost) : undefined)
  );
}
