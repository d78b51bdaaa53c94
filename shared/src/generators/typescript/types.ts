import {
  aliasOf,
  chosenType,
  compareText,
  declaredAlias,
  declaredFields,
  hasSubFields,
  holdsRecord,
  isPresent,
  partsOf,
  shapeOf,
  shapesWithin,
  typeTree,
  VECTOR_ALIAS,
  type Member,
  type Resource,
  type Scalar,
  type Shape,
  type ShapeOf,
  type TypeNode,
  type TypeRef,
} from "../../api/index";
import {
  arrayOf,
  identifier,
  literal,
  literals,
  objectType,
  orNull,
  union,
  word,
  type Code,
  type Property,
} from "./syntax";
import type { Writer } from "./writer";

const PLAIN: Partial<Record<Scalar, string>> = {
  atom: "string",
  string: "string",
  ci_string: "string",
  integer: "number",
  float: "number",
  boolean: "boolean",
  term: "any",
  vector: "number[]",
};

interface TypeOptions {
  /** A `value` is an output that nothing is selected from, so it needs no tags. */
  direction: "input" | "output" | "value";
  /** Writes the type in full even if it has an alias, as the declaration of that alias must. */
  spelledOut?: boolean;
  /** Leaves out union members that hold a record, since a filter can never match one. */
  withoutRecords?: boolean;
  /** Adds the `__array` tag to a map or union that is the item of an array. */
  many?: boolean;
  /** The schema to use for a resource that is a direct member of a union. */
  memberSchema?: (resource: Resource) => Code;
}

export const outputType = (w: Writer, type: TypeRef): Code =>
  typeCode(w, type, { direction: "output" });
export const inputType = (w: Writer, type: TypeRef): Code =>
  typeCode(w, type, { direction: "input" });

/** The type of a value that nothing is selected from. Before 0.20, such a type still has selection tags. */
export const wholeType = (w: Writer, type: TypeRef, direction: "input" | "value"): Code =>
  typeCode(w, type, { direction: w.project.supports("customTypes") ? direction : "output" });

/** Whether a type needs a second alias for inputs, in which nullable fields are optional. */
export function hasInputAlias(w: Writer, shape: Shape): boolean {
  const differs = (one: Shape) =>
    one.kind === "resource" ||
    one.kind === "union" ||
    (one.kind === "fields" && one.fields.some(({ allowNil }) => allowNil));
  return (
    differs(shape) || partsOf(shape).some((part) => shapesWithin(w.project, part).some(differs))
  );
}

function aliasFor(
  w: Writer,
  shape: Shape,
  { direction, spelledOut }: TypeOptions,
): Code | undefined {
  const alias = spelledOut ? undefined : declaredAlias(shape);
  if (!alias) return undefined;
  w.needs.aliases.push(alias.module);
  if (shape.kind === "fields" && direction === "output") return undefined;
  return w.shared(
    identifier(alias.name, true) +
      (direction === "input" && hasInputAlias(w, shape) ? "Input" : ""),
  );
}

export function typeCode(w: Writer, type: TypeRef, options: TypeOptions): Code {
  return codeAt(w, typeTree(w.project, type), options);
}

function codeAt(w: Writer, node: TypeNode, options: TypeOptions): Code {
  const { shape, type } = node;
  const named = aliasFor(w, shape, options);
  if (named) return named;
  const chosen = chosenType(w.project, "typescript", shape);
  if (chosen) return word(chosen);
  if (node.repeats) return word(w.settings.untypedMap);
  const { direction, withoutRecords } = options;
  const inner = { direction, withoutRecords };
  switch (shape.kind) {
    case "scalar": {
      const [alias, plain] = [aliasOf(shape), PLAIN[shape.scalar]];
      if (alias) return w.shared(alias);
      if (shape.scalar === "vector" && w.project.supports("manifestTypes"))
        return w.shared(VECTOR_ALIAS);
      return plain
        ? word(plain)
        : w.unknown(`ash_typescript has no type for ${shape.module}`, type.at);
    }
    case "enum":
      return literals(shape.values.toSorted(compareText));
    case "array":
      return arrayOf(codeAt(w, node.into(shape.item), inner));
    case "untyped":
      return word(w.settings.untypedMap);
    case "resource":
      return w.typeOf(shape.resource, direction === "input" ? "InputSchema" : "ResourceSchema");
    case "fields":
      return fieldsCode(w, node, shape, inner, options.many);
    case "union":
      return unionCode(w, node, shape, inner, options);
    case "custom":
      return w.unknown(
        w.project.supports("customTypes")
          ? `${shape.module} has no typescript_type/0 and is not in custom_types`
          : `${shape.module} has no typescript_type_name/0 and is not in type_mapping_overrides`,
        type.at,
      );
    case "unknown":
      return w.unknown(shape.reason, shape.at);
  }
}

/** The entry of a relationship or an embedded resource, which names the schema to select from. */
export function link(target: Code, many: boolean, nullable: boolean, tags: Property[] = []): Code {
  return objectType([
    { key: "__type", type: literal("Relationship") },
    many && { key: "__array", type: word("true") },
    { key: "__resource", type: orNull(target, nullable) },
    ...tags,
  ]);
}

/** The members by which the selection types tell schemas apart. */
export function schemaTags(kind: string, primitives: string[], many = false): Property[] {
  return [
    ...(many ? [{ key: "__array", type: word("true") }] : []),
    { key: "__type", type: literal(kind) },
    { key: "__primitiveFields", type: literals(primitives) },
  ];
}

/** A type that is known only from config has no definition, so `repeats` cannot tell that it holds itself. */
function isInsideItself({ shape, parent }: TypeNode): boolean {
  for (let outer = parent; outer; outer = outer.parent)
    if ("module" in shape && "module" in outer.shape && outer.shape.module === shape.module)
      return true;
  return false;
}

/** A custom type's declared fields as a map, or `undefined` if it declares none. */
export function subFieldsCode(w: Writer, outer: TypeNode): Code | undefined {
  const node = outer.innermost;
  const shape = declaredFields(w.project, "typescript", node.shape);
  return shape === undefined || shape === "unknown" || isInsideItself(node)
    ? undefined
    : fieldsCode(w, node, shape, { direction: "output" }, node !== outer);
}

/** The tag that gives fields a second type, for when they are selected by their sub-fields. */
export function subFieldsTag(entries: (Property | undefined)[]): Property[] {
  const present = entries.filter(isPresent);
  return present.length > 0 ? [{ key: "__subFields", type: objectType(present) }] : [];
}

function subFieldsOfMembers(
  w: Writer,
  node: TypeNode,
  members: Member[],
  nameOf: (member: Member) => string,
): Property[] {
  if (!hasSubFields(w.project)) return [];
  return subFieldsTag(
    members.map((member) => {
      const code = subFieldsCode(w, node.into(member.type));
      return code && w.property(member, nameOf(member), orNull(code, member.allowNil));
    }),
  );
}

/** From 0.18, a resource inside a map needs a nested selection, as a relationship does. */
function memberCode(w: Writer, node: TypeNode, { allowNil }: Member, options: TypeOptions): Code {
  const item = node.shape.kind === "array" ? node.into(node.shape.item) : node;
  const { shape } = item;
  const isSelected = options.direction === "output";
  if (isSelected && shape.kind === "resource" && w.project.supports("manifestTypes"))
    return link(w.typeOf(shape.resource, "ResourceSchema"), item !== node, allowNil);
  const isMapList = item !== node && shape.kind === "fields" && shape.container === "map";
  return isSelected && isMapList && w.project.supports("nullableEmbeddedArrays")
    ? orNull(codeAt(w, item, { ...options, many: true }), allowNil)
    : orNull(codeAt(w, node, options), allowNil);
}

function fieldsCode(
  w: Writer,
  node: TypeNode,
  shape: ShapeOf<"fields">,
  options: TypeOptions,
  many?: boolean,
): Code {
  const isInput = options.direction === "input";
  const nameOf = ({ name }: Member) => w.names.typeField(shape, name);
  const properties = shape.fields.map((field) => {
    const code = memberCode(w, node.into(field.type), field, options);
    return w.property(field, nameOf(field), code, isInput && field.allowNil);
  });
  if (options.direction !== "output") return objectType(properties);
  const primitives = shape.fields.filter(({ type }) => !isSelectableInMap(w, type)).map(nameOf);
  const subFields = subFieldsOfMembers(w, node, shape.fields, nameOf);
  return objectType([...schemaTags("TypedMap", primitives, many), ...subFields, ...properties]);
}

function isSelectableInMap(w: Writer, type: TypeRef): boolean {
  const { shape } = typeTree(w.project, type).innermost;
  if (w.project.supports("manifestTypes"))
    return ["union", "fields", "resource"].includes(shape.kind);
  return shape.kind === "union" || (shape.kind === "fields" && shape.container !== "struct");
}

function isSelectableInUnion(shape: Shape): boolean {
  if (shape.kind === "fields") return true;
  const isStruct = shape.kind === "untyped" && shape.instanceOf !== undefined;
  return (
    shape.wrappers.length === 0 && (isStruct || shape.kind === "resource" || shape.kind === "union")
  );
}

function unionCode(
  w: Writer,
  node: TypeNode,
  { members }: ShapeOf<"union">,
  inner: TypeOptions,
  { many, memberSchema }: TypeOptions,
): Code {
  if (members.length === 0) return word("any");
  const nameOf = ({ name }: Member) => w.names.format(name);
  if (inner.direction === "input")
    return union(
      ...members
        .filter(({ type }) => !inner.withoutRecords || !holdsRecord(typeTree(w.project, type)))
        .map((member) =>
          objectType([
            w.property(member, nameOf(member), codeAt(w, node.into(member.type), inner)),
          ]),
        ),
    );

  const properties = members.map((member) => {
    const shape = shapeOf(w.project, member.type);
    const schema = shape.kind === "resource" && !shape.asStruct && memberSchema?.(shape.resource);
    const code = schema || codeAt(w, node.into(member.type), inner);
    return w.property(member, nameOf(member), code, true);
  });
  if (inner.direction === "value") return objectType(properties);
  const primitives = members
    .filter(({ type }) => !isSelectableInUnion(shapeOf(w.project, type)))
    .map(nameOf);
  const subFields = subFieldsOfMembers(w, node, members, nameOf);
  return objectType([...schemaTags("Union", primitives, many), ...subFields, ...properties]);
}
