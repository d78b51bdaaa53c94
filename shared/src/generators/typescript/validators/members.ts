import { docComment, validatorLimit, type Validator } from "../../../api/index";
import type { Code, Property } from "../syntax";
import type { Writer } from "../writer";
import type { Schema, SchemaMember } from "./schema";

const innermost = (schema: Schema): Schema =>
  schema.kind === "array" ? innermost(schema.item) : schema;

/** A property of an object schema, with a comment where its schema refuses a valid value. */
export function memberProperty(
  w: Writer,
  library: Validator["library"],
  { declared, key, schema }: SchemaMember,
  code: Code,
): Property {
  const item = innermost(schema);
  const limit =
    item.kind === "scalar" ? validatorLimit(w.project, library, item.scalar) : undefined;
  return { ...w.property(declared, key, code), comment: docComment(limit?.message) };
}
