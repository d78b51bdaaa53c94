import { discovery } from "../../introspection/discovery";
import {
  aggregatedField,
  clientFields,
  destinationOf,
  isValueField,
} from "../../introspection/fields";
import { isOrdered } from "../../introspection/operators";
import { shapeOf } from "../../introspection/shape";
import type { Field, Resource, TypeRef, ValueField } from "../../model/model";
import { lowerFirst } from "../../naming/formatters";
import {
  arrayOf,
  brackets,
  docOf,
  identifier,
  literal,
  objectType,
  other,
  ref,
  word,
  type Property,
} from "./syntax";
import { outputType } from "./types";
import type { Writer } from "./writer";

const COMPARISONS = ["greater_than", "greater_than_or_equal", "less_than", "less_than_or_equal"];

/** An aggregate is filtered as the field that it is computed from, even when it is an average. */
function filteredType(w: Writer, resource: Resource, field: ValueField): TypeRef | undefined {
  if (field.kind !== "aggregate") return field.type;
  if (field.function === "custom") return undefined;
  const source = field.function === "avg" ? aggregatedField(w.project, resource, field) : undefined;
  return source && isValueField(source) ? source.type : field.type;
}

function filterProperty(w: Writer, resource: Resource, field: Field): Property | undefined {
  if (field.kind === "relationship") {
    const destination = destinationOf(w.project, field);
    if (!destination || !discovery(w.project).declared.typescript().has(destination.name))
      return undefined;
    // The server does not apply `field_names` to filters.
    return w.property(
      field,
      w.names.format(field.name),
      w.typeOf(destination, "FilterInput"),
      true,
    );
  }

  const type = filteredType(w, resource, field);
  if (!type) return undefined;
  const shape = shapeOf(w.project, type);
  const scalar = shape.kind === "scalar" && shape.wrappers.length === 0 ? shape.scalar : undefined;
  const value = outputType(w, type);
  const operators = [
    ...["eq", "not_eq", ...(scalar && isOrdered(scalar) ? COMPARISONS : [])].map((name) =>
      w.keyed(name, value, true),
    ),
    scalar !== "boolean" && w.keyed("in", arrayOf(value), true),
    (field.allowNil || field.kind === "aggregate") && w.keyed("is_nil", word("boolean"), true),
  ];
  return w.property(field, w.names.field(resource, field.name), objectType(operators), true);
}

export function writeFilter(w: Writer, resource: Resource): void {
  const name = w.nameOf(resource, "FilterInput");
  const fields = clientFields(resource);
  const logical = ["and", "or", "not"].map((key) => ({
    key,
    type: arrayOf(ref(name)),
    optional: true,
  }));
  w.declareType(
    name,
    [],
    objectType([...logical, ...fields.map((field) => filterProperty(w, resource, field))], true),
    resource,
  );
  writeFieldList(w, resource, "Filter", fields);
  writeFieldList(w, resource, "Sort", fields.filter(isValueField));
}

const LIST_ORDER = ["attribute", "calculation", "aggregate", "relationship"];

function writeFieldList(w: Writer, resource: Resource, purpose: string, fields: Field[]): void {
  const constant = identifier(`${lowerFirst(w.names.resourceType(resource))}${purpose}Fields`);
  const ordered = fields.toSorted(
    (a, b) => LIST_ORDER.indexOf(a.kind) - LIST_ORDER.indexOf(b.kind),
  );
  const list = brackets(ordered.map(({ name }) => literal(w.names.field(resource, name))));
  w.declare(constant, "value", resource, ["const ", constant, " = ", docOf(list), " as const;"]);
  w.declareType(
    w.nameOf(resource, `${purpose}Field`),
    [],
    other(`(typeof ${constant})[number]`),
    resource,
  );
}
