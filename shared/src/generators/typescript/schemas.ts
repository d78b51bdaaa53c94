import {
  chosenType,
  destinationOf,
  discovery,
  docComment,
  hasSubFields,
  isAttribute,
  isTypedNullable,
  keyedAttributes,
  needsValue,
  shapeOf,
  typeTree,
  type Calculation,
  type Field,
  type Resource,
  type Shape,
  type ValueField,
} from "../../api/index";
import { queryTags } from "./nested-queries";
import { literal, objectType, orNull, type Code, type Property } from "./syntax";
import {
  inputType,
  link,
  outputType,
  schemaTags,
  subFieldsCode,
  subFieldsTag,
  typeCode,
  wholeType,
} from "./types";
import type { Writer } from "./writer";

type SchemaKind = "ResourceSchema" | "AttributesOnlySchema";

/** A to-many relationship is never null. Before 0.18.4, an array of embedded records is typed as never null too. */
export function linkIsNullable(w: Writer, field: Field, many: boolean): boolean {
  const keepsNull =
    !many || (field.kind !== "relationship" && w.project.supports("nullableEmbeddedArrays"));
  return keepsNull && isTypedNullable(w.project, field);
}

/** The shape of a field that needs a nested selection. Before 0.18, a NewType inside an array needs none. */
export function selectableShape(
  w: Writer,
  field: ValueField,
): { shape: Shape; many: boolean } | undefined {
  const outer = shapeOf(w.project, field.type);
  const shape = outer.kind === "array" ? shapeOf(w.project, outer.item) : outer;
  const many = outer.kind === "array";
  if (many && shape.wrappers.length > 0 && !w.project.supports("manifestTypes")) return undefined;
  return ["resource", "fields", "union"].includes(shape.kind) ? { shape, many } : undefined;
}

function isComplexCalculation(w: Writer, field: ValueField): field is Calculation {
  if (field.kind !== "calculation") return false;
  const shape = shapeOf(w.project, field.type);
  if (field.arguments.length > 0) return true;
  if (shape.wrappers.length > 0 || w.project.supports("recordCalculations")) return false;
  if (shape.kind === "resource") return shape.asStruct;
  if (shape.kind !== "fields" && shape.kind !== "untyped") return false;
  if (shape.container === "struct") return shape.instanceOf !== undefined;
  return shape.container !== "map" || shape.kind === "fields";
}

function calculationType(
  w: Writer,
  calculation: Calculation,
  result = outputType(w, calculation.type),
): Code {
  const args = calculation.arguments.map((argument) =>
    w.property(
      argument,
      w.names.format(argument.name),
      orNull(wholeType(w, argument.type, "input"), argument.allowNil),
      !needsValue(argument) || !w.project.supports("manifestInputs"),
    ),
  );
  return objectType([
    { key: "__type", type: literal("ComplexCalculation") },
    { key: "__returnType", type: orNull(result, calculation.allowNil) },
    args.length > 0 && { key: "__args", type: objectType(args) },
  ]);
}

/** A field's entry in a schema, or nothing where ash_typescript leaves the field out. */
export function schemaEntry(
  w: Writer,
  field: Field,
  kind: SchemaKind,
): { type: Code; primitive: boolean } | undefined {
  if (field.kind === "relationship") {
    const destination = destinationOf(w.project, field);
    if (!destination || !discovery(w.project).isDeclared(destination.name)) return undefined;
    return {
      type: link(
        w.typeOf(destination, kind),
        field.many,
        linkIsNullable(w, field, field.many),
        queryTags(w, field, destination),
      ),
      primitive: false,
    };
  }

  const selectable = selectableShape(w, field);
  const nullable = isTypedNullable(w.project, field);
  const plain = () => orNull(outputType(w, field.type), nullable);
  const isLinked = field.kind === "calculation" && w.project.supports("recordCalculations");
  if (isComplexCalculation(w, field)) return { type: calculationType(w, field), primitive: false };
  if (!selectable || chosenType(w.project, "typescript", selectable.shape))
    return { type: plain(), primitive: !selectable };

  // Ash loads nothing further into the value of an aggregate.
  const inner = field.kind === "aggregate" ? "AttributesOnlySchema" : kind;
  const { shape, many } = selectable;

  if (shape.kind === "resource")
    return shape.asStruct && !isLinked
      ? undefined
      : {
          type: link(w.typeOf(shape.resource, inner), many, linkIsNullable(w, field, many)),
          primitive: false,
        };
  if (shape.kind === "fields" && inner !== "ResourceSchema")
    return { type: plain(), primitive: false };

  const item = field.type.kind === "array" ? field.type.item : field.type;
  const memberSchema = (resource: Resource) => w.typeOf(resource, inner);
  const type = typeCode(w, item, { direction: "output", many: item !== field.type, memberSchema });
  return { type: orNull(type, nullable), primitive: false };
}

/** The type of a field where its custom type is selected by its sub-fields. */
function subFieldsEntry(w: Writer, field: Field, key: string): Property | undefined {
  if (field.kind === "relationship" || !hasSubFields(w.project)) return undefined;
  const code = subFieldsCode(w, typeTree(w.project, field.type));
  if (!code) return undefined;
  const type = isComplexCalculation(w, field)
    ? calculationType(w, field, code)
    : orNull(code, isTypedNullable(w.project, field));
  return w.property(field, key, type);
}

export function writeSchema(w: Writer, resource: Resource, kind: SchemaKind): void {
  const isMain = kind === "ResourceSchema";
  const entries = w.fieldsOf(resource).flatMap((field) => {
    const entry = isMain || isAttribute(field) ? schemaEntry(w, field, kind) : undefined;
    return entry ? [{ ...entry, field, key: w.names.field(resource, field.name) }] : [];
  });
  const primitives = entries.filter(({ primitive }) => primitive);
  const nested = entries.filter(({ primitive }) => !primitive);
  const members = w
    .ordered([...primitives, ...nested], ({ field }) => field.name)
    .map(({ field, key, type }) =>
      isMain ? w.documented(field, key, type) : w.property(field, key, type),
    );
  const tags = schemaTags(
    "Resource",
    primitives.map(({ key }) => key),
  );
  const subFields = subFieldsTag(entries.map(({ field, key }) => subFieldsEntry(w, field, key)));
  const comment = isMain ? docComment(resource.description?.split(/\n\s*\n/)[0]) : [];
  const type = objectType([...tags, ...subFields, ...members], true);
  w.declareType(w.nameOf(resource, kind), type, resource, comment);
}

export function writeInputSchema(w: Writer, resource: Resource): void {
  const attributes = w.ordered(keyedAttributes(w.names, resource), ({ declared }) => declared.name);
  const properties = attributes.map(({ key, declared }) => {
    const type = orNull(inputType(w, declared.type), declared.allowNil);
    return w.documented(declared, key, type, !needsValue(declared));
  });
  w.declareType(w.nameOf(resource, "InputSchema"), objectType(properties, true), resource);
}
