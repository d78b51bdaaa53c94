import type { TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { shapeOf, type Member } from "./shape";

/** The form that validation errors take for a value of some type. The names are ash_introspection's. */
export type ErrorType =
  | "primitive_errors"
  | "unconstrained_map_errors"
  | { array_errors: ErrorType }
  | { resource_errors: string }
  | { custom_type_errors: string }
  | { typed_container_errors: Record<string, ErrorType> }
  | { union_errors: Record<string, ErrorType> };

export function errorTypeOf(project: Project, type: TypeRef, entered: string[] = []): ErrorType {
  const shape = shapeOf(project, type);
  const names = shape.wrappers.map(({ name }) => name);
  if (names.some((name) => entered.includes(name))) return "unconstrained_map_errors";
  const inner = (part: TypeRef) => errorTypeOf(project, part, [...entered, ...names]);
  const each = (members: Member[]) =>
    Object.fromEntries(members.map((m) => [m.name, inner(m.type)]));

  switch (shape.kind) {
    case "array":
      return { array_errors: inner(shape.item) };
    case "union":
      return { union_errors: each(shape.members) };
    case "resource":
      if (shape.resource.embedded) return { resource_errors: shape.resource.name };
      return shape.asStruct ? "unconstrained_map_errors" : "primitive_errors";
    case "fields":
    case "untyped":
      if (shape.instanceOf?.clients.kotlin.typeName)
        return { custom_type_errors: shape.instanceOf.name };
      return shape.kind === "fields"
        ? { typed_container_errors: each(shape.fields) }
        : "unconstrained_map_errors";
    case "custom":
    case "enum":
      return shape.definition?.clients.kotlin.typeName
        ? { custom_type_errors: shape.definition.name }
        : "primitive_errors";
    default:
      return "primitive_errors";
  }
}
