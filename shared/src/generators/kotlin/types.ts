import { keyedAttributes, type Direction } from "../../contract/contract";
import { lastSegment } from "../../elixir/aliases";
import { needsValue } from "../../introspection/actions";
import { type Member, type Scalar, type Shape, type ShapeOf } from "../../introspection/shape";
import { itemShape, shapeOf, TypeNode, typeTree } from "../../introspection/traversal";
import type { Declared, Resource, TypeRef } from "../../model/model";
import { chosenType } from "../../naming/type-overrides";
import {
  block,
  constantName,
  dataClass,
  distinctNames,
  INDENT,
  lines,
  member,
  memberName,
  stringLiteral,
  typeName,
  type Parameter,
} from "./syntax";
import { RANK, type KotlinWriter, type NamePlace } from "./writer";

const SCALARS: Partial<Record<Scalar, string>> = {
  boolean: "Boolean",
  integer: "Long",
  float: "Double",
  decimal: "AshDecimal",
  money: "AshMoney",
  vector: "List<Double>",
  date: "LocalDate",
  time: "LocalTime",
  time_usec: "LocalTime",
  naive_datetime: "LocalDateTime",
  datetime: "Instant",
  utc_datetime: "Instant",
  utc_datetime_usec: "Instant",
  term: "JsonElement",
  file: "JsonElement",
  function: "JsonElement",
  range: "JsonElement",
  ltree: "JsonElement",
};

/** What a custom type's TypeScript name tells about its JSON, when it has no Kotlin name. */
const FROM_TYPESCRIPT = new Map([
  ["string", "String"],
  ["number", "Double"],
  ["boolean", "Boolean"],
]);

export function siteOf(w: KotlinWriter, resource: Resource): NamePlace {
  return {
    key: resource.name,
    name: typeName(w.names.resourceType(resource)),
    origin: resource,
    rank: RANK.inline,
  };
}

export function siteWithin(parent: NamePlace, declared: Declared): NamePlace {
  return {
    key: `${parent.key} ${declared.name}`,
    name: parent.name + typeName(declared.name),
    origin: declared,
    rank: RANK.inline,
  };
}

/** A type that has a module of its own is named after that instead. */
export function siteFor(shape: Shape, site: NamePlace): NamePlace {
  const module = shape.wrappers[0] ?? ("definition" in shape ? shape.definition : undefined);
  return module
    ? {
        key: module.name,
        name: typeName(lastSegment(module.name)),
        origin: module,
        rank: RANK.module,
      }
    : site;
}

export function grantAt(w: KotlinWriter, { key, name, rank }: NamePlace, suffix: string): string {
  return w.grant({ key: `${key} ${suffix}`, name: name + suffix, rank });
}

export const nullable = (type: string, isNullable: boolean): string =>
  isNullable ? `${type}?` : type;

/** A property of something that comes back, which the caller may not have selected. */
export function selectable(type: string): Pick<Parameter, "type" | "default"> {
  return { type: `Field<${type}>`, default: "Field.Absent" };
}

/** A property of something that is sent. Where null and absent differ, it is a `Field`. */
export function sendable(
  type: string,
  form: { optional: boolean; nullable: boolean; nullMatters: boolean },
): Pick<Parameter, "type" | "default"> {
  if (!form.optional) return { type: nullable(type, form.nullable) };
  return form.nullable && form.nullMatters
    ? selectable(`${type}?`)
    : { type: `${type}?`, default: "null" };
}

/** A union comes back as null when it holds a member that was not selected. */
export function resultType(
  w: KotlinWriter,
  type: TypeRef,
  site: NamePlace,
  allowNil: boolean,
): string {
  return nullable(
    kotlinType(w, type, site, "output"),
    allowNil || shapeOf(w.project, type).kind === "union",
  );
}

export function kotlinType(
  w: KotlinWriter,
  type: TypeRef,
  site: NamePlace,
  direction: Direction,
): string {
  return typeAt(w, typeTree(w.project, type), site, direction);
}

/** A class is declared once under its name, so only an array has to mind holding itself. */
function typeAt(w: KotlinWriter, node: TypeNode, outer: NamePlace, direction: Direction): string {
  const { shape, type } = node;
  const chosen = chosenType(w.project, "kotlin", shape);
  if (chosen) return chosen;
  const site = siteFor(shape, outer);
  if (site === outer && shape.kind !== "scalar") w.sites.push({ at: type.at, site });

  switch (shape.kind) {
    case "scalar":
      return SCALARS[shape.scalar] ?? "String";
    case "enum":
      return enumClass(w, shape, site);
    case "array":
      return node.repeats
        ? "JsonElement"
        : `List<${typeAt(w, node.into(shape.item), site, direction)}>`;
    case "untyped":
      return shape.container === "tuple" ? "JsonElement" : "JsonObject";
    case "resource":
      return direction === "output" ? w.nameOf(shape.resource) : inputClass(w, shape.resource);
    case "fields":
      return fieldsClass(w, shape, site, direction);
    case "union":
      return shape.members.length > 0 ? sealedUnion(w, shape, site, direction) : "JsonElement";
    case "custom":
    case "unknown": {
      const inTypeScript = chosenType(w.project, "typescript", shape);
      if (inTypeScript) return FROM_TYPESCRIPT.get(inTypeScript) ?? "JsonElement";
      return shape.kind === "unknown"
        ? w.unknown(shape.reason, shape.at)
        : w.unknown(`${shape.module} has no interop_type_name/0`, type.at);
    }
  }
}

function enumClass(w: KotlinWriter, { values }: ShapeOf<"enum">, site: NamePlace): string {
  const name = grantAt(w, site, "");
  const distinct = distinctNames();
  const entries = () =>
    values.map(
      (value) => `${INDENT}@SerialName(${stringLiteral(value)}) ${distinct(constantName(value))},`,
    );
  w.declare(name, site.origin, () =>
    lines("@Serializable", block(`enum class ${name}`, entries())),
  );
  return name;
}

function fieldsClass(
  w: KotlinWriter,
  shape: ShapeOf<"fields">,
  site: NamePlace,
  direction: Direction,
): string {
  const name = grantAt(w, site, direction === "input" ? "Input" : "");
  const distinct = distinctNames();
  const parameter = (field: Member): Parameter => {
    const wire = (direction === "input" ? w.sent : w.received).typeField(shape, field.name);
    const within = siteWithin(site, field);
    const form = { optional: field.allowNil, nullable: field.allowNil, nullMatters: false };
    const typed =
      direction === "input"
        ? sendable(kotlinType(w, field.type, within, direction), form)
        : selectable(resultType(w, field.type, within, field.allowNil));
    return {
      name: distinct(memberName(w.names.typeField(shape, field.name))),
      wire,
      origin: field,
      ...typed,
    };
  };
  w.declare(name, site.origin, () => dataClass(name, shape.fields.map(parameter)));
  return name;
}

function inputClass(w: KotlinWriter, resource: Resource): string {
  const name = w.nameOf(resource, "Input");
  const distinct = distinctNames();
  const parameters = () =>
    keyedAttributes(w.sent, resource).map(({ key: wire, declared: field }): Parameter => {
      const type = kotlinType(w, field.type, siteWithin(siteOf(w, resource), field), "input");
      const nullMatters = field.default !== undefined;
      const form = { optional: !needsValue(field), nullable: field.allowNil, nullMatters };
      return {
        name: distinct(memberName(w.names.field(resource, field.name))),
        wire,
        origin: field,
        ...sendable(type, form),
      };
    });
  w.declare(name, resource, () => dataClass(name, parameters()));
  return name;
}

function sealedUnion(
  w: KotlinWriter,
  { members }: ShapeOf<"union">,
  site: NamePlace,
  direction: Direction,
): string {
  const differsAsInput = members.some(
    ({ name, type }) =>
      w.sent.format(name) !== w.received.format(name) ||
      ["fields", "resource", "union", "array"].includes(itemShape(w.project, type).shape.kind),
  );
  const suffix = direction === "input" && differsAsInput ? "Input" : "";
  const [name, serializer] = [grantAt(w, site, suffix), grantAt(w, site, `${suffix}Serializer`)];
  w.declare(name, site.origin, () => {
    const distinct = distinctNames();
    const arms = members.map((one) => ({
      origin: one,
      name: distinct(`As${typeName(one.name)}`),
      wire: stringLiteral((direction === "input" ? w.sent : w.received).format(one.name)),
      type: kotlinType(w, one.type, siteWithin(site, one), direction),
    }));
    return lines(
      `@Serializable(with = ${serializer}::class)`,
      block(
        `sealed interface ${name}`,
        arms.map((arm) =>
          member(
            arm.origin,
            "@Serializable",
            `data class ${arm.name}(@SerialName(${arm.wire}) val value: ${arm.type}) : ${name}`,
          ),
        ),
      ),
      "",
      `internal object ${serializer} : UnionSerializer<${name}>(`,
      `${INDENT}${name}::class,`,
      ...arms.map((arm) => `${INDENT}${arm.wire} to { ${name}.${arm.name}.serializer() },`),
      ")",
    );
  });
  return name;
}
