import {
  aliasOf,
  asJavaScript,
  booleanOf,
  compareText,
  definitionsOf,
  discovery,
  keyedMembers,
  keyword,
  LTREE_ALIASES,
  numberOf,
  overrideIn,
  patternOf,
  reachable,
  stringOf,
  typeTree,
  type Keyed,
  type KeyedInput,
  type Resource,
  type Shape,
  type ShapeOf,
  type Term,
  type TypeNode,
  type TypeRef,
  type Validator,
} from "../../../api/index";
import { identifier } from "../syntax";
import type { Writer } from "../writer";
import type { ConstraintCheck, Schema, SchemaMember } from "./schema";

const ANY: Schema = { kind: "any" };
const TEXT: Schema = { kind: "scalar", scalar: "string", checks: [] };
const listOf = (item: Schema, checks: ConstraintCheck[] = []): Schema => ({
  kind: "array",
  item,
  checks,
});

/** ash_typescript leaves out a regex with these constructs, since JavaScript may read them differently. */
const LEFT_OUT = /[*+?]\+|\\[AG]|\\[pP]\{|\(\?(<[!=]|>|P<|[imsxADSUXJ\d]|R\)|\([^)]+\))/;

function bounds(
  constraints: Term | undefined,
  ...names: ConstraintCheck["constraint"][]
): ConstraintCheck[] {
  return names.flatMap((constraint) => {
    const value = numberOf(keyword(constraints, constraint));
    return value === undefined ? [] : { constraint, value: String(value) };
  });
}

function textChecks(constraints: Term | undefined, nonEmpty: boolean): ConstraintCheck[] {
  const lengths = bounds(constraints, "min_length", "max_length");
  const needsMinimum = nonEmpty && lengths[0]?.constraint !== "min_length";
  const pattern = patternOf(keyword(constraints, "match"));
  const regex =
    pattern &&
    !LEFT_OUT.test(pattern.source) &&
    asJavaScript(pattern.source, pattern.modifiers.replace(/[^ims]/g, ""));
  return [
    ...(needsMinimum ? [{ constraint: "min_length", value: "1" } as const] : []),
    ...lengths,
    ...(regex ? [{ constraint: "match", value: String(regex) } as const] : []),
  ];
}

function scalarSchema(shape: ShapeOf<"scalar">, nonEmpty: boolean): Schema {
  const { scalar, constraints } = shape;
  switch (scalar) {
    case "string":
    case "ci_string":
      return { kind: "scalar", scalar, checks: textChecks(constraints, nonEmpty) };
    case "integer":
    case "float":
      return {
        kind: "scalar",
        scalar,
        checks: bounds(constraints, "min", "max", "greater_than", "less_than"),
      };
    case "file":
    case "term":
    case "range":
      return ANY;
    case "vector":
      return listOf({ kind: "scalar", scalar: "float", checks: [] });
    case "money":
      return {
        kind: "object",
        members: ["amount", "currency"].map((key) => ({ key, schema: TEXT })),
      };
    case "ltree":
      return aliasOf(shape) === LTREE_ALIASES.array
        ? listOf(TEXT)
        : { kind: "union", arms: [TEXT, listOf(TEXT)] };
    default:
      return { kind: "scalar", scalar, checks: [] };
  }
}

export type Presence = Pick<KeyedInput, "nullable" | "optional">;

/** Turns types into `Schema`s. The library affects only the names of schemas and the user's overrides. */
export class SchemaDescriber {
  constructor(
    private readonly w: Writer,
    private readonly validator: Validator,
    /** The resource whose schema is being written, which other schemas may lead back to. */
    private readonly owner?: string,
  ) {}

  /** The schema that the user wrote for a type, in the manifest module or in config. */
  #written(shape: Shape): string | undefined {
    const { project } = this.w;
    const { library } = this.validator;
    if (project.supports("customTypes"))
      return definitionsOf(shape)
        .map((one) => stringOf(one.schemas?.[library]))
        .find((code) => code);
    if (!project.supports("storedSchemas") || !("module" in shape)) return undefined;
    return overrideIn(project.setting("ash_typescript", `${library}_mapping_overrides`), [
      shape.module,
    ]);
  }

  #storedType(shape: Shape): TypeRef | undefined {
    if (shape.kind !== "custom" || !this.w.project.supports("storedSchemas")) return undefined;
    const { base, storage, at } = shape.definition;
    return base ?? (storage && this.w.project.readType(storage, undefined, at));
  }

  /** `isStored` is for the storage type of a custom type, which has no constraints, not even default ones. */
  #schema(node: TypeNode, { nonEmpty = false, isStored = false } = {}): Schema {
    const { project, names } = this.w;
    const { shape } = node;
    const code = this.#written(shape);
    if (code) return { kind: "written", code };
    if (node.repeats) return ANY;
    const stored = this.#storedType(shape);
    if (stored) return this.#schema(node.into(stored), { isStored: true });
    const isString = shape.kind === "scalar" && shape.scalar.endsWith("string");
    const isNamed = definitionsOf(shape)[0]?.clients.typescript.typeName;
    if (isNamed && !isString && !project.supports("storedSchemas")) return ANY;
    const inner = (part: TypeRef) =>
      this.#schema(node.into(part), { isStored: isStored && shape.wrappers.length === 0 });

    switch (shape.kind) {
      case "scalar":
        return scalarSchema(
          shape,
          project.supports("nonEmptyStrings") && !isStored
            ? !booleanOf(keyword(shape.constraints, "allow_empty?"))
            : nonEmpty,
        );
      case "enum":
        return { kind: "enum", values: shape.values.toSorted(compareText) };
      case "array":
        return listOf(
          inner(shape.item),
          project.supports("storedSchemas")
            ? bounds(shape.constraints, "min_length", "max_length")
            : [],
        );
      case "fields": {
        const members = keyedMembers(names, shape).map((field) => {
          const { type, allowNil } = field.declared;
          return this.#member(field, inner(type), { nullable: allowNil, optional: allowNil });
        });
        return { kind: "object", members };
      }
      case "untyped":
        return shape.instanceOf ? { kind: "object", members: [] } : { kind: "record" };
      case "union": {
        const arms = keyedMembers(names, shape).map((member): Schema => ({
          kind: "object",
          members: [{ ...member, schema: inner(member.declared.type) }],
        }));
        return arms.length > 0 ? { kind: "union", arms } : ANY;
      }
      case "resource":
        return this.#reference(shape.resource);
      default:
        return ANY;
    }
  }

  #reference(resource: Resource): Schema {
    const { w, owner } = this;
    const name = identifier(w.names.resourceType(resource) + this.validator.suffix);
    w.needs.validatedResources.push(resource.name);
    const leadsBack =
      owner && reachable([resource.name], discovery(w.project).heldBy).includes(owner);
    return leadsBack ? { kind: "lazy", name } : { kind: "written", code: name };
  }

  #member(
    { key, declared }: Keyed,
    schema: Schema,
    { nullable, optional }: Presence,
  ): SchemaMember {
    const takesNull = nullable && this.w.project.supports("nullableArguments");
    return { key, declared, schema, optional, nullable: takesNull };
  }

  field(field: Keyed, presence: Presence): SchemaMember {
    const { type, allowNil } = field.declared;
    const schema = this.#schema(typeTree(this.w.project, type), { nonEmpty: !allowNil });
    return this.#member(field, schema, presence);
  }

  type(type: TypeRef): Schema {
    return this.#schema(typeTree(this.w.project, type));
  }
}
