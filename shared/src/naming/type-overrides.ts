import type { Span } from "../elixir/span";
import { itemsOf, moduleOf, stringOf, type Term } from "../elixir/term";
import { definitionsOf, type Shape } from "../introspection/shape";
import type { TypeDefinition } from "../model/model";
import type { Project } from "../model/project";
import { builtInName } from "../model/type-ref";
import { LIBRARIES, type Side } from "../sides/index";

function overridesOf(project: Project, side: Side): readonly Term[] {
  return itemsOf(project.setting(LIBRARIES[side].app, "type_mapping_overrides"));
}

/** The client type that `type_mapping_overrides` gives for a module. */
function typeOverride(overrides: readonly Term[], module: string | undefined): string | undefined {
  for (const entry of overrides)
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

function namedByCallback(side: Side, modules: (TypeDefinition | undefined)[]): string | undefined {
  for (const module of modules) {
    const name = stringOf(module?.clients[side].typeName);
    if (name) return name;
  }
  return undefined;
}

/** The client type that a user has chosen for a shape, by callback or by config. */
export function chosenType(project: Project, side: Side, shape: Shape): string | undefined {
  if (project.supports("customTypes", side))
    return isStructured(shape) ? undefined : namedByCallback(side, definitionsOf(shape));

  const own = "definition" in shape ? shape.definition : undefined;
  const byCallback = namedByCallback(side, [shape.wrappers[0], own]);
  const innermost = "module" in shape ? shape.module : undefined;
  if (LIBRARIES[side].naming.overridesComeFirst) {
    const overrides = overridesOf(project, side);
    for (const { name } of definitionsOf(shape)) {
      const override = typeOverride(overrides, name);
      if (override) return override;
    }
    return typeOverride(overrides, innermost) || byCallback;
  }
  // ash_typescript turns to its overrides only for a type that it has no mapping of its own for.
  return (
    byCallback ??
    (innermost && !builtInName(innermost)
      ? typeOverride(overridesOf(project, side), innermost)
      : undefined)
  );
}
