import { discovery } from "../../introspection/discovery";
import {
  aggregatedField,
  destinationOf,
  isTypedNullable,
  isValueField,
} from "../../introspection/fields";
import { allows, operatorsFor, TEXT_TESTS } from "../../introspection/operators";
import { itemShape } from "../../introspection/shape";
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
  type Code,
  type Property,
} from "./syntax";
import { outputType, typeCode } from "./types";
import type { Writer } from "./writer";

/** An aggregate is filtered as the field that it is computed from, even when it is an average. */
function filteredType(w: Writer, resource: Resource, field: ValueField): TypeRef | undefined {
  if (field.kind !== "aggregate") return field.type;
  if (w.project.supports("operatorCatalog")) return field.type;
  if (field.function === "custom") return undefined;
  const source = field.function === "avg" ? aggregatedField(w.project, resource, field) : undefined;
  return source && isValueField(source) ? source.type : field.type;
}

function operandType(w: Writer, type: TypeRef, operator: string): Code {
  if (TEXT_TESTS.includes(operator)) return word("string");
  const operand = operator === "has" ? itemShape(w.project, type).item : type;
  const value = w.project.supports("castFilterValues")
    ? typeCode(w, operand, { direction: "input", withoutRecords: true })
    : outputType(w, operand);
  return operator === "in" ? arrayOf(value) : value;
}

function filterProperty(w: Writer, resource: Resource, field: Field): Property | undefined {
  if (field.kind === "relationship") {
    const destination = destinationOf(w.project, field);
    if (!destination || !discovery(w.project).isDeclared(destination.name)) return undefined;

    return w.property(
      field,
      w.names.lookupKey(resource, field.name),
      w.typeOf(destination, "FilterInput"),
      true,
    );
  }

  const type = filteredType(w, resource, field);
  if (!type) return undefined;
  const { project } = w;
  const canBeNil = project.supports("operatorCatalog")
    ? isTypedNullable(project, field)
    : field.allowNil || field.kind === "aggregate";
  const operators = [
    ...operatorsFor(project, type).map((name) => w.keyed(name, operandType(w, type, name), true)),
    canBeNil && w.keyed("is_nil", word("boolean"), true),
  ];
  return w.property(field, w.names.field(resource, field.name), objectType(operators), true);
}

export function writeFilter(w: Writer, resource: Resource): void {
  const name = w.nameOf(resource, "FilterInput");
  const thatAre = (what: "filterable?" | "sortable?") =>
    w
      .fieldsOf(resource)
      .filter((field) => !w.project.supports("operatorCatalog") || allows(field, what));
  const fields = thatAre("filterable?");
  const logical = ["and", "or", "not"].map((key) => ({
    key: w.names.keyword(key),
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
  writeFieldList(w, resource, "Sort", thatAre("sortable?").filter(isValueField));
}

const LIST_ORDER = ["attribute", "calculation", "aggregate", "relationship"];

function writeFieldList(w: Writer, resource: Resource, purpose: string, fields: Field[]): void {
  const constant = identifier(`${lowerFirst(w.names.resourceType(resource))}${purpose}Fields`);
  const ordered = fields.toSorted(
    (a, b) => LIST_ORDER.indexOf(a.kind) - LIST_ORDER.indexOf(b.kind),
  );
  const list = brackets(
    w
      .ordered(ordered, ({ name }) => name)
      .map(({ name }) => literal(w.names.field(resource, name))),
  );
  w.declare(constant, "value", resource, ["const ", constant, " = ", docOf(list), " as const;"]);
  w.declareType(
    w.nameOf(resource, `${purpose}Field`),
    [],
    other(`(typeof ${constant})[number]`),
    resource,
  );
}
