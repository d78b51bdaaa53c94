import {
  block,
  chosenType,
  differsAsInput,
  grantAt,
  INDENT,
  keyedAttributes,
  lines,
  memberName,
  needsValue,
  shapeOf,
  siteOf,
  siteWithin,
  typeName,
  typeTree,
  type Direction,
  type Member,
  type NamePlace,
  type Resource,
  type Scalar,
  type ShapeOf,
  type TypeNode,
  type TypeRef,
} from "../../api/index";
import {
  constantName,
  dataClass,
  distinctNames,
  member,
  stringLiteral,
  type KotlinParameter,
} from "./syntax";
import { type KotlinWriter } from "./writer";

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

/** The fallback for a custom type without a Kotlin name, by its TypeScript name. */
const FROM_TYPESCRIPT = new Map([
  ["string", "String"],
  ["number", "Double"],
  ["boolean", "Boolean"],
]);

export const nullable = (type: string, isNullable: boolean): string =>
  isNullable ? `${type}?` : type;

/** A property of a result, which is absent unless the caller selected it. */
export function selectable(type: string): Pick<KotlinParameter, "type" | "default"> {
  return { type: `Field<${type}>`, default: "Field.Absent" };
}

/** A property of an input. It is a `Field` if sending null differs from leaving it out. */
export function sendable(
  type: string,
  form: { optional: boolean; nullable: boolean; nullMatters: boolean },
): Pick<KotlinParameter, "type" | "default"> {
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

/** Only an array checks for recursion, since a class is declared once and can refer to itself by name. */
function typeAt(w: KotlinWriter, node: TypeNode, outer: NamePlace, direction: Direction): string {
  const { shape, type } = node;
  const chosen = chosenType(w.project, "kotlin", shape);
  if (chosen) return chosen;
  const site = w.siteAt(node, outer);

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
      const why =
        shape.kind === "unknown"
          ? w.unknown(shape.reason, shape.at)
          : w.unknown(`${shape.module} has no interop_type_name/0`, type.at);
      return `${why} JsonElement`;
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
  const parameter = (field: Member): KotlinParameter => {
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
    keyedAttributes(w.sent, resource).map(({ key: wire, declared: field }): KotlinParameter => {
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
  shape: ShapeOf<"union">,
  site: NamePlace,
  direction: Direction,
): string {
  const suffix = direction === "input" && differsAsInput(w, shape) ? "Input" : "";
  const [name, serializer] = [grantAt(w, site, suffix), grantAt(w, site, `${suffix}Serializer`)];
  w.declare(name, site.origin, () => {
    const distinct = distinctNames();
    const arms = shape.members.map((one) => ({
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
