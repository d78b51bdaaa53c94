import { encloses } from "../../elixir/span";
import type { Declared, Resource } from "../../model/model";
import type { ClientNames } from "../../naming/client-names";
import { code, listOf } from "../../prose";
import { LIBRARIES } from "../../sides/index";

export { code, listOf };

/** A name that is declared in code which several resources share has to say whose it is. */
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
