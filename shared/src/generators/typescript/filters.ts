import {
  aggregatedField,
  allows,
  destinationOf,
  discovery,
  isTypedNullable,
  isValueField,
  itemShape,
  lowerFirst,
  operatorsFor,
  TEXT_TESTS,
  type Field,
  type Project,
  type Resource,
  type TypeRef,
  type ValueField,
} from "../../api/index";
import {
  arrayOf,
  brackets,
  constDeclaration,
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

/** Before the operator catalog, an average is filtered with the type of the field that it averages. */
function filteredType(
  project: Project,
  resource: Resource,
  field: ValueField,
): TypeRef | undefined {
  if (field.kind !== "aggregate" || project.supports("operatorCatalog")) return field.type;
  if (field.function === "custom") return undefined;
  const source = field.function === "avg" ? aggregatedField(project, resource, field) : undefined;
  return source && isValueField(source) ? source.type : field.type;
}

function isAllowed(project: Project, field: Field, what: "filterable?" | "sortable?"): boolean {
  return !project.supports("operatorCatalog") || allows(field, what);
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
  const { project, names } = w;
  if (field.kind === "relationship") {
    const destination = destinationOf(project, field);
    if (!destination || !discovery(project).isDeclared(destination.name)) return undefined;
    const key = names.lookupKey(resource, field.name);
    return w.property(field, key, w.typeOf(destination, "FilterInput"), true);
  }
  const type = filteredType(project, resource, field);
  if (!type) return undefined;
  const canBeNil = project.supports("operatorCatalog")
    ? isTypedNullable(project, field)
    : field.allowNil || field.kind === "aggregate";
  const operators = [
    ...operatorsFor(project, type).map((name) => w.keyed(name, operandType(w, type, name), true)),
    canBeNil && project.supports("typedSorts") && w.keyed("is_nil", word("boolean"), true),
  ];
  return w.property(field, names.field(resource, field.name), objectType(operators), true);
}

export function writeFilter(w: Writer, resource: Resource): void {
  const name = w.nameOf(resource, "FilterInput");
  const logical = ["and", "or", "not"].map((key) => ({
    key: w.names.keyword(key),
    type: arrayOf(ref(name)),
    optional: true,
  }));
  const thatAre = (what: "filterable?" | "sortable?") =>
    w.fieldsOf(resource).filter((field) => isAllowed(w.project, field, what));
  const members = thatAre("filterable?").map((field) => filterProperty(w, resource, field));
  w.declareType(name, objectType([...logical, ...members], true), resource);
  writeFieldList(w, resource, "Filter", thatAre("filterable?"));
  writeFieldList(w, resource, "Sort", thatAre("sortable?").filter(isValueField));
}

const LIST_ORDER = ["attribute", "calculation", "aggregate", "relationship"];

function writeFieldList(w: Writer, resource: Resource, purpose: string, fields: Field[]): void {
  const listName = identifier(`${lowerFirst(w.names.resourceType(resource))}${purpose}Fields`);
  const ordered = fields.toSorted(
    (a, b) => LIST_ORDER.indexOf(a.kind) - LIST_ORDER.indexOf(b.kind),
  );
  const list = brackets(
    w
      .ordered(ordered, ({ name }) => name)
      .map(({ name }) => literal(w.names.field(resource, name))),
  );
  w.declare(listName, "value", resource, constDeclaration(listName, [docOf(list), " as const"]));
  const member = other(`(typeof ${listName})[number]`);
  w.declareType(w.nameOf(resource, `${purpose}Field`), member, resource);
}
