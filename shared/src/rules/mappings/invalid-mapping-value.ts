import { entriesOf, isKnown, showTerm, textOf, type KeywordEntry } from "../../elixir/term";
import { findField } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { isAsciiIdentifier, isInvalidName } from "../../naming/validity";
import { LIBRARIES, SIDES } from "../../sides/index";
import { freeClientName, takenAmongFields } from "../names/fixes/free-names";
import { mappedValueSource } from "../names/fixes/mappings";
import type { Problem, Rule } from "../rule";
import { surfaceOf } from "../support/client-surface";
import { rpcActionsIn } from "../support/exposures";
import { fixWith, replaceTerm } from "../support/fixes";
import { code, declaredHere } from "../support/wording";

export const invalidMappingValue: Rule = {
  code: "invalid-mapping-value",
  severity: "error",
  documentation: `A value of \`field_names\` in \`typescript\` is not a string that holds an ASCII identifier, or a value of
\`metadata_field_names\` is not a string (in \`kotlin_rpc\`, not an atom). Before ash_typescript 0.11 they are atoms. An atom in \`argument_names\` or
\`typescript_field_names/0\` escapes the checks of later versions, and is information.`,
  example: {
    resource: `typescript do\n  type_name "Item"\n  field_names sold?: :isSold\nend\n\nattributes do\n  attribute :sold?, :boolean, public?: true\nend`,
  },

  resource: (resource, project) => [
    ...inFieldNames(project, resource),
    ...uncheckedAtoms(project, resource),
  ],

  domain: (domain, project) =>
    SIDES.flatMap((side) => {
      const names = clientNames(project, side);
      return rpcActionsIn(domain, side)
        .flatMap(({ metadataNames }) => metadataNames.entries.filter(({ value }) => isKnown(value)))
        .flatMap((entry) => wrongKind(entry, names));
    }),
};

function inFieldNames(project: Project, resource: Resource): Problem[] {
  const { hasExtension, fieldNames } = resource.clients.typescript;
  const names = clientNames(project, "typescript");
  const takesAtoms = names.mappedValue === "atom";
  return (hasExtension ? fieldNames.entries : []).flatMap((entry) => {
    const { key, value } = entry;
    const text = textOf(value);
    if (!isKnown(value)) return [];
    if (text !== undefined && (takesAtoms ? !isInvalidName(text) : isAsciiIdentifier(text)))
      return takesAtoms ? [] : wrongKind(entry, names);
    const taken = takenAmongFields(project, resource, names, [key.name]);
    const better = freeClientName(text || key.name, names, taken);
    const related = declaredHere(findField(resource, key.name), "The field");
    const why = `${code(showTerm(value))} is not ${takesAtoms ? "a valid name" : "a TypeScript identifier"}`;
    return [{ ...respelled(entry, names, better, why), related }];
  });
}

function uncheckedAtoms(project: Project, resource: Resource): Problem[] {
  const names = clientNames(project, "typescript");
  if (names.mappedValue === "atom") return [];
  const ofArguments = resource.clients.typescript.argumentNames.entries.flatMap(({ value }) =>
    entriesOf(value),
  );
  const ofTypes = surfaceOf(project, resource.name).modules.flatMap(
    ({ definition }) => definition.clients.typescript.fieldNames?.entries ?? [],
  );
  return [...ofArguments, ...ofTypes]
    .filter(({ value }) => value.kind === "atom" && !isInvalidName(value.name))
    .flatMap((entry) => wrongKind(entry, names))
    .map((problem) => ({ ...problem, severity: "information", alwaysFixed: true }));
}

function wrongKind(entry: KeywordEntry, names: ClientNames): Problem[] {
  const { key, value } = entry;
  const { side, mappedValue } = names;
  if (value.kind === mappedValue) return [];
  const text = textOf(value) || freeClientName(key.name, names, { elixir: [], client: [] });
  // Only atoms go through the formatter, so formatting here keeps the client name the same.
  const name = value.kind === "atom" ? names.format(text) : text;
  const wanted = mappedValue === "atom" ? "an atom" : "a string";
  return [respelled(entry, names, name, `${LIBRARIES[side].app} wants ${wanted} here`)];
}

function respelled(
  { key, value }: KeywordEntry,
  names: ClientNames,
  name: string,
  why: string,
): Problem {
  const source = mappedValueSource(names.mappedValue, name);
  return {
    at: value.at,
    message: `${code(key.name)} cannot be mapped like this: ${why}. Write ${code(source)}.`,
    fixes: () => [fixWith(`Change to ${code(source)}`, replaceTerm(value, source), true)],
  };
}
