import { uniqueBy } from "../collections";
import { spanKey } from "../elixir/span";
import { upperFirst } from "../naming/formatters";
import { isIdentifier } from "../naming/validity";
import { surfaceOf, type Key, type TypeUse } from "./support/client-surface";
import type { Problem, Rule } from "./rule";
import { topLevelNamesOf } from "./support/top-level-names";
import { code } from "./support/wording";

export const nonIdentifier: Rule = {
  code: "non-identifier",
  severity: "warning",
  yieldsToErrors: true,
  documentation: `A name that escapes the real verifiers is not an identifier in the TypeScript client, which ash_typescript writes
without quotes: a name with a hyphen or space anywhere, or a question mark in a calculation's argument, in metadata
that is shown by default, or in a NewType's field. An enum value with a quote or backslash is the same kind of fault.
Where a trailing question mark happens to parse, as an optional property, this is information.`,
  example: { resource: `attributes do\n  attribute :"best-before", :string, public?: true\nend` },

  resource(resource, project) {
    const { objects, uses } = surfaceOf(project, resource);
    const keys = objects
      .flat()
      .filter(({ clientName }) => !isIdentifier(clientName) && !/^\d+$/.test(clientName));
    const topLevel = topLevelNamesOf(project, resource).filter(({ name }) => !isIdentifier(name));
    return [
      ...uniqueBy(
        keys.sort((a, b) => Number(b.optional) - Number(a.optional)),
        ({ declared }) => spanKey(declared.nameAt),
      ).map(keyProblem),
      ...uniqueBy(topLevel, ({ at }) => spanKey(at)).map(({ name, owner, at, fixes }) => ({
        at,
        message: `The client would declare ${code(name)} for ${owner}. That is not an identifier, so it would not compile. Choose another name.`,
        fixes,
      })),
      ...uses.flatMap(enumProblem),
    ];
  },
};

function keyProblem({ noun, declared, clientName, optional, fixes }: Key): Problem {
  const parses = !optional && clientName.endsWith("?") && isIdentifier(clientName.slice(0, -1));
  const outcome = parses
    ? `TypeScript reads that as an optional ${code(clientName.slice(0, -1))}, which the server never sends`
    : "That is not an identifier, so the client would not compile";
  return {
    at: declared.nameAt,
    severity: parses ? "information" : undefined,
    message: `${upperFirst(noun)} ${code(declared.name)} would be ${code(clientName)} in the client. ${outcome}. Give it another name there.`,
    fixes,
  };
}

function enumProblem({ shape, holder }: TypeUse): Problem[] {
  const value =
    shape.kind === "enum" ? shape.values.find((text) => /["\n\r]|\\$/.test(text)) : undefined;
  if (value === undefined) return [];
  const message = `The value ${JSON.stringify(value)} in the type of ${code(holder.name)} is written into the client unescaped, so it would not compile.`;
  return [{ at: holder.nameAt, message }];
}
