import { booleanOf } from "../elixir/term";
import { destinationOf } from "../introspection/fields";
import { type Scalar, type Shape } from "../introspection/shape";
import { itemShape, shapeOf, TypeNode, typeTree } from "../introspection/traversal";
import type { Action, Field, Relationship, TypeRef } from "../model/model";
import { optionOf } from "../model/options";
import { primaryAction } from "../model/primary-action";
import type { Project } from "../model/project";

const ORDERED: Scalar[] = [
  "integer",
  "float",
  "decimal",
  "date",
  "datetime",
  "utc_datetime",
  "utc_datetime_usec",
  "naive_datetime",
];

export const COMPARISONS = [
  "greater_than",
  "greater_than_or_equal",
  "less_than",
  "less_than_or_equal",
];
export const TEXT_TESTS = ["contains", "string_starts_with", "string_ends_with"];

/** Whether every version offers `greater_than` and the other comparisons for a scalar. */
export function isOrdered(scalar: Scalar): boolean {
  return ORDERED.includes(scalar);
}

/** Whether a field has an order, or `undefined` unless the field is a plain value that takes no arguments. */
export function comparisonOf(project: Project, field: Field): { ordered: boolean } | undefined {
  if (field.kind === "relationship" || (field.kind === "calculation" && field.arguments.length > 0))
    return undefined;
  const { shape, many } = itemShape(project, field.type);
  if (!["scalar", "enum", "custom"].includes(shape.kind)) return undefined;
  return { ordered: !many && shape.kind === "scalar" && isOrdered(shape.scalar) };
}

/** Whether a type holds a record. A union counts only if all its members hold one. */
export function holdsRecord({ shape, parts }: TypeNode): boolean {
  if (shape.kind === "union") return parts.length > 0 && parts.every(holdsRecord);
  return shape.kind === "resource" || parts.some(holdsRecord);
}

/**
 * The operators that Ash gives a type. Only a plain boolean or array has no order, and a NewType of
 * either has one.
 */
function fromCatalog(shape: Shape): string[] {
  const scalar = shape.kind === "scalar" ? shape.scalar : undefined;
  const isUnordered =
    shape.wrappers.length === 0 && (shape.kind === "array" || scalar === "boolean");
  const own = [...(isUnordered ? [] : COMPARISONS), ...(shape.kind === "array" ? ["has"] : [])];
  return ["eq", "not_eq", "in", ...own, ...(scalar?.endsWith("string") ? TEXT_TESTS : [])];
}

/** The operators that the TypeScript client offers on a type, apart from `is_nil`. */
export function operatorsFor(project: Project, type: TypeRef): string[] {
  const shape = shapeOf(project, type);
  if (!project.supports("operatorCatalog")) {
    const scalar =
      shape.kind === "scalar" && shape.wrappers.length === 0 ? shape.scalar : undefined;
    return [
      "eq",
      "not_eq",
      ...(scalar && isOrdered(scalar) ? COMPARISONS : []),
      ...(scalar === "boolean" ? [] : ["in"]),
    ];
  }
  if (!project.supports("castFilterValues")) return fromCatalog(shape);
  if (holdsRecord(typeTree(project, type))) return [];
  const isDeclared = shape.wrappers.some(({ form }) => form === "custom");
  const isStructured = (shape.kind === "fields" || shape.kind === "union") && !isDeclared;
  return fromCatalog(shape).filter((operator) => !isStructured || !COMPARISONS.includes(operator));
}

export function allows(field: Field, what: "filterable?" | "sortable?"): boolean {
  return booleanOf(optionOf(field, what)) ?? true;
}

/** The action that reads a relationship. Its pagination decides how a to-many relationship can be paged. */
export function readActionOf(project: Project, relationship: Relationship): Action | undefined {
  return primaryAction(destinationOf(project, relationship), "read", relationship.readAction?.name);
}
