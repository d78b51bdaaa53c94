import type { Span } from "../elixir/span";
import { itemsOf, moduleOf, stringOf } from "../elixir/term";
import type { Shape } from "../introspection/shape";
import type { TypeDefinition } from "../model/model";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../model/sides";
import { builtInName } from "../model/type-ref";

const OVERRIDES = "type_mapping_overrides";

/** The client type that `type_mapping_overrides` gives for a module. */
function typeOverride(
  project: Project,
  side: Side,
  module: string | undefined,
): string | undefined {
  for (const entry of itemsOf(project.setting(LIBRARIES[side].app, OVERRIDES)))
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

function namedByCallback(
  side: Side,
  wrappers: TypeDefinition[],
  own: TypeDefinition | undefined,
): string | undefined {
  for (const module of own ? [...wrappers, own] : wrappers) {
    const name = stringOf(module.clients[side].typeName);
    if (name) return name;
  }
  return undefined;
}

/** The client type that a user has chosen for a shape, by callback or by config. */
export function chosenType(project: Project, side: Side, shape: Shape): string | undefined {
  const own = "definition" in shape ? shape.definition : undefined;
  const { wrappers } = shape;
  if (project.supports("customTypes", side))
    return isStructured(shape) ? undefined : namedByCallback(side, wrappers, own);

  const byCallback = namedByCallback(side, wrappers.slice(0, 1), own);
  const innermost = "module" in shape ? shape.module : undefined;
  if (side === "kotlin") {
    if (!project.setting(LIBRARIES.kotlin.app, OVERRIDES)) return byCallback;
    const modules = [...wrappers.map(({ name }) => name), own?.name, innermost];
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
