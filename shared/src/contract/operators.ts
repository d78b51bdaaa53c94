import { booleanOf } from "../elixir/term";
import { destinationOf } from "../introspection/fields";
import { type Scalar, type Shape } from "../introspection/shape";
import { itemShape, shapeOf, TypeNode, typeTree } from "../introspection/traversal";
import type { Action, Field, Relationship, TypeRef } from "../model/model";
import { optionOf } from "../model/options";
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

/** Whether every client offers `greater_than` and its like in a filter. */
export function isOrdered(scalar: Scalar): boolean {
  return ORDERED.includes(scalar);
}

/** How a field can be compared or sorted by as it is: only a plain value that takes no arguments can. */
export function comparisonOf(project: Project, field: Field): { ordered: boolean } | undefined {
  if (field.kind === "relationship" || (field.kind === "calculation" && field.arguments.length > 0))
    return undefined;
  const { shape, many } = itemShape(project, field.type);
  if (!["scalar", "enum", "custom"].includes(shape.kind)) return undefined;
  return { ordered: !many && shape.kind === "scalar" && isOrdered(shape.scalar) };
}

/** Whether a value has a record in it. A union has only if all its members do. */
export function holdsRecord({ shape, parts }: TypeNode): boolean {
  if (shape.kind === "union") return parts.length > 0 && parts.every(holdsRecord);
  return shape.kind === "resource" || parts.some(holdsRecord);
}

/** Those that Ash gives a type. All but a plain boolean or list have an order, a NewType of those too. */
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

/** The action that reads a relationship. A to-many one can be paged as that action can. */
export function readActionOf(project: Project, relationship: Relationship): Action | undefined {
  const named = relationship.readAction?.name;
  return destinationOf(project, relationship)?.actions.find(({ name, type, primary }) =>
    named ? name === named : type === "read" && primary,
  );
}
