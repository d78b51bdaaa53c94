import { uniqueBy } from "../../collections";
import { spanKey } from "../../elixir/span";
import { isFromDump } from "../../model/cause";
import { upperFirst } from "../../naming/formatters";
import { isAsciiIdentifier, isIdentifier } from "../../naming/validity";
import type { Problem, Rule, Severity } from "../rule";
import { wholeSurfaceOf, type Key, type SurfaceType } from "../support/client-surface";
import { code } from "../support/wording";
import { topLevelNamesOf } from "./top-level-names";

export const nonIdentifier: Rule = {
  code: "non-identifier",
  severity: "warning",
  readsClientNames: true,
  yieldsToErrors: true,
  documentation: `A name that escapes the real verifiers is not an identifier in the TypeScript client, which ash_typescript writes
without quotes: a name with a hyphen or space anywhere, or a question mark in a calculation's argument, in metadata
that is shown by default, or in a NewType's field. An enum value with a quote or backslash is the same kind of fault.
Where a trailing question mark happens to parse, as an optional property, this is information. From ash_typescript 0.20, a name that is no ASCII identifier is an error.`,
  example: { resource: `attributes do\n  attribute :"best-before", :string, public?: true\nend` },

  resource(resource, project) {
    const surface = wholeSurfaceOf(project, resource.name);
    const areChecked = project.supports("clientNameChecks");
    const isRefused = ({ clientName }: Key) =>
      !isAsciiIdentifier(clientName) &&
      (areChecked || !(isIdentifier(clientName) || /^\d+$/.test(clientName)));
    const keys = surface.objects.flatMap((object) => object.filter(isRefused));
    const topLevel = topLevelNamesOf(project, resource.name).filter(
      ({ name, isChecked }) => !(isChecked ? isAsciiIdentifier : isIdentifier)(name),
    );
    return [
      ...uniqueBy(
        keys.sort((a, b) => Number(b.optional) - Number(a.optional)),
        ({ declared }) => spanKey(declared.nameAt),
      ).map((key) => keyProblem(key, areChecked)),
      ...uniqueBy(topLevel, ({ at }) => spanKey(at)).map(
        ({ name, owner, at, isChecked, fixes }) => ({
          at,
          severity: isChecked ? ("error" as const) : undefined,
          message: `The client would declare ${code(name)} for ${owner}. That is not an identifier, so it would not compile. Choose another name.`,
          fixes,
        }),
      ),
      ...surface.uses.filter(({ shape }) => shape.kind === "enum").flatMap(enumProblem),
    ];
  },
};

function keyProblem(
  { noun, declared, clientName, optional, fixes }: Key,
  isChecked: boolean,
): Problem {
  const parses = !optional && clientName.endsWith("?") && isIdentifier(clientName.slice(0, -1));
  let outcome = "That is not an identifier, so the client would not compile";
  let severity: Severity | undefined;
  if (isChecked) {
    outcome = "ash_typescript takes only ASCII identifiers";
    severity = isFromDump(declared) ? "information" : "error";
  } else if (parses) {
    outcome = `TypeScript reads that as an optional ${code(clientName.slice(0, -1))}, which the server never sends`;
    severity = "information";
  }
  return {
    at: declared.nameAt,
    severity,
    message: `${upperFirst(noun)} ${code(declared.name)} would be ${code(clientName)} in the client. ${outcome}. Give it another name there.`,
    fixes,
  };
}

function enumProblem({ shape, holder }: SurfaceType): Problem[] {
  const value =
    shape.kind === "enum" ? shape.values.find((text) => /["\n\r]|\\$/.test(text)) : undefined;
  if (value === undefined) return [];
  const message = `The value ${JSON.stringify(value)} in the type of ${code(holder.name)} is written into the client unescaped, so it would not compile.`;
  return [{ at: holder.nameAt, message }];
}
