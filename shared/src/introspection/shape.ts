import { byName, NONE } from "../collections";
import type { Span } from "../elixir/span";
import {
  asUnknown,
  booleanOf,
  entriesOf,
  gapIn,
  isNil,
  itemsOf,
  keyword,
  moduleOf,
  stringOf,
  textOf,
  type Term,
} from "../elixir/term";
import type { Resource, Typed, TypeDefinition, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { builtInName, withOuterConstraints, type BuiltIn } from "../model/type-ref";

export type Container = "map" | "keyword" | "tuple" | "struct";
export type Scalar = Exclude<BuiltIn, Container | "union"> | "money" | "ltree" | "ulid";

const THIRD_PARTY = new Map<string, Scalar>([
  ["AshMoney.Types.Money", "money"],
  ["AshPostgres.Ltree", "ltree"],
  ["AshDoubleEntry.ULID", "ulid"],
  ["AshPostgres.Timestamptz", "datetime"],
  ["AshPostgres.TimestamptzUsec", "datetime"],
]);

export interface Member extends Typed {
  /** The member's whole keyword list, including options such as a union member's `tag`. */
  options: Term;
}

/** What a type amounts to once its NewTypes are unwrapped. Its parts are unwrapped on demand. */
export type Shape = {
  /** The NewTypes around the type, outermost first. */
  wrappers: TypeDefinition[];
  /** The merged constraints of those NewTypes and of the declaration. */
  constraints: Term | undefined;
} & (
  | { kind: "scalar"; scalar: Scalar; module: string }
  | { kind: "enum"; values: string[]; definition: TypeDefinition | undefined }
  | { kind: "array"; item: TypeRef }
  | {
      kind: "fields";
      container: Container;
      fields: Member[];
      instanceOf: TypeDefinition | undefined;
    }
  | { kind: "untyped"; container: Container; instanceOf: TypeDefinition | undefined }
  | { kind: "union"; members: Member[] }
  | { kind: "resource"; resource: Resource; asStruct: boolean }
  | { kind: "custom"; module: string; definition: TypeDefinition }
  | { kind: "unknown"; reason: string; at: Span; module?: string }
);

export type ShapeOf<Kind extends Shape["kind"]> = Extract<Shape, { kind: Kind }>;

export const MAX_SUBTYPES = 100;

const NEEDS_UNWRAPPING = new Set<BuiltIn>(["atom", "keyword", "map", "struct", "tuple", "union"]);

/** The shape of a built-in such as `:string`, which depends on nothing else in the project. */
export function plainScalar(type: TypeRef): Shape | undefined {
  if (type.kind !== "named") return undefined;
  const { module, constraints } = type;
  const name = builtInName(module);
  if (!name || NEEDS_UNWRAPPING.has(name)) return undefined;
  return { kind: "scalar", wrappers: NONE, constraints, scalar: name as Scalar, module };
}

/** The shape of a type, without a size limit. Only `traversal.ts` calls this. Other code uses `shapeOf`. */
export function unwrap(project: Project, type: TypeRef, wrappers: TypeDefinition[] = []): Shape {
  if (type.kind === "unknown") return { ...type, wrappers, constraints: undefined };
  const { constraints, at } = type;
  const common = { wrappers, constraints };
  if (type.kind === "array") return { kind: "array", ...common, item: type.item };

  const { module } = type;
  const name = builtInName(module) ?? thirdPartyName(project, module);
  if (name) return builtInShape(project, name, module, common);

  const resource = project.resource(module);
  if (resource) return { kind: "resource", ...common, resource, asStruct: false };
  const definition = project.typeDefinition(module);
  const notKnown = (reason: string): Shape => ({ kind: "unknown", ...common, reason, at, module });
  if (!definition) return notKnown(`${module} is not in the project or its fetched dependencies`);
  if (byName(wrappers, module)) return notKnown(`${module} is a subtype of itself`);
  if (wrappers.length > MAX_SUBTYPES)
    return notKnown(`${module} is under more than ${MAX_SUBTYPES} subtypes`);
  if (definition.subtype)
    return unwrap(project, withOuterConstraints(definition.subtype, constraints), [
      ...wrappers,
      definition,
    ]);
  if (definition.values) return enumShape(definition.values, common, definition);
  return { kind: "custom", ...common, module, definition };
}

function thirdPartyName(project: Project, module: string): Scalar | undefined {
  const name = THIRD_PARTY.get(module);
  const entries = name && project.customType(module);
  return entries && (entries.declared ?? entries.builtIn) ? undefined : name;
}

type Common = Pick<Shape, "wrappers" | "constraints">;

function unknownShape(term: Term, common: Common): Shape {
  const { reason, at } = asUnknown(term);
  return { kind: "unknown", ...common, reason, at };
}

function enumShape(values: Term, common: Common, definition?: TypeDefinition): Shape {
  const gap = gapIn(values) ?? itemsOf(values).find((value) => "items" in value);
  if (gap) return unknownShape(gap, common);
  const names = itemsOf(values).map((value) => textOf(value) ?? `Elixir.${moduleOf(value) ?? ""}`);
  return { kind: "enum", ...common, values: names, definition };
}

function builtInShape(
  project: Project,
  name: BuiltIn | Scalar,
  module: string,
  common: Common,
): Shape {
  const constraint = (key: string) => {
    const value = keyword(common.constraints, key);
    return isNil(value) ? undefined : value;
  };
  switch (name) {
    case "atom": {
      const values = constraint("one_of");
      return values
        ? enumShape(values, common)
        : { kind: "scalar", ...common, scalar: name, module };
    }
    case "union": {
      const gap = gapIn(constraint("types"));
      return gap
        ? unknownShape(gap, common)
        : { kind: "union", ...common, members: membersOf(project, constraint("types")) };
    }
    case "map":
    case "keyword":
    case "tuple":
    case "struct": {
      const struct = name === "struct" ? moduleOf(constraint("instance_of")) : undefined;
      const resource = struct ? project.resource(struct) : undefined;
      if (resource) return { kind: "resource", ...common, resource, asStruct: true };
      const gap = gapIn(constraint("fields")) ?? gapIn(constraint("instance_of"));
      if (gap) return unknownShape(gap, common);
      const instanceOf = struct ? project.typeDefinition(struct) : undefined;
      const fields = membersOf(project, constraint("fields"));
      return fields.length > 0
        ? { kind: "fields", ...common, container: name, fields, instanceOf }
        : { kind: "untyped", ...common, container: name, instanceOf };
    }
    default:
      return { kind: "scalar", ...common, scalar: name, module };
  }
}

/** The item type of `{:array, item}`, or else the type itself. NewTypes are not unwrapped. */
export const withoutArray = (type: TypeRef): TypeRef => (type.kind === "array" ? type.item : type);

/** The entries of a `fields` or `types` constraint. */
export function membersOf(project: Project, list: Term | undefined): Member[] {
  return entriesOf(list).map(({ key, value: options }) => ({
    name: key.name,
    nameAt: key.at,
    at:
      options.at.file === key.at.file && options.at.end > key.at.start
        ? { ...options.at, start: Math.min(key.at.start, options.at.start) }
        : key.at,
    type: project.readType(keyword(options, "type"), keyword(options, "constraints"), key.at),
    allowNil: booleanOf(keyword(options, "allow_nil?")) ?? true,
    description: stringOf(keyword(options, "description")),
    options,
  }));
}

/** The types directly inside a shape. A resource's fields are not among them. */
export function partsOf(shape: Shape): TypeRef[] {
  if (shape.kind === "array") return [shape.item];
  return membersIn(shape).map(({ type }) => type);
}

/** The fields of a map, or the members of a union. */
export function membersIn(shape: Shape): readonly Member[] {
  if (shape.kind === "fields") return shape.fields;
  return shape.kind === "union" ? shape.members : NONE;
}

/** The modules that define a shape, outermost first. */
export function definitionsOf(shape: Shape): TypeDefinition[] {
  const own = shape.kind === "enum" || shape.kind === "custom" ? shape.definition : undefined;
  return own ? [...shape.wrappers, own] : shape.wrappers;
}
