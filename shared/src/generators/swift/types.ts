import {
  block,
  chosenType,
  definitionsOf,
  differsAsInput,
  grantAt,
  keyedAttributes,
  needsValue,
  overrideIn,
  shapeOf,
  siteOf,
  siteWithin,
  typeTree,
  uniqueBy,
  UnitWriter,
  type Attribute,
  type Direction,
  type Keyed,
  type Member,
  type NamePlace,
  type Resource,
  type Scalar,
  type ShapeOf,
  type TypeNode,
  type TypeRef,
} from "../../api/index";
import { NONISOLATED } from "./runtime/isolation";
import { typeOverrides } from "./settings";
import {
  bracedMember,
  codableStruct,
  member,
  memberNames,
  stringLiteral,
  wrapped,
  type SwiftProperty,
} from "./syntax";

const SCALARS: Partial<Record<Scalar, string>> = {
  boolean: "Bool",
  integer: "Int",
  float: "Double",
  decimal: "AshDecimal",
  money: "AshMoney",
  vector: "[Double]",
  date: "AshDate",
  time: "AshTime",
  time_usec: "AshTime",
  naive_datetime: "AshLocalDateTime",
  datetime: "Date",
  utc_datetime: "Date",
  utc_datetime_usec: "Date",
  term: "AshJSON",
  file: "AshJSON",
  function: "AshJSON",
  range: "AshJSON",
  ltree: "AshJSON",
};

/** The fallback for a custom type without a Swift name, by its name in TypeScript or Kotlin. */
const FROM_OTHER_CLIENTS = new Map(
  Object.entries({
    string: "String",
    String: "String",
    number: "Double",
    Double: "Double",
    Int: "Int",
    Long: "Int",
    boolean: "Bool",
    Boolean: "Bool",
  }),
);

type PropertyType = Pick<SwiftProperty, "type" | "default">;

export function mayBeAbsent(type: string, isNullable: boolean): PropertyType {
  return { type: `${isNullable ? "AshNullable" : "AshField"}<${type}>`, default: ".absent" };
}

/** A union comes back as null when it holds a member that was not selected. */
export function comesAsNull(w: UnitWriter, type: TypeRef, allowNil: boolean): boolean {
  return allowNil || shapeOf(w.project, type).kind === "union";
}

/** A property of a result, which is absent unless the caller selected it. */
export function received(
  w: UnitWriter,
  type: TypeRef,
  site: NamePlace,
  allowNil: boolean,
): PropertyType {
  return mayBeAbsent(swiftType(w, type, site, "output"), comesAsNull(w, type, allowNil));
}

/**
 * A struct cannot hold itself directly. An array, a union or an `AshField` in between adds the
 * needed indirection.
 */
function holdsItself(w: UnitWriter, type: TypeRef): boolean {
  const entered = new Set<Resource>();
  const below = (node: TypeNode) => {
    const { shape } = node;
    if (shape.kind === "fields") return node.parts;
    if (shape.kind !== "resource" || entered.has(shape.resource)) return [];
    entered.add(shape.resource);
    return keyedAttributes(w.sent, shape.resource).map(({ declared }) => node.into(declared.type));
  };
  return [...typeTree(w.project, type).walk(below)].some(({ repeats }) => repeats);
}

/** A property of an input. `nil` leaves the key out, so a property that can send null is an `AshNullable`. */
export function sent(
  w: UnitWriter,
  type: TypeRef,
  site: NamePlace,
  form: { optional: boolean; nullable: boolean; nullMatters: boolean },
): PropertyType {
  const { optional, nullable, nullMatters } = form;
  const name = swiftType(w, type, site, "input");
  if (holdsItself(w, type) || (nullable && (nullMatters || !optional)))
    return { type: mayBeAbsent(name, nullable).type, default: optional ? ".absent" : undefined };
  return optional ? { type: `${name}?`, default: "nil" } : { type: name };
}

export function swiftType(
  w: UnitWriter,
  type: TypeRef,
  site: NamePlace,
  direction: Direction,
): string {
  return typeAt(w, typeTree(w.project, type), site, direction);
}

function typeAt(w: UnitWriter, node: TypeNode, outer: NamePlace, direction: Direction): string {
  const { shape, type } = node;
  const modules = [
    ...definitionsOf(shape).map(({ name }) => name),
    "module" in shape ? shape.module : undefined,
  ];
  const chosen = overrideIn(typeOverrides(w.project), modules);
  if (chosen) return chosen;
  const site = w.siteAt(node, outer);

  switch (shape.kind) {
    case "scalar":
      return SCALARS[shape.scalar] ?? "String";
    case "enum":
      return openEnum(w, shape, site);
    case "array":
      return node.repeats ? "AshJSON" : `[${typeAt(w, node.into(shape.item), site, direction)}]`;
    case "untyped":
      return shape.container === "map" || shape.container === "struct"
        ? "[String: AshJSON]"
        : "AshJSON";
    case "resource":
      return direction === "output" ? w.nameOf(shape.resource) : recordInput(w, shape.resource);
    case "fields":
      return fieldsStruct(w, shape, site, direction);
    case "union":
      return shape.members.length > 0 ? unionEnum(w, shape, site, direction) : "AshJSON";
    case "custom":
    case "unknown": {
      const elsewhere =
        chosenType(w.project, "typescript", shape) ?? chosenType(w.project, "kotlin", shape);
      if (elsewhere) return FROM_OTHER_CLIENTS.get(elsewhere) ?? "AshJSON";
      const why =
        shape.kind === "unknown"
          ? w.unknown(shape.reason, shape.at)
          : w.unknown(`${shape.module} is not in swift_type_mapping_overrides`, type.at);
      return `${why} AshJSON`;
    }
  }
}

function openEnum(w: UnitWriter, { values }: ShapeOf<"enum">, site: NamePlace): string {
  const name = grantAt(w, site, "");
  w.declare(name, site.origin, () => {
    const distinct = memberNames();
    const cases = values.map((value) => ({ value, name: distinct(value) }));
    const arms = cases.map(({ name, value }) => `case .${name}: ${stringLiteral(value)}`);
    const allCases = cases.map((one) => `.${one.name}`);
    const rawValue = ["switch self {", ...arms, "case .unrecognized(let value): value", "}"];
    return block(`public enum ${name}: AshEnum`, [
      member(undefined, ...cases.map((one) => `case ${one.name}`), "case unrecognized(String)"),
      "",
      member(undefined, ...wrapped("public static let allCases: [Self] = [", allCases, "]")),
      "",
      bracedMember("public var rawValue: String", rawValue),
    ]);
  });
  return name;
}

function fieldsStruct(
  w: UnitWriter,
  shape: ShapeOf<"fields">,
  site: NamePlace,
  direction: Direction,
): string {
  const isSent = direction === "input";
  const name = grantAt(w, site, isSent ? "Input" : "");
  const distinct = memberNames();
  const property = (field: Member): SwiftProperty => {
    const { type, allowNil } = field;
    const within = siteWithin(site, field);
    return {
      name: distinct(w.names.typeField(shape, field.name)),
      wire: (isSent ? w.sent : w.received).typeField(shape, field.name),
      origin: field,
      ...(isSent
        ? sent(w, type, within, { optional: allowNil, nullable: allowNil, nullMatters: false })
        : received(w, type, within, allowNil)),
    };
  };
  w.declare(name, site.origin, () => codableStruct(name, shape.fields.map(property)));
  return name;
}

/** An update keeps the attributes that an embedded input leaves out, so null always differs from absent here. */
function recordInput(w: UnitWriter, resource: Resource): string {
  const name = w.nameOf(resource, "Input");
  const distinct = memberNames();
  const property = ({ key, declared }: Keyed<Attribute>): SwiftProperty => ({
    name: distinct(w.names.field(resource, declared.name)),
    wire: key,
    origin: declared,
    ...sent(w, declared.type, siteWithin(siteOf(w, resource), declared), {
      optional: !needsValue(declared),
      nullable: declared.allowNil,
      nullMatters: true,
    }),
  });
  w.declare(name, resource, () =>
    codableStruct(name, keyedAttributes(w.sent, resource).map(property)),
  );
  return name;
}

function unionEnum(
  w: UnitWriter,
  shape: ShapeOf<"union">,
  site: NamePlace,
  direction: Direction,
): string {
  const name = grantAt(w, site, direction === "input" && differsAsInput(w, shape) ? "Input" : "");
  w.declare(name, site.origin, () => {
    const distinct = memberNames();
    const cases = shape.members.map((one) => ({
      origin: one,
      name: distinct(one.name),
      key: stringLiteral((direction === "input" ? w.sent : w.received).format(one.name)),
      type: swiftType(w, one.type, siteWithin(site, one), direction),
    }));
    const decoding = [
      "let member = AshUnionMember(decoder)",
      "switch member.name {",
      ...uniqueBy(cases, ({ key }) => key).map(
        ({ key, name }) => `case ${key}: self = .${name}(try member.value())`,
      ),
      "default: self = .unrecognized(try AshJSON(from: decoder))",
      "}",
    ];
    const encoding = [
      "switch self {",
      ...cases.map(
        ({ key, name }) => `case .${name}(let value): try [${key}: value].encode(to: encoder)`,
      ),
      "case .unrecognized(let json): try json.encode(to: encoder)",
      "}",
    ];
    return block(`public indirect enum ${name}: AshModel, ${NONISOLATED}`, [
      ...cases.map((one) => member(one.origin, `case ${one.name}(${one.type})`)),
      member(undefined, "case unrecognized(AshJSON)"),
      "",
      bracedMember("public init(from decoder: any Decoder) throws", decoding),
      "",
      bracedMember("public func encode(to encoder: any Encoder) throws", encoding),
    ]);
  });
  return name;
}
