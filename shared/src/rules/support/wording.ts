import { encloses, type Span } from "../../elixir/span";
import type { Declared, Resource } from "../../model/model";
import type { ClientNames } from "../../naming/client-names";
import { code, listOf } from "../../prose";
import { LIBRARIES } from "../../sides/index";
import type { Related } from "../rule";

export { code, listOf };

/** The related place of a declaration, if the declaration exists. */
export function declaredHere(declared: { nameAt: Span } | undefined, subject = "It"): Related[] {
  return declared ? [{ at: declared.nameAt, message: `${subject} is declared here.` }] : [];
}

/** The related place of the first of two things that clash. */
export const otherIsHere = (at: Span): Related[] => [{ at, message: "The other is here." }];

/** Lists the valid names at the end of a message, as in " It has `read` and `list`." */
export function itHas(candidates: { name: string }[]): string {
  return candidates.length > 0
    ? ` It has ${listOf(candidates.map(({ name }) => code(name)))}.`
    : "";
}

/** A declaration in shared code is named with its resource, as in "`title` of App.Item". */
export function nameIn(resource: Resource, { name, nameAt }: Declared): string {
  return encloses(resource.at, nameAt) ? code(name) : `${code(name)} of ${resource.name}`;
}

/** What is wrong with an invalid name, and what the client would see. */
export function whyInvalid(
  subject: string,
  name: string,
  names: ClientNames,
  seenAs = names.format(name),
): string {
  const { language, app, naming } = LIBRARIES[names.side];
  if (naming.invalidNames)
    return `${subject} ${naming.invalidNames.reason}, so ${language} cannot use it.`;
  if (name.includes("?"))
    return `${subject} has a question mark. ${language} would see ${code(seenAs)}, which is not an identifier.`;
  const outcome =
    seenAs === name ? `which ${app} refuses` : `which does not convert back to ${code(name)}`;
  return `${subject} has an underscore before a digit. ${language} would see ${code(seenAs)}, ${outcome}.`;
}
