import { gapIn } from "../../elixir/term";
import { topLevelGaps } from "../../model/expanded-module";
import type { Declared, TypeDefinition } from "../../model/model";
import type { Project } from "../../model/project";
import { isMapLike } from "../../model/typescript/custom-types";
import { chosenType } from "../../naming/type-overrides";
import type { Problem, Rule } from "../rule";
import { surfaceOf } from "../support/client-surface";
import { fixWith } from "../support/fixes";
import { code, declaredHere } from "../support/wording";

export const unsupportedType: Rule = {
  code: "unsupported-type",
  severity: "error",
  documentation: `A custom \`Ash.Type\` reaches the TypeScript client, and has neither \`typescript_type_name/0\` nor an entry in
\`type_mapping_overrides\`. The real generator raises on it. For a composite type, whose fields the verifiers do read,
this is information. From ash_typescript 0.20, a type needs \`typescript_type/0\` or an entry in \`custom_types\`, and one
whose values are maps has to declare its fields.`,
  example: {
    resource: `attributes do\n  attribute :color, App.Color, public?: true\nend`,
    files: {
      "lib/color.ex": `defmodule App.Color do\n  use Ash.Type\n\n  def storage_type(_), do: :string\nend\n`,
    },
  },

  resource: (resource, project) =>
    surfaceOf(project, resource.name).modules.flatMap(({ shape, definition, holder }) => {
      if (shape.kind !== "custom" || definition.form !== "custom") return [];
      const source = project.signature(definition.name);
      if (!source || topLevelGaps(source).length > 0) return [];
      const problem = project.supports("customTypes")
        ? withoutEntry(project, definition, holder)
        : !chosenType(project, "typescript", shape) && withoutOverride(project, definition, holder);
      return problem ? { ...problem, related: declaredHere(definition, "The type") } : [];
    }),
};

function lacksType(
  definition: TypeDefinition,
  holder: Declared,
  callback: string,
  list: string,
): Problem {
  const value = '"unknown"';
  const title = `Add ${code(`${callback}/0`)} to ${definition.name}, returning ${code(value)}`;
  const fix = fixWith(title, { kind: "add-function", at: definition.at, name: callback, value });
  return {
    at: holder.nameAt,
    message: `ash_typescript has no TypeScript type for ${definition.name}, which ${code(holder.name)} uses. Give it ${code(`${callback}/0`)}, or list it in ${code(list)}.`,
    fixes: () => [fix],
  };
}

function withoutOverride(
  project: Project,
  definition: TypeDefinition,
  holder: Declared,
): Problem | undefined {
  const overrides = "type_mapping_overrides";
  if (definition.clients.typescript.typeName ?? gapIn(project.setting("ash_typescript", overrides)))
    return undefined;
  return {
    ...lacksType(definition, holder, "typescript_type_name", overrides),
    severity: definition.listedFields && "information",
  };
}

function withoutEntry(
  project: Project,
  definition: TypeDefinition,
  holder: Declared,
): Problem | undefined {
  const configured = project.setting("ash_typescript", "manifest");
  const manifest = project.manifestModule();
  if (manifest ? manifest.gaps.length > 0 : configured) return undefined;
  if (isMapLike(definition))
    return {
      at: holder.nameAt,
      message: `The values of ${definition.name}, which ${code(holder.name)} uses, are maps, so it has to declare their fields. Give it ${code("typescript_fields/0")}, or a ${code("map")} in ${code("custom_types")}.`,
    };
  return definition.clients.typescript.typeName
    ? undefined
    : lacksType(definition, holder, "typescript_type", "custom_types");
}
