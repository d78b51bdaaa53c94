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

/** The client type that a user has chosen for a shape, by callback or by config. */
export function chosenType(project: Project, side: Side, shape: Shape): string | undefined {
  const own = "definition" in shape ? shape.definition : undefined;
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
