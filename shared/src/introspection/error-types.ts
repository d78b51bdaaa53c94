import type { TypeDefinition, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { type Member } from "./shape";
import { TypeNode, typeTree } from "./traversal";

/** The form that validation errors take for a value of some type. The names are ash_introspection's. */
export type ErrorType =
  | "primitive_errors"
  | "unconstrained_map_errors"
  | { array_errors: ErrorType }
  | { resource_errors: string }
  | { custom_type_errors: string }
  | { typed_container_errors: Record<string, ErrorType> }
  | { union_errors: Record<string, ErrorType> };

export function errorTypeOf(project: Project, type: TypeRef): ErrorType {
  return errorTypeAt(typeTree(project, type));
}

const hasInteropName = (module: TypeDefinition | undefined): module is TypeDefinition =>
  module?.callbacks?.interop_type_name !== undefined;

function errorTypeAt(node: TypeNode): ErrorType {
  const { shape } = node;
  if (node.repeats) return "unconstrained_map_errors";
  const inner = (part: TypeRef) => errorTypeAt(node.into(part));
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
      if (hasInteropName(shape.instanceOf)) return { custom_type_errors: shape.instanceOf.name };
      return shape.kind === "fields"
        ? { typed_container_errors: each(shape.fields) }
        : "unconstrained_map_errors";
    case "custom":
    case "enum":
      return hasInteropName(shape.definition)
        ? { custom_type_errors: shape.definition.name }
        : "primitive_errors";
    default:
      return "primitive_errors";
  }
}
