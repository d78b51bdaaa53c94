import type { Change, Fix } from "../../editing/change";
import type { Span } from "../../elixir/span";
import { shapeOf } from "../../introspection/traversal";
import type { TypeDefinition } from "../../model/model";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import { isMapLike } from "../../model/typescript/custom-types";
import { isStructured } from "../../naming/type-overrides";
import type { Problem, Rule } from "../rule";
import { surfaceOf } from "../support/client-surface";
import { code } from "../support/wording";

const [OLD, NEW] = ["typescript_type_name", "typescript_type"];

export const invalidTypeCallback: Rule = {
  code: "invalid-type-callback",
  severity: "error",
  since: "customTypes",
  documentation: `A type that reaches the client has \`typescript_type_name/0\`, which became \`typescript_type/0\`. A type with
fields or members may have neither, since its TypeScript comes from those; \`typescript_type_alias/0\` gives it a name.`,
  example: {
    resource: `attributes do\n  attribute :color, App.Color, public?: true\nend`,
    files: {
      "lib/color.ex": `defmodule App.Color do\n  use Ash.Type\n\n  def storage_type(_), do: :string\n  def typescript_type_name, do: "string"\nend\n`,
    },
  },

  resource: (resource, project) =>
    surfaceOf(project, resource.name).modules.flatMap(({ definition, holder }) =>
      check(project, definition).map((problem) => ({
        ...problem,
        related: [{ at: holder.nameAt, message: `${code(holder.name)} has this type.` }],
      })),
    ),
};

/** The spans of a function's name inside `within`, where the name follows a word such as `def` or `@spec`. */
function namesIn(project: Project, within: Span, after: string, name: string): Span[] {
  const { file, start } = within;
  const text = sourceAt(project, within);
  return [...text.matchAll(new RegExp(`(?<=${after}[ (]+)${name}(?![\\w?!])`, "g"))].map(
    ({ index }) => ({ file, start: start + index, end: start + index + name.length }),
  );
}

function check(project: Project, definition: TypeDefinition): Problem[] {
  const { name: module, callbacks = {}, subtype } = definition;
  const hasFields = subtype !== undefined && isStructured(shapeOf(project, subtype));
  // A type whose values are maps has to declare its fields first, which `unsupported-type` asks for.
  if (isMapLike(definition) && !hasFields) return [];

  return (hasFields ? [OLD, NEW] : [OLD]).flatMap((name) => {
    const whole = callbacks[name]?.at;
    if (!whole) return [];
    const [at = whole] = namesIn(project, whole, "def", name);
    const specs = namesIn(project, definition.at, "@spec", name);
    const mustGo = hasFields || callbacks[NEW] !== undefined;
    const fix: Fix = mustGo
      ? {
          title: `Remove ${code(`${name}/0`)}`,
          preferred: true,
          changes: [...specs, whole].map((span): Change => ({ kind: "remove", at: span })),
        }
      : {
          title: `Rename to ${code(`${NEW}/0`)}`,
          preferred: true,
          changes: [...specs, at].map((span): Change => ({ kind: "replace", at: span, text: NEW })),
        };
    const message = hasFields
      ? `The TypeScript type of ${module} comes from its fields or members, so it may not have ${code(`${name}/0`)}. Remove it.`
      : `${code(`${OLD}/0`)} is called ${code(`${NEW}/0`)} in ash_typescript ${project.version().number}. ${mustGo ? "Remove" : "Rename"} it.`;
    return { at, message, fixes: () => [at === whole ? undefined : fix] };
  });
}
