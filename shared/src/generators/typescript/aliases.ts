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

/** Declares a custom type's alias, and a second alias for its input if that differs. */
export function writeAlias(w: Writer, module: string): void {
  const found = aliased(w, module);
  if (!found) return;
  const { definition, type, shape, name } = found;
  const spelledOut = (direction: "value" | "input") =>
    typeCode(w, type, { direction, spelledOut: true });
  w.declareType(name, spelledOut("value"), definition);
  if (hasInputAlias(w, shape)) w.declareType(`${name}Input`, spelledOut("input"), definition);
}

export function writeAliasValidator(w: Writer, module: string, validator: Validator): void {
  const found = aliased(w, module);
  if (found?.shape.kind === "fields")
    new SchemaWriter(w, validator).writeType(found.name, found.definition, found.type);
}
