import { gapIn } from "../elixir/term";
import { topLevelGaps } from "../model/dsl-module";
import { surfaceOf } from "./support/client-surface";
import type { Rule } from "./rule";
import { code } from "./support/wording";

export const unsupportedType: Rule = {
  code: "unsupported-type",
  severity: "error",
  documentation: `A custom \`Ash.Type\` reaches the TypeScript client, and has neither \`typescript_type_name/0\` nor an entry in
\`type_mapping_overrides\`. The real generator raises on it. For a composite type, whose fields the verifiers do read, this is information.`,
  example: {
    resource: `attributes do\n  attribute :color, App.Color, public?: true\nend`,
    files: {
      "lib/color.ex": `defmodule App.Color do\n  use Ash.Type\n\n  def storage_type(_), do: :string\nend\n`,
    },
  },

  resource: (resource, project) =>
    surfaceOf(project, resource).uses.flatMap(({ shape, holder }) => {
      if (
        shape.kind !== "custom" ||
        shape.definition.form !== "custom" ||
        shape.definition.clients.typescript.typeName
      )
        return [];
      const { module, definition } = shape;
      const source = project.module(module);
      if (
        !source ||
        topLevelGaps(source).length > 0 ||
        gapIn(project.setting("ash_typescript", "type_mapping_overrides"))
      )
        return [];
      const fix = {
        title: `Add ${code("typescript_type_name/0")} to ${module}, returning ${code('"unknown"')}`,
        preferred: false,
        changes: [
          {
            kind: "add-function" as const,
            at: definition.at,
            name: "typescript_type_name",
            value: '"unknown"',
          },
        ],
      };
      return {
        at: holder.nameAt,
        severity: definition.listedFields ? ("information" as const) : undefined,
        message: `ash_typescript has no TypeScript type for ${module}, which ${code(holder.name)} uses. Give it ${code("typescript_type_name/0")}, or list it in ${code("type_mapping_overrides")}.`,
        related: [{ at: definition.nameAt, message: "The type is declared here." }],
        fixes: () => [fix],
      };
    }),
};
