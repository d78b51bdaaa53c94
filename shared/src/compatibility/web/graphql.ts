/** The operations and types of AshGraphql, under the names that Absinthe's default adapter gives them. */
import { byName, isPresent } from "../../collections";
import { atomOf, keyword, showTerm, textOf, unknown } from "../../elixir/term";
import type { Term, Unknown } from "../../elixir/term";
import { inputForm, inputsOf, type Input } from "../../introspection/actions";
import { destinationOf, findAttribute, primaryKeyOf } from "../../introspection/fields";
import { definitionsOf, type Shape } from "../../introspection/shape";
import type { Action, Argument, Calculation, Declared, Field, Resource } from "../../model/model";
import type { Options } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { formatName } from "../../naming/formatters";
import { outputPart, optionPart, type ApiPart } from "../parts";
import { RecordReader } from "./records";
import {
  declaredBy,
  hasUnreadOptions,
  ResourceSection,
  statementsIn,
  type WebApi,
  type WebApiReader,
} from "./web-api";

const BLOCKS = {
  queries: { noun: "query", words: ["get", "read_one", "list", "action", "group"] },
  mutations: { noun: "mutation", words: ["create", "update", "destroy", "action", "group"] },
  subscriptions: { noun: "subscription", words: ["subscribe"] },
};
type OperationBlock = (typeof BLOCKS)[keyof typeof BLOCKS];

const SECTION_OPTIONS =
  "type derive_filter? derive_sort? encode_primary_key? relationships field_names argument_names hide_fields show_fields attribute_types attribute_input_types argument_input_types filterable_fields sortable_fields nullable_fields paginate_relationship_with".split(
    " ",
  );
const OPERATION_OPTIONS =
  "action read_action identity allow_nil? type_name hide_inputs args relay? paginate_with error_location result_name".split(
    " ",
  );

const camelCase = (name: string) => formatName(name, "camel_case");

/** A type that the section sets, as in `attribute_types`, replaces the type that Ash derives. */
function overridden(part: ApiPart, type: Term | undefined): ApiPart {
  if (!type) return part;
  const { origin, noun, key, direction, optional = true } = part;
  return { ...outputPart(origin, noun, showTerm(type), key), direction, optional };
}

interface GraphqlOperation {
  entity: Options;
  origin: Declared;
  resource: Resource;
  action: Action;
}

/** The kind of page that a `list` returns. If the action lacks the wanted kind, the other kind is used. */
function pageKind({ entity, action }: GraphqlOperation): "offset" | "keyset" | undefined {
  const { pagination } = action;
  const wanted = entity.statement.given.findLast(({ name }) => name === "paginate_with")?.value;
  if (!pagination || (wanted && !atomOf(wanted))) return undefined;
  const kinds = (["offset", "keyset"] as const).filter((kind) => pagination[kind]);
  return kinds.find((kind) => kind === (atomOf(wanted)?.name ?? "keyset")) ?? kinds[0];
}

class GraphqlReader extends RecordReader implements WebApiReader {
  protected section(resource: Resource): ResourceSection {
    return new ResourceSection(graphql, resource, SECTION_OPTIONS);
  }

  protected typeName(resource: Resource): string | undefined {
    const name = atomOf(this.section(resource).term("type"))?.name;
    return name && formatName(name, "pascal_case");
  }

  protected fieldKey(resource: Resource, name: string): string {
    return camelCase(textOf(keyword(this.section(resource).term("field_names"), name)) ?? name);
  }

  /** An atom with `one_of` is a `String` in the schema. Only an `Ash.Type.Enum` is an enum there. */
  protected override enumForm(shape: Shape): string | undefined {
    return definitionsOf(shape).some(({ form }) => form === "enum") ? "GraphQL enum" : undefined;
  }

  protected calculationArgument(_: Resource, __: Calculation, argument: Argument): ApiPart {
    return this.types.typed(argument, camelCase(argument.name), "argument", "input");
  }

  #field(resource: Resource, field: Field): ApiPart | undefined {
    const section = this.section(resource);
    const part = this.field(resource, field);
    if (!part) return undefined;
    const nullable = !!part.nullable || section.lists("nullable_fields", field.name, false);
    if (field.kind !== "relationship")
      return overridden(
        { ...part, nullable },
        keyword(section.term("attribute_types"), field.name),
      );
    if (!section.lists("relationships", field.name, true)) return undefined;
    const to = destinationOf(this.project, field);
    if (to) this.reach(to);
    const pages = textOf(keyword(section.term("paginate_relationship_with"), field.name));
    const form =
      pages && pages !== "none" ? part.form?.replace("list", `${pages} page`) : part.form;
    return { ...part, nullable, form };
  }

  typeOf(resource: Resource): ApiPart | undefined {
    const fields = this.shownFields(resource).flatMap((one) => this.#field(resource, one) ?? []);
    const [key, second] = primaryKeyOf(resource);
    if (!this.section(resource).flag("encode_primary_key?") || !key || !(key.public || second))
      return this.type(resource, fields);
    const id = outputPart(key, "field", "ID", "id");
    return this.type(resource, [id, ...fields.filter(({ origin }) => origin.name !== "id")]);
  }

  operationsIn(section: Options, resource: Resource | undefined, gaps: Unknown[]) {
    return Object.entries(BLOCKS).flatMap(([name, kind]) =>
      section.nested(name).flatMap((block) => this.#operationsIn(block, kind, resource, gaps)),
    );
  }

  #operationsIn(
    block: Options,
    kind: OperationBlock,
    outer: Resource | undefined,
    gaps: Unknown[],
    outerGroup?: string,
  ): ReturnType<WebApiReader["operationsIn"]> {
    return statementsIn(block, kind.words, gaps, ["pubsub"]).flatMap((entity) => {
      const name = entity.atom("name");
      if (!name || hasUnreadOptions(entity, ["group", "as_mutation?"])) {
        gaps.push(unknown(`the name of a ${kind.noun} cannot be read`, entity.statement.at));
        return [];
      }
      const word = entity.statement.name;
      if (word === "group") return this.#operationsIn(entity, kind, outer, gaps, name.name);

      const path = [outerGroup ?? entity.atom("group")?.name, name.name].filter(isPresent);
      const key = path.map(camelCase).join(".");
      const origin = { ...declaredBy(entity, key), nameAt: name.at };
      const resource = outer ?? this.project.resource(entity.module("resource") ?? "");
      const action =
        resource &&
        (word === "subscribe"
          ? this.#readOf(entity, resource)
          : byName(resource.actions, entity.atom("action")?.name));
      const isKnown =
        action && !this.section(resource).isUnread && !hasUnreadOptions(entity, OPERATION_OPTIONS);
      const noun = entity.flag("as_mutation?", false) ? "mutation" : kind.noun;
      const part = {
        ...outputPart(origin, noun, isKnown ? noun : undefined, key),
        parts: isKnown ? this.#parts({ entity, origin, resource, action }, kind) : [],
        incomplete: resource?.gaps.length !== 0,
      };
      return { part, resource, action };
    });
  }

  #readOf(entity: Options, resource: Resource): Action | undefined {
    return (
      byName(resource.actions, entity.atom("read_action")?.name) ?? primaryAction(resource, "read")
    );
  }

  #parts(operation: GraphqlOperation, kind: OperationBlock): ApiPart[] {
    const { entity, origin, resource, action } = operation;
    const word = entity.statement.name;
    const section = this.section(resource);
    // A generic action under `queries` ignores `hide_inputs`.
    const hidden = word === "action" && kind === BLOCKS.queries ? [] : entity.names("hide_inputs");
    const inputs = inputsOf(resource, action).filter(
      ({ source, declared: { name } }) =>
        !hidden.includes(name) &&
        (source === "argument" ||
          (section.shows(name) && (action.type !== "destroy" || action.soft))),
    );
    const asArgument = (input: Input) => this.#input(resource, action, input, "argument");
    if (kind !== BLOCKS.mutations)
      return [
        ...(word === "get" ? this.#lookup(operation) : []),
        ...inputs.map(asArgument),
        ...this.#queryOptions(operation),
        this.#result(operation),
      ];

    const read =
      word === "update" || word === "destroy" ? this.#readOf(entity, resource) : undefined;
    const isArgument = ({ declared }: Input) => entity.names("args").includes(declared.name);
    const nested = inputs
      .filter((input) => !isArgument(input))
      .map((input) => this.#input(resource, action, input, "input"));
    return [
      ...(read ? this.#lookup(operation) : []),
      ...(read
        ? inputsOf(resource, read).map((one) => this.#input(resource, read, one, "argument"))
        : []),
      ...inputs.filter(isArgument).map(asArgument),
      { ...optionPart(origin, "input", true, nested), incomplete: resource.gaps.length > 0 },
      this.#result(operation),
    ];
  }

  #input(resource: Resource, action: Action, input: Input, noun: string): ApiPart {
    const { declared, source } = input;
    const section = this.section(resource);
    const ofArgument = (option: string) =>
      keyword(keyword(section.term(option), action.name), declared.name);
    const isAttribute = source === "attribute";
    const key = isAttribute
      ? this.fieldKey(resource, declared.name)
      : camelCase(textOf(ofArgument("argument_names")) ?? declared.name);
    const type = isAttribute
      ? keyword(section.term("attribute_input_types"), declared.name)
      : ofArgument("argument_input_types");
    const form = inputForm(action, input);
    const optional = form.optional && !action.requireAttributes.includes(declared.name);
    return overridden(
      { ...this.types.typed(declared, key, noun, "input"), ...form, optional },
      type,
    );
  }

  /** The arguments that say which record to get, update or destroy. */
  #lookup({ entity, origin, resource }: GraphqlOperation): ApiPart[] {
    const identity = entity.term("identity");
    const isPlainKey =
      entity.statement.name === "get" && !this.section(resource).flag("encode_primary_key?");
    if (!identity && !isPlainKey)
      return [{ ...optionPart(origin, "id", false), noun: "argument", form: "ID" }];
    const names = identity
      ? (byName(resource.identities, atomOf(identity)?.name)?.keys ?? [])
      : primaryKeyOf(resource).map(({ name }) => name);
    return names
      .flatMap((name) => findAttribute(resource, name) ?? [])
      .map((key) => ({
        ...this.types.typed(key, camelCase(key.name), "argument", "input"),
        optional: false,
        nullable: false,
      }));
  }

  #queryOptions(operation: GraphqlOperation): ApiPart[] {
    const { entity, origin, resource, action } = operation;
    const word = entity.statement.name;
    const section = this.section(resource);
    const pages = word === "list" ? pageKind(operation) : undefined;
    const needsLimit = action.pagination?.required && action.pagination.defaultLimit === undefined;
    return [
      ["list", "read_one", "subscribe"].includes(word) &&
        section.flag("derive_filter?") &&
        "filter",
      word === "list" && section.flag("derive_sort?") && "sort",
      ...(pages
        ? { offset: ["limit", "offset"], keyset: ["first", "last", "before", "after"] }[pages]
        : []),
    ]
      .filter(isPresent)
      .map((key) => optionPart(origin, key, key !== "limit" || !needsLimit));
  }

  #result(operation: GraphqlOperation): ApiPart {
    const { entity, origin, resource, action } = operation;
    const word = entity.statement.name;
    const result = (form: string | undefined) => outputPart(origin, "result", form);
    const wrapped = (value: ApiPart): ApiPart => {
      const key = camelCase(entity.atom("result_name")?.name ?? "result");
      return { ...result("object"), parts: [{ ...value, key, noun: "field", nullable: true }] };
    };
    if (word === "action") {
      const value = {
        ...result("boolean"),
        ...(action.returns && this.types.output(action.returns)),
        nullable: action.allowNil,
      };
      return entity.atom("error_location")?.name === "in_result" ? wrapped(value) : value;
    }
    const own = this.reach(resource);
    const renamed = entity.atom("type_name")?.name;
    const type = renamed ? formatName(renamed, "pascal_case") : own;
    if (word === "list") {
      const pages = entity.flag("relay?", false) ? "relay" : pageKind(operation);
      return result(type && `${pages ? `${pages} page` : "list"} of ${type}`);
    }
    if (action.type !== "read") return wrapped(result(type));
    return { ...result(type), nullable: entity.flag("allow_nil?", true) };
  }
}

export const graphql: WebApi = {
  name: "graphql",
  title: "GraphQL",
  namespace: "AshGraphql",
  mountedBy: "AshGraphql",
  // A query declares the types of its variables, so even `Int` to `Float` breaks it.
  widenings: ["enum string", "uuid_v7 uuid"],
  limits:
    "what the Absinthe schema defines or sets itself, metadata, the arguments of relationships, and the inputs of managed relationships",
  reader: (project) => new GraphqlReader(project),
};
