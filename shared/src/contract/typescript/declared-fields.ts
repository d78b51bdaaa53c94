import { gapIn, itemsOf, moduleOf, type Term } from "../../elixir/term";
import { definitionsOf, membersOf, type Shape, type ShapeOf } from "../../introspection/shape";
import type { Project } from "../../model/project";
import { moneyFields } from "../../model/typescript/manifest-module";
import type { Side } from "../../sides/index";

/** The fields that `custom_type_fields` gives a module, or the part of that setting that cannot be read. */
function configuredFields(project: Project, module: string): Term | undefined {
  const setting = project.setting("ash_typescript", "custom_type_fields");
  const pairs = itemsOf(setting).flatMap((item) => (item.kind === "tuple" ? [item.items] : []));
  return pairs.find(([key]) => moduleOf(key) === module)?.[1] ?? gapIn(setting);
}

/** In 0.19.4 a custom type is selected whole or by its fields. From 0.20 the model makes it a map. */
export const hasSubFields = (project: Project, side?: Side) =>
  project.supports("subFieldSelection", side) && !project.supports("customTypes", side);

/** A custom type with declared fields, such as Money, as the map whose fields a client may select. */
export function declaredFields(
  project: Project,
  side: Side,
  shape: Shape,
): ShapeOf<"fields"> | "unknown" | undefined {
  const isMoney = shape.kind === "scalar" && shape.scalar === "money";
  if (!hasSubFields(project, side) || (shape.kind === "scalar" && !isMoney)) return undefined;
  const module = "module" in shape ? shape.module : undefined;
  if (module === undefined) return undefined;
  const wrappers = definitionsOf(shape);
  const own = shape.kind === "custom" ? shape.definition : undefined;
  const declared =
    [
      ...wrappers.flatMap(({ name, callbacks }) => [
        configuredFields(project, name),
        callbacks?.typescript_fields?.result,
      ]),
      configuredFields(project, module),
    ].find((fields) => fields) ??
    (isMoney
      ? moneyFields({ file: `${project.sources.root}/mix.exs`, start: 0, end: 0 })
      : undefined);
  const listed = declared ?? (own?.isComposite ? own.listedFields : undefined);
  // A gap in the type's mapping means that its module has unreadable functions, which may declare
  // fields.
  if (!listed) return own?.clients.typescript.fieldNames?.gap ? "unknown" : undefined;
  const members = membersOf(project, listed);
  if (gapIn(listed) || members.length === 0) return "unknown";
  // The parts of a composite are never nil.
  const fields = declared ? members : members.map((member) => ({ ...member, allowNil: false }));
  return {
    kind: "fields",
    container: "map",
    fields,
    wrappers,
    constraints: undefined,
    instanceOf: undefined,
  };
}
