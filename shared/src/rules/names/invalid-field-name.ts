import { groupBy } from "../../collections";
import { spanKey } from "../../elixir/span";
import { textOf } from "../../elixir/term";
import { verifiedFields } from "../../introspection/fields";
import { isFromDump } from "../../model/cause";
import type { Field, Resource } from "../../model/model";
import { mappedEntry } from "../../model/options";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { upperFirst } from "../../naming/formatters";
import { isInvalidName } from "../../naming/validity";
import { LIBRARIES, SIDES, type Side } from "../../sides/index";
import { type Problem, type Rule } from "../rule";
import { code, listOf, nameIn, whyInvalid } from "../support/wording";
import { fieldNameRemedies } from "./fixes/field-name";
import { pairsSource } from "./fixes/mappings";
import { refusedKeys } from "./refused-keys";

export const invalidFieldName: Rule = {
  code: "invalid-field-name",
  severity: "error",
  documentation: `A public attribute, relationship, calculation or aggregate has a question mark, or an
underscore before a digit, in its name. The key that a \`belongs_to\` adds counts too. It applies to
every resource with a client extension, exposed or not. From ash_typescript 0.20, it applies to those that reach the client.`,
  example: { resource: `attributes do\n  attribute :address_line_1, :string, public?: true\nend` },

  resource: (resource, project) =>
    SIDES.flatMap((side): Problem[] => {
      if (project.supports("clientNameChecks", side))
        return refusedKeys(project, resource, "field");
      const { hasExtension, fieldNames } = resource.clients[side];
      if (!hasExtension || fieldNames.gap) return [];
      const names = clientNames(project, side);
      const declarations = groupBy(
        refusedFields(project, resource, side),
        ({ nameAt, cause, name }) =>
          cause && cause.kind !== "belongs_to" ? name : spanKey(nameAt),
      );

      return [...declarations.values()].flatMap(([first, ...others]) => {
        if (!first) return [];
        const fields: [Field, ...Field[]] = [first, ...others];
        const { pairs, newName, map, rename } = fieldNameRemedies(project, resource, fields, names);
        const origin = first.addedBy ? `, which ${first.addedBy} adds,` : "";
        const subject = `${upperFirst(first.kind)} ${nameIn(resource, first)}${origin}`;
        const effective = textOf(mappedEntry(fieldNames, first.name)?.value) ?? first.name;
        const also =
          others.length > 0
            ? ` The same goes for ${listOf(others.map(({ name }) => code(name)))}.`
            : "";
        const option = `field_names ${pairsSource(names.mappedValue, pairs)}`;
        return {
          at: first.nameAt,
          // The dump may be older than the source, so a field that only the dump has is never an error.
          severity: isFromDump(first) ? ("information" as const) : undefined,
          message: `${whyInvalid(subject, effective, names)}${also} Map it with ${code(option)}, or rename it to ${code(newName)}.`,
          fixes: () => [map(), rename()],
        };
      });
    }),
};

function refusedFields(project: Project, resource: Resource, side: Side): Field[] {
  return verifiedFields(resource, side, project).filter(({ name }) => {
    const mapped = mappedEntry(resource.clients[side].fieldNames, name);
    if (!mapped) return isInvalidName(name, side);
    return (
      LIBRARIES[side].checks.judgesMappedNames && isInvalidName(textOf(mapped.value) ?? "", side)
    );
  });
}
