import { byName } from "../collections";
import type { Bound } from "../dsl/binding";
import { lastSegment } from "../elixir/aliases";
import { underscore } from "../elixir/inflection";
import {
  atom,
  atomsOf,
  call,
  itemsOf,
  moduleOf,
  unknown,
  type Term,
  type Unknown,
} from "../elixir/term";
import type { Argument, Attribute, Field, Relationship, RelationshipKind } from "./model";
import { impliedStatement, nameOption, Options } from "./options";
import { implied } from "./cause";
import { builtIn, unknownType, type BuiltIn, type ReadType } from "./type-ref";

export interface ReadContext {
  resource: string;
  readType: ReadType;
  defaultKeyType: Term | undefined;
  gaps: Unknown[];
}

interface Preset {
  type: BuiltIn;
  primaryKey: boolean;
  /** The function that Ash calls for a default. Without one the data layer generates the value. */
  default?: string;
}

const TIMESTAMP: Preset = {
  type: "utc_datetime_usec",
  primaryKey: false,
  default: "DateTime.utc_now",
};

const ATTRIBUTE_PRESETS: Partial<Record<string, Preset>> = {
  uuid_primary_key: { type: "uuid", primaryKey: true, default: "Ash.UUID.generate" },
  uuid_v7_primary_key: { type: "uuid_v7", primaryKey: true, default: "Ash.UUIDv7.generate" },
  integer_primary_key: { type: "integer", primaryKey: true },
  create_timestamp: TIMESTAMP,
  update_timestamp: TIMESTAMP,
};

const TIMESTAMPS = { inserted_at: "create_timestamp", updated_at: "update_timestamp" };

const RELATIONSHIPS: readonly string[] = ["belongs_to", "has_one", "has_many", "many_to_many"];
const AGGREGATES = ["count", "exists", "first", "sum", "list", "max", "min", "avg", "custom"];

export const FIELD_SECTIONS = ["attributes", "relationships", "calculations", "aggregates"];

/** The fields that one statement declares, without those that they imply. */
export function readFields(section: string, statement: Bound, context: ReadContext): Field[] {
  const { name } = statement;
  if (section === "attributes" && name === "timestamps")
    return Object.entries(TIMESTAMPS).flatMap(([field, helper]) => {
      const fieldName = nameOption(atom(field, statement.nameAt));
      const given = [...impliedStatement(helper, [fieldName], statement).given, ...statement.given];
      const read = readAttribute({ ...statement, name: helper, given }, context);
      return read.map((attribute) => ({ ...attribute, ...implied({ kind: "timestamps" }) }));
    });
  if (section === "attributes" && (name === "attribute" || Object.hasOwn(ATTRIBUTE_PRESETS, name)))
    return readAttribute(statement, context);
  if (section === "relationships" && RELATIONSHIPS.includes(name))
    return readRelationship(statement, context);
  if (section === "calculations" && name === "calculate")
    return readCalculation(statement, context);
  if (section === "aggregates" && AGGREGATES.includes(name))
    return readAggregate(statement, context);
  context.gaps.push(
    unknown(`\`${name}\` is not part of Ash's \`${section}\` section`, statement.at),
  );
  return [];
}

export function readArgument(
  options: Options,
  { readType }: ReadContext,
  isPublic: boolean,
): Argument[] {
  const declared = options.declared();
  if (!declared) return [];
  return [
    {
      type: readType(options.term("type"), options.term("constraints"), declared.nameAt),
      ...declared,
      allowNil: options.flag("allow_nil?", true),
      default: options.term("default"),
      public: options.flag("public?", isPublic, false),
    },
  ];
}

function readAttribute(statement: Bound, context: ReadContext): Attribute[] {
  const preset = ATTRIBUTE_PRESETS[statement.name];
  const options = new Options(statement, context.gaps);
  const { nameAt: at } = statement;
  const generator = preset?.default ? call(preset.default, [], at) : undefined;
  return readArgument(options, context, preset?.primaryKey ?? false).map((common) => ({
    kind: "attribute",
    ...common,
    type:
      preset && !options.term("type")
        ? builtIn(preset.type, at, options.term("constraints"))
        : common.type,
    allowNil: options.flag("allow_nil?", !preset),
    default: common.default ?? generator,
    primaryKey: options.flag("primary_key?", preset?.primaryKey ?? false),
    writable: options.flag("writable?", !preset),
    generated: options.flag("generated?", !!preset && !generator),
    source: options.atom("source")?.name,
    updateDefault:
      options.term("update_default") ??
      (statement.name === "update_timestamp" ? generator : undefined),
  }));
}

function readCalculation(statement: Bound, context: ReadContext): Field[] {
  const options = new Options(statement, context.gaps);
  const type = options.term("type");
  return readArgument(options, context, false).map((common) => ({
    kind: "calculation",
    ...common,
    type:
      type?.kind === "atom" && type.name === "auto"
        ? unknownType(TO_BE_INFERRED, type.at)
        : common.type,
    arguments: options.nested("argument").flatMap((a) => readArgument(a, context, true)),
    isField: options.flag("field?", true),
    implementation: options.term("calculation"),
  }));
}

/** The reason of an unknown type that `TypeInference` is to replace. */
export const TO_BE_INFERRED = "its type follows from other fields";

function readAggregate(statement: Bound, context: ReadContext): Field[] {
  const options = new Options(statement, context.gaps);
  const path = options.term("relationship_path");
  return readArgument(options, context, false).map((common) => ({
    kind: "aggregate",
    ...common,
    type: statement.name === "custom" ? common.type : unknownType(TO_BE_INFERRED, common.nameAt),
    // The client libraries take an aggregate's nullability from `include_nil?`.
    allowNil: options.flag("include_nil?", false),
    function: statement.name,
    path: atomsOf(path),
    unrelated: moduleOf(itemsOf(path)[0]),
    field: options.atom("field"),
  }));
}

/** The default name of a key that points at a resource: `blog_post_id` for `App.BlogPost`. */
export function foreignKeyFor(resource: string): string {
  return `${underscore(lastSegment(resource))}_id`;
}

function readRelationship(statement: Bound, context: ReadContext): Field[] {
  const options = new Options(statement, context.gaps);
  const declared = options.declared();
  if (!declared) return [];
  const relation = statement.name as RelationshipKind;
  const owned = relation === "has_one" || relation === "has_many";
  const relationship: Relationship = {
    kind: "relationship",
    ...declared,
    relation,
    many: relation === "has_many" || relation === "many_to_many",
    public: options.flag("public?", false),
    allowNil: options.flag("allow_nil?", true),
    destination: options.module("destination"),
    sourceAttribute:
      options.atom("source_attribute")?.name ??
      (relation === "belongs_to" ? `${declared.name}_id` : "id"),
    destinationAttribute:
      options.atom("destination_attribute")?.name ??
      (owned ? foreignKeyFor(context.resource) : "id"),
    through: moduleOf(options.term("through")),
    readAction: options.atom("read_action"),
  };
  return [relationship, ...impliedBy(relationship, options, context)];
}

/** The key of a `belongs_to`, or the join relationship of a `many_to_many`. */
function impliedBy(relationship: Relationship, options: Options, context: ReadContext): Field[] {
  const { relation, name, nameAt, at } = relationship;
  const origin = { nameAt, at, ...implied({ kind: relation, relationship: name }) };
  if (relation === "many_to_many" && relationship.through)
    return [
      {
        ...relationship,
        ...origin,
        name: options.atom("join_relationship")?.name ?? `${name}_join_assoc`,
        relation: "has_many",
        public: false,
        destination: relationship.through,
        destinationAttribute:
          options.atom("source_attribute_on_join_resource")?.name ??
          foreignKeyFor(context.resource),
        through: undefined,
        description: undefined,
        written: [],
      },
    ];
  if (relation !== "belongs_to" || !options.flag("define_attribute?", true)) return [];

  const primaryKey = options.flag("primary_key?", false);
  const type = options.term("attribute_type");
  const typeTerm = type ?? context.defaultKeyType ?? atom("uuid", nameAt);
  const keyType = context.readType(typeTerm, undefined, nameAt);
  return [
    {
      kind: "attribute",
      ...origin,
      name: relationship.sourceAttribute,
      nameAt: options.atom("source_attribute")?.at ?? nameAt,
      type: type ? keyType : { ...keyType, at: nameAt },
      allowNil: relationship.allowNil && !primaryKey,
      public: options.flag("attribute_public?", relationship.public),
      writable: options.flag("attribute_writable?", options.flag("writable?", true)),
      primaryKey,
      generated: false,
      source: undefined,
    },
  ];
}

/** A field that is written out replaces an implied one of the same name. */
export function withoutShadowed(fields: Field[]): Field[] {
  const written = fields.filter((field) => !field.cause);
  return fields.filter(
    (field) =>
      !field.cause || (byName(written, field.name) ?? byName(fields, field.name)) === field,
  );
}
