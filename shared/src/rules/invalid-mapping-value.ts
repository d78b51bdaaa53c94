import { isKnown, showTerm, textOf, type KeywordEntry } from "../elixir/term";
import { findField } from "../introspection/fields";
import { LIBRARIES, SIDES, type Side } from "../model/sides";
import { clientNames } from "../naming/client-names";
import { isAsciiIdentifier } from "../naming/validity";
import { freeClientName, takenAmongFields } from "./fixes/free-names";
import { mappedValueSource, replaceTerm } from "./fixes/mappings";
import type { Problem, Rule } from "./rule";
import { code } from "./support/wording";

export const invalidMappingValue: Rule = {
  code: "invalid-mapping-value",
  severity: "error",
  documentation: `A value of \`field_names\` in \`typescript\` is not a string that holds an ASCII identifier, or a value of
\`metadata_field_names\` is not a string (in \`kotlin_rpc\`, not an atom).`,
  example: {
    resource: `typescript do\n  type_name "Item"\n  field_names sold?: :isSold\nend\n\nattributes do\n  attribute :sold?, :boolean, public?: true\nend`,
  },

  resource(resource, project) {
    const { hasExtension, fieldNames } = resource.clients.typescript;
    const names = clientNames(project, "typescript");
    return (hasExtension ? fieldNames.entries : []).flatMap((entry) => {
      const { key, value } = entry;
      const text = textOf(value);
      if (!isKnown(value)) return [];
      if (text !== undefined && isAsciiIdentifier(text))
        return wrongKind(entry, text, "typescript");
      const better = freeClientName(
        text || key.name,
        names,
        takenAmongFields(project, resource, names, [key.name]),
      );
      const field = findField(resource, key.name);
      const related = field ? [{ at: field.nameAt, message: "The field is declared here." }] : [];
      const why = `${code(showTerm(value))} is not a TypeScript identifier`;
      return respelled(entry, "typescript", better, why).map((problem) => ({
        ...problem,
        related,
      }));
    });
  },

  domain: (domain, project) =>
    SIDES.flatMap((side) =>
      domain.exposed[side]
        .flatMap(({ actions }) => actions)
        .flatMap(({ metadataNames }) => metadataNames.entries.filter(({ value }) => isKnown(value)))
        .flatMap((entry) =>
          wrongKind(
            entry,
            textOf(entry.value) ||
              freeClientName(entry.key.name, clientNames(project, side), {
                elixir: [],
                client: [],
              }),
            side,
          ),
        ),
    ),
};

function wrongKind(entry: KeywordEntry, name: string, side: Side): Problem[] {
  const { app, mappedValue } = LIBRARIES[side];
  if (entry.value.kind === mappedValue) return [];
  return respelled(
    entry,
    side,
    name,
    `${app} wants ${mappedValue === "atom" ? "an atom" : "a string"} here`,
  );
}

function respelled({ key, value }: KeywordEntry, side: Side, name: string, why: string): Problem[] {
  const source = mappedValueSource(side, name);
  const fix = {
    title: `Change to ${code(source)}`,
    preferred: true,
    changes: [replaceTerm(value, source)],
  };
  return [
    {
      at: value.at,
      message: `${code(key.name)} cannot be mapped like this: ${why}. Write ${code(source)}.`,
      fixes: () => [fix],
    },
  ];
}
