import { declaredAlias, shapeOf, type TypeRef, type Validator } from "../../api/index";
import { identifier } from "./syntax";
import { hasInputAlias, typeCode } from "./types";
import type { Writer } from "./writer";
import { SchemaWriter } from "./validators/index";

function aliased(w: Writer, module: string) {
  const definition = w.project.typeDefinition(module);
  if (!definition) return undefined;
  const type: TypeRef = { kind: "named", module, constraints: undefined, at: definition.at };
  const shape = shapeOf(w.project, type);
  const alias = declaredAlias(shape);
  return alias && { definition, type, shape, name: identifier(alias.name, true) };
}

/** Declares the name that a custom type has been given, and that of its input if it differs. */
export function writeAlias(w: Writer, module: string): void {
  const found = aliased(w, module);
  if (!found) return;
  const { definition, type, shape, name } = found;
  w.declareType(name, [], typeCode(w, type, { direction: "value", spelledOut: true }), definition);
  if (hasInputAlias(w, shape))
    w.declareType(
      `${name}Input`,
      [],
      typeCode(w, type, { direction: "input", spelledOut: true }),
      definition,
    );
}

export function writeAliasValidator(w: Writer, module: string, validator: Validator): void {
  const found = aliased(w, module);
  if (found?.shape.kind === "fields")
    new SchemaWriter(w, validator).writeType(found.name, found.definition, found.type);
}
