import { keyedAttributes, type Contract } from "../../contract/contract";
import { SelectionReader } from "../../contract/selection";
import { destinationOf } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Context } from "../context";
import { refuse } from "../errors";
import type { Json } from "../json";
import type { Template } from "./template-field";

const WHOLE = { args: undefined, nested: undefined, pointer: ["fields"] };

export function everyAttribute({ names }: Context, resource: Resource): Template {
  return keyedAttributes(names, resource).map(({ key, declared }) => ({
    ...WHOLE,
    declared,
    resource,
    clientName: key,
  }));
}

/** The selection for a server without nested selections. A name selects its whole field, or is ignored. */
export function flatTemplate(
  context: Context,
  { resource, action }: Contract,
  fields: Json[],
): Template {
  const { project, names, dialect } = context;
  const level = new SelectionReader(project, names).levelAt(resource, action);
  return fields.flatMap((key, index): Template => {
    const pointer = ["fields", index];
    if (typeof key !== "string")
      refuse(
        "internal_error",
        "The real server raises on a nested selection. The field's name alone gets all of it.",
        { pointer },
      );
    if (typeof level !== "object") return [];
    const declared = names.resolve(key, level.members, level.clientName);
    if (!declared)
      refuse(
        "unknown_field",
        `There is no field \`${key}\`. The real server would answer null for it.`,
        { fields: [key], pointer },
      );
    const field = "kind" in declared ? declared : undefined;
    if (!dialect.loadsComputed && (field?.kind === "calculation" || field?.kind === "aggregate")) {
      context.skipped.add(
        `The real server does not load the ${field.kind} \`${key}\`, and leaves it out.`,
      );
      return [];
    }
    const related = destinationOf(project, field);
    const nested = related && everyAttribute(context, related);
    const clientName = level.clientName(declared);
    return [{ ...WHOLE, declared, resource: level.resource, clientName, nested, pointer }];
  });
}
