import { byName } from "../collections";
import type { Span } from "../elixir/span";
import {
  atom,
  boolean,
  gapIn,
  keyword,
  keywordList,
  list,
  moduleTerm,
  tuple,
  unknown,
  type Term,
} from "../elixir/term";
import { bySide } from "../sides/index";
import { implied, MANIFEST_DUMP } from "./cause";
import type { DumpedField, DumpedMember, DumpedResource, DumpedType } from "./manifest-dump";
import type { Field, Resource, TypeDefinition, TypeRef } from "./model";
import { builtInName, isBuiltIn, type ReadType } from "./type-ref";

/** Turns the entries of a manifest dump into parts of the model, all placed at `at`. */
export class DumpReader {
  constructor(
    private readonly readType: ReadType,
    private readonly at: Span,
  ) {}

  /**
   * The source decides which fields exist, except where it has a gap that could have added one.
   * The dump supplies those, and the types that the source leaves unknown.
   */
  fill(
    resource: Resource,
    dumped: DumpedResource,
    couldBeAdded: (name: string) => boolean,
  ): Resource {
    const typed = resource.fields.map((field) => {
      const known = Object.hasOwn(dumped.fields, field.name)
        ? dumped.fields[field.name]
        : undefined;
      if (field.kind === "relationship" || !known || !hasUnknownPart(field.type)) return field;
      return { ...field, type: { ...this.#typeRef(known.type), at: field.type.at } };
    });
    const added = this.#fields(dumped).filter(
      ({ name }) => !byName(typed, name) && couldBeAdded(name),
    );
    return { ...resource, fields: [...typed, ...added] };
  }

  /** A resource that has no source at hand, such as one that a library defines. */
  resource(dumped: DumpedResource): Resource {
    const { at } = this;
    const noMapping = { entries: [], gap: unknown(`${MANIFEST_DUMP} has no mappings`, at) };
    return {
      ...this.#declared(dumped.module),
      useAt: at,
      extensions: [],
      ownCode: [],
      sections: [],
      gaps: [unknown(`${dumped.module} is known only from ${MANIFEST_DUMP}`, at)],
      domain: undefined,
      dataLayer: undefined,
      embedded: dumped.embedded ?? false,
      fields: this.#fields(dumped),
      actions: [],
      identities: [],
      multitenancy: undefined,
      clients: bySide(() => ({
        hasExtension: false,
        at: undefined,
        typeName: undefined,
        fieldNames: noMapping,
        argumentNames: noMapping,
      })),
    };
  }

  typeDefinition(module: string, dumped: DumpedType): TypeDefinition | undefined {
    const kind = dumped.kind === "enum" ? "atom" : dumped.kind;
    if (!isBuiltIn(kind) && kind !== "array") return undefined;
    const gap = unknown(`${MANIFEST_DUMP} has no mappings`, this.at);
    return {
      ...this.#declared(module),
      form: "new-type",
      subtype: this.#typeRef({ ...dumped, module: undefined }),
      values: undefined,
      listedFields: undefined,
      clients: bySide(() => ({ fieldNames: { entries: [], gap }, typeName: undefined })),
    };
  }

  #declared(name: string) {
    return { name, nameAt: this.at, at: this.at, ...implied({ kind: "dump" }) };
  }

  #fields({ fields, relationships }: DumpedResource): Field[] {
    const related = Object.entries(relationships).map(
      ([name, { type, destination, allow_nil }]): Field => ({
        ...this.#declared(name),
        kind: "relationship",
        relation: type,
        many: type === "has_many" || type === "many_to_many",
        public: true,
        allowNil: allow_nil ?? true,
        destination,
        sourceAttribute: type === "belongs_to" ? `${name}_id` : "id",
        destinationAttribute: "id",
        through: undefined,
        readAction: undefined,
      }),
    );
    return [...Object.entries(fields).map(([name, field]) => this.#field(name, field)), ...related];
  }

  #typed({ name, type, allow_nil }: DumpedMember) {
    return {
      ...this.#declared(name),
      type: this.#typeRef(type),
      allowNil: allow_nil ?? true,
      public: true,
    };
  }

  #field(name: string, field: DumpedField): Field {
    const common = {
      ...this.#typed({ ...field, name }),
      description: field.description ?? undefined,
    };
    switch (field.kind) {
      case "attribute":
        return {
          ...common,
          kind: "attribute",
          default: field.has_default
            ? unknown(`${MANIFEST_DUMP} has no default values`, this.at)
            : undefined,
          primaryKey: field.primary_key ?? false,
          writable: field.writable ?? true,
          generated: false,
          source: undefined,
        };
      case "calculation": {
        const args = (field.arguments ?? []).map((argument) => this.#typed(argument));
        return {
          ...common,
          kind: "calculation",
          arguments: args,
          isField: true,
          implementation: undefined,
        };
      }
      case "aggregate": {
        const details = {
          function: field.aggregate_kind ?? "custom",
          path: [],
          unrelated: undefined,
          field: undefined,
        };
        return { ...common, ...details, kind: "aggregate", allowNil: false };
      }
    }
  }

  #typeRef(dumped: DumpedType): TypeRef {
    const { type, constraints } = this.#terms(dumped);
    return { ...this.readType(type, constraints, this.at), fromDump: true };
  }

  /** The type and constraints as the DSL would write them. */
  #terms(dumped: DumpedType): { type: Term; constraints: Term | undefined } {
    const { at } = this;
    if (dumped.item_type) {
      const item = this.#terms(dumped.item_type);
      return {
        type: tuple([atom("array", at), item.type], at),
        constraints: keywordList({ items: item.constraints }, at),
      };
    }
    const { module, kind } = dumped;
    if (module && !builtInName(module))
      return { type: moduleTerm(module, at), constraints: undefined };

    const optionsOf = ({ type, allow_nil }: DumpedMember) =>
      keywordList({ ...this.#terms(type), "allow_nil?": boolean(allow_nil ?? true, at) }, at);
    const members = (entries: DumpedMember[] | null | undefined) =>
      entries?.length
        ? keywordList(Object.fromEntries(entries.map((one) => [one.name, optionsOf(one)])), at)
        : undefined;
    const values = dumped.values?.map((value) => atom(value, at));
    const instanceOf = dumped.instance_of ?? dumped.resource_module;
    const constraints = {
      one_of: values && list(values, at),
      fields: members(dumped.fields ?? dumped.element_types),
      types: members(dumped.members),
      instance_of: instanceOf ? moduleTerm(instanceOf, at) : undefined,
    };
    const type = module ? moduleTerm(module, at) : atom(kind === "enum" ? "atom" : kind, at);
    return { type, constraints: keywordList(constraints, at) };
  }
}

function hasUnknownPart(type: TypeRef): boolean {
  if (type.kind !== "named") return type.kind === "unknown" || hasUnknownPart(type.item);
  return STRUCTURAL.some((name) => {
    const constraint = keyword(type.constraints, name);
    return constraint !== undefined && gapIn(constraint) !== undefined;
  });
}

/** The constraints that decide a type's shape in a client. */
const STRUCTURAL = ["one_of", "fields", "types", "instance_of"];
