import { isPresent } from "../collections";
import { SelectionReader } from "../contract/selection";
import { keyword, numberOf } from "../elixir/term";
import {
  activeBlocks,
  answersNull,
  endpointsOf,
  exposedMetadata,
  identitiesOf,
  inputForm,
  inputsOf,
  PRIMARY_KEY,
  readsMany,
  readsOne,
  requiresTenant,
  type Endpoint,
} from "../introspection/actions";
import { discovery } from "../introspection/discovery";
import {
  clientFields,
  destinationOf,
  findAttribute,
  isAttribute,
  mayBeNull,
} from "../introspection/fields";
import { shapeOf, type Scalar } from "../introspection/shape";
import type { Declared, Field, Resource, Typed, TypedQuery, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { clientNames, type ClientNames } from "../naming/client-names";
import { chosenType } from "../naming/type-overrides";
import type { Side } from "../sides/index";

/** Whether a client sends something or receives it. The two may change in opposite ways. */
export type Direction = "input" | "output";

export interface ValueType {
  /** What it is, for comparing and for a message. Absent if that is unknown. */
  form: string | undefined;
  values?: string[];
  /** Constraints by name: `min`, `max_length` and their like. */
  bounds?: Record<string, number>;
  parts: Part[];
  /** Its parts are alternatives, as a union's members are. */
  oneOf?: boolean;
  /** It may have parts that are not known. */
  incomplete?: boolean;
}

/** Something that a client relies on, with what it is made of. */
export interface Part extends ValueType {
  /** Its name in the client. Empty for a result, which has none. */
  key: string;
  noun: string;
  direction: Direction;
  origin: Declared;
  /** For an input: a call may leave it out. */
  optional?: boolean;
  nullable?: boolean;
}

const TEXT: Scalar[] = ["atom", "ci_string"];
const BOUNDS = ["min", "max", "min_length", "max_length"];

class ApiReader {
  readonly #names: ClientNames;

  constructor(
    private readonly project: Project,
    private readonly side: Side,
  ) {
    this.#names = clientNames(project, side);
  }

  #type(type: TypeRef, direction: Direction, within: string[] = []): ValueType {
    const names = this.#names;
    const shape = shapeOf(this.project, type);
    const owners = [...shape.wrappers, ...(shape.kind === "resource" ? [shape.resource] : [])];
    if (owners.some(({ name }) => within.includes(name))) return { form: "itself", parts: [] };
    const entered = [...within, ...owners.map(({ name }) => name)];
    const member = (declared: Typed, key: string, noun: string) =>
      this.#typed(declared, key, noun, direction, entered);
    const bounds = Object.fromEntries(
      BOUNDS.flatMap((name) => {
        const bound =
          direction === "input" ? numberOf(keyword(shape.constraints, name)) : undefined;
        return bound === undefined ? [] : [[name, bound]];
      }),
    );
    switch (shape.kind) {
      case "unknown":
        return { form: undefined, parts: [] };
      case "scalar":
        return { form: TEXT.includes(shape.scalar) ? "string" : shape.scalar, bounds, parts: [] };
      case "enum":
        return { form: "enum", values: shape.values, parts: [] };
      case "array": {
        const item = this.#type(shape.item, direction, entered);
        return { ...item, form: item.form && `list of ${item.form}` };
      }
      case "fields":
        return {
          form: "object",
          parts: shape.fields.map((one) => member(one, names.typeField(shape, one.name), "field")),
        };
      case "union":
        return {
          form: "union",
          oneOf: true,
          parts: shape.members.map((one) => ({
            ...member(one, names.format(one.name), "member"),
            optional: true,
            nullable: false,
          })),
        };
      case "resource": {
        const { resource } = shape;
        if (direction === "output") return { form: names.resourceType(resource), parts: [] };
        const attributes = clientFields(resource).filter(isAttribute);
        const parts = attributes.map((one) =>
          member(one, names.field(resource, one.name), "field"),
        );
        return { form: "object", parts, incomplete: resource.gaps.length > 0 };
      }
      case "untyped":
        return { form: "untyped map", parts: [] };
      case "custom":
        return { form: chosenType(this.project, this.side, shape) ?? shape.module, parts: [] };
    }
  }

  #typed(origin: Typed, key: string, noun: string, direction: Direction, within?: string[]): Part {
    const optional = origin.allowNil || origin.default !== undefined;
    const type = this.#type(origin.type, direction, within);
    return { ...type, key, noun, direction, origin, optional, nullable: origin.allowNil };
  }

  /** One of the protocol's own keys. */
  #option(origin: Declared, name: string, optional: boolean, parts: Part[] = []): Part {
    const key = this.#names.format(name);
    return { key, noun: "option", direction: "input", origin, optional, form: "option", parts };
  }

  #field(resource: Resource, field: Field): Part | undefined {
    const names = this.#names;
    const key = names.field(resource, field.name);
    const nullable = mayBeNull(field);
    if (field.kind === "relationship") {
      const to = destinationOf(this.project, field);
      if (to && !discovery(this.project).declared[this.side]().has(to.name)) return undefined;
      const form = to && (field.many ? "list of " : "") + names.resourceType(to);
      return { key, noun: "field", direction: "output", origin: field, nullable, form, parts: [] };
    }
    const part = this.#typed(field, key, "field", "output");
    const args = (field.kind === "calculation" ? field.arguments : []).map((argument) =>
      this.#typed(argument, names.format(argument.name), "argument", "input"),
    );
    // A calculation that takes arguments is selected in another form than one that takes none.
    const call = args.length > 0 ? [this.#option(field, "args", false, args)] : [];
    return { ...part, nullable, parts: [...part.parts, ...call] };
  }

  resource(resource: Resource): Part {
    return {
      key: this.#names.resourceType(resource),
      noun: "type",
      direction: "output",
      origin: resource,
      form: "resource",
      parts: clientFields(resource).flatMap((field) => this.#field(resource, field) ?? []),
      incomplete: resource.gaps.length > 0,
    };
  }

  #result(endpoint: Endpoint): Part {
    const { rpc, resource, action } = endpoint;
    const common = { key: "", noun: "result", direction: "output" as const, origin: rpc };
    if (action.returns)
      return { ...common, ...this.#type(action.returns, "output"), nullable: action.allowNil };
    if (action.type === "action" || action.type === "destroy")
      return { ...common, form: "nothing", parts: [] };
    const many = readsMany(endpoint) && (action.pagination?.required ? "page of " : "list of ");
    const nullable = readsOne(endpoint) && answersNull(this.project, endpoint);
    return {
      ...common,
      form: (many || "") + this.#names.resourceType(resource),
      nullable,
      parts: [],
    };
  }

  #lookups(endpoint: Endpoint): (Part | false)[] {
    const { rpc, resource } = endpoint;
    const keyPart = (key: Typed): Part => ({
      ...this.#typed(key, this.#names.field(resource, key.name), "key", "input"),
      optional: false,
    });
    const identities = identitiesOf(endpoint).map(({ name, keys }): Part => {
      const [only, second] = keys.map(keyPart);
      const byKeys = {
        ...this.#option(rpc, name, true, keys.map(keyPart)),
        key: keys
          .map((key) => keyPart(key).key)
          .sort()
          .join(" and "),
      };
      const isBare = name === PRIMARY_KEY && only && !second;
      return {
        ...(isBare ? { ...only, key: "the primary key" } : byKeys),
        noun: "lookup by",
        optional: true,
      };
    });
    const getBy = rpc.getBy.map(({ name }) => findAttribute(resource, name)).filter(isPresent);
    return [
      identities.length > 0 && { ...this.#option(rpc, "identity", false, identities), oneOf: true },
      getBy.length > 0 && this.#option(rpc, "get_by", false, getBy.map(keyPart)),
    ];
  }

  endpoint(endpoint: Endpoint): Part {
    const { rpc, resource, action } = endpoint;
    const names = this.#names;
    const option = (name: string, optional = true, parts?: Part[]) =>
      this.#option(rpc, name, optional, parts);
    const inputs = inputsOf(resource, action).map((input) => ({
      ...this.#typed(input.declared, names.input(resource, action, input), "input", "input"),
      ...inputForm(action, input),
    }));
    const lists = readsMany(endpoint);
    const pages = lists ? action.pagination : undefined;
    const pageKeys = [
      pages?.offset && "offset",
      pages?.keyset && "after",
      pages?.keyset && "before",
      pages?.countable && "count",
    ];
    const incomplete = resource.gaps.length > 0;
    const parts = [
      { ...option("input", true, inputs), incomplete },
      ...this.#lookups(endpoint),
      option("tenant", !requiresTenant(this.project, endpoint)),
      lists && rpc.enableFilter && option("filter"),
      lists && rpc.enableSort && option("sort"),
      pages &&
        option(
          "page",
          !pages.required,
          pageKeys.filter(isPresent).map((key) => option(key)),
        ),
      this.#result(endpoint),
      ...exposedMetadata(endpoint).map((one) =>
        this.#typed(one, names.metadata(rpc, one.name), "metadata", "output"),
      ),
    ];
    const key = names.functionName(rpc.name);
    return {
      key,
      noun: "action",
      direction: "output",
      origin: rpc,
      form: "action",
      parts: parts.filter(isPresent),
    };
  }

  query({ rpc, resource, action }: Endpoint<TypedQuery>): Part {
    const reader = new SelectionReader(this.project, this.#names);
    const partsOf = (selected: ReturnType<SelectionReader["read"]>): Part[] =>
      selected.map(({ clientName: key, declared: origin, nested = [] }) => ({
        key,
        noun: "field",
        direction: "output",
        origin,
        form: "selected",
        parts: partsOf(nested),
      }));
    const { constant: key, type: form } = this.#names.typedQuery(rpc);
    const parts = partsOf(rpc.fields ? reader.read(resource, action, rpc.fields) : []);
    return {
      key,
      noun: "typed query",
      direction: "output",
      origin: rpc,
      form,
      parts,
      incomplete: resource.gaps.length > 0,
    };
  }
}

/** All that one side's clients can rely on: its types, RPC actions and typed queries. */
export function apiOf(project: Project, side: Side): Part[] {
  const reader = new ApiReader(project, side);
  const blocks = project.exposedResourceNames[side]().flatMap((name) =>
    activeBlocks(project, side, name),
  );
  const resources = discovery(project)
    .mentioned[side]()
    .flatMap((name) => project.resource(name) ?? []);
  // An action that is not found may be one that an extension adds.
  const notFound = blocks
    .flatMap(({ actions }) => actions)
    .filter(
      (rpc) =>
        endpointsOf(project, [rpc]).length === 0 &&
        project.resource(rpc.resource)?.gaps.length !== 0,
    )
    .map((rpc): Part => ({
      key: clientNames(project, side).functionName(rpc.name),
      noun: "action",
      direction: "output",
      origin: rpc,
      form: undefined,
      parts: [],
    }));
  return [
    ...resources.map((resource) => reader.resource(resource)),
    ...endpointsOf(
      project,
      blocks.flatMap(({ actions }) => actions),
    ).map((one) => reader.endpoint(one)),
    ...notFound,
    ...endpointsOf(
      project,
      blocks.flatMap(({ queries }) => queries),
    ).map((one) => reader.query(one)),
  ];
}
