import { isPresent, uniqueBy } from "../../../../shared/src/collections";
import {
  keyedMembers,
  pageKeys,
  type Contract,
  type Keyed,
} from "../../../../shared/src/contract/contract";
import {
  allows,
  COMPARISONS,
  operatorsFor,
  readActionOf,
} from "../../../../shared/src/contract/operators";
import { SelectionReader, type Level } from "../../../../shared/src/contract/selection";
import {
  clientFields,
  destinationOf,
  isValueField,
} from "../../../../shared/src/introspection/fields";
import type { Member } from "../../../../shared/src/introspection/shape";
import { itemShape } from "../../../../shared/src/introspection/traversal";
import type {
  Attribute,
  Field,
  Pagination,
  Resource,
  Typed,
} from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import type { ClientNames } from "../../../../shared/src/naming/client-names";
import { wireNames } from "../../../../shared/src/naming/wire-names";
import { fieldSummary, typedSummary } from "../ash-summary";
import { KEYWORDS, OPERATORS, type Keyword } from "./keywords";

/** A key or a value that can stand at some place in a request. */
export interface RequestChoice {
  label: string;
  detail?: string | undefined;
  /** The description from the DSL. */
  documentation?: string | undefined;
  /** The meaning of a protocol keyword, such as `fields`. */
  meaning?: string | undefined;
  /** Its declaration, as Elixir. */
  source?: (() => string) | undefined;
  /** Further facts for hover, as Markdown. */
  facts?: (() => string) | undefined;
  /** For a field that needs nested fields or arguments: the snippet for its value, such as `[$1]`. */
  selection?: string | undefined;
  /** The label is inserted without quotes, as `true` is. */
  isBare?: boolean | undefined;
  /** For a key: the choices in its value. */
  inside?: (() => RequestPlace) | undefined;
}

/** The choices at one place in a request. The items of a list share the place of the list. */
export interface RequestPlace {
  keys?: RequestChoice[];
  values?: RequestChoice[];
  /** The keys of an object that is not inside a list, if they differ from `keys`. */
  options?: RequestChoice[];
  /** One string may list several of the values with commas between them, as a sort does. */
  takesCommas?: boolean;
}

const BOOLEAN: RequestPlace = {
  values: ["true", "false"].map((label) => ({ label, isBare: true })),
};

/** The values to offer for a scalar or an enum. A type that has members gives `undefined`. */
export function plainValues(project: Project, type: Typed["type"]): RequestPlace | undefined {
  const { shape } = itemShape(project, type);
  if (shape.kind === "scalar") return shape.scalar === "boolean" ? BOOLEAN : {};
  return shape.kind === "enum" ? { values: shape.values.map((label) => ({ label })) } : undefined;
}

/** The keys and values that a request for one action may have, as a lazy tree of places. */
export class Choices {
  readonly #names: ClientNames;
  readonly #reader: SelectionReader;

  constructor(
    private readonly project: Project,
    private readonly endpoint: Contract,
  ) {
    this.#names = wireNames(project, endpoint.rpc.side).sent;
    this.#reader = new SelectionReader(project, this.#names);
  }

  /** The keys of the request, beside `action`. */
  parameters(): RequestChoice[] {
    const { resource, action, fields, inputs, identities, getBy, result, pagination, metadata } =
      this.endpoint;
    const metadataNames = () =>
      metadata.map(({ key, declared }) => this.#typed(key, "metadata", declared));
    // A primary key of one attribute is sent as its bare value, so it gives no key.
    const identityKeys = identities.flatMap(({ keys, bare }) => (bare ? [] : keys));
    const keys = [
      fields !== "none" &&
        this.#word("fields", () => this.#selection(this.#reader.levelAt(resource, action))),
      inputs.length > 0 && this.#word("input", () => ({ keys: this.#inputs() })),
      identities.length > 0 && this.#word("identity", () => this.#lookup(identityKeys)),
      getBy.length > 0 && this.#word("get_by", () => this.#lookup(getBy)),
      ...(result.kind === "list" ? this.#queryOptions(resource, pagination) : []),
      metadata.length > 0 && this.#word("metadata_fields", () => ({ values: metadataNames() })),
      resource.multitenancy !== undefined && this.#word("tenant"),
    ];
    return keys.filter(isPresent);
  }

  #word(word: Keyword, inside?: () => RequestPlace): RequestChoice {
    return { label: this.#names.format(word), meaning: KEYWORDS[word], inside };
  }

  #typed(label: string, entity: string, declared: Typed): RequestChoice {
    return {
      label,
      detail: typeSource(declared.type),
      documentation: declared.description,
      source: () => typedSummary(this.project, entity, declared),
      inside: () => this.#value(declared),
    };
  }

  #field(resource: Resource, field: Field): RequestChoice {
    const label = this.#names.field(resource, field.name);
    const rest = isValueField(field)
      ? this.#typed(label, field.kind, field)
      : { label, detail: field.destination, documentation: field.description };
    return { ...rest, source: () => fieldSummary(this.project, field) };
  }

  #value({ type }: Pick<Typed, "type">): RequestPlace {
    const plain = plainValues(this.project, type);
    if (plain) return plain;
    const { shape } = itemShape(this.project, type);
    const entity =
      shape.kind === "union" ? "member" : shape.kind === "resource" ? "attribute" : "field";
    const members = keyedMembers(this.#names, shape);
    return { keys: members.map(({ key, declared }) => this.#typed(key, entity, declared)) };
  }

  #inputs(): RequestChoice[] {
    const { inputs, action } = this.endpoint;
    return inputs.map((input) => {
      const choice = this.#typed(input.key, input.source, input.declared);
      const isRequired = input.required && action.type !== "update";
      return isRequired ? { ...choice, detail: `${choice.detail ?? ""}, required` } : choice;
    });
  }

  #lookup(keys: Keyed<Attribute>[]): RequestPlace {
    const { resource } = this.endpoint;
    const fields = keys.map(({ key, declared }) => ({
      ...this.#field(resource, declared),
      label: key,
    }));
    return { keys: uniqueBy(fields, ({ label }) => label) };
  }

  #queryOptions(
    resource: Resource,
    pages: Pagination | undefined,
    relationship?: Field,
  ): RequestChoice[] {
    const { enableFilter, enableSort } = this.endpoint.rpc;
    const isAllowed = (what: "filterable?" | "sortable?") =>
      !relationship || allows(relationship, what);
    return [
      enableFilter &&
        isAllowed("filterable?") &&
        this.#word("filter", () => this.#filter(resource)),
      enableSort && isAllowed("sortable?") && this.#word("sort", () => this.#sort(resource)),
      pages && this.#word("page", () => this.#page(pages)),
    ].filter(isPresent);
  }

  #page(pagination: Pagination): RequestPlace {
    const inside = (key: string) => (key === "count" ? () => BOOLEAN : undefined);
    return { keys: pageKeys(pagination).map((key) => this.#word(key, inside(key))) };
  }

  #sort(resource: Resource): RequestPlace {
    const fields = clientFields(resource)
      .filter(isValueField)
      .map((field) => this.#field(resource, field));
    return {
      values: fields.flatMap((one) => [one, { ...one, label: `-${one.label}` }]),
      takesCommas: true,
    };
  }

  #filter(resource: Resource): RequestPlace {
    const fields = clientFields(resource).map((field) => {
      const related = destinationOf(this.project, field);
      const inside = () =>
        related ? this.#filter(related) : isValueField(field) ? this.#conditions(field) : {};
      return { ...this.#field(resource, field), inside };
    });
    const connectives = (["and", "or", "not"] as const).map((word) => ({
      ...this.#word(word, () => this.#filter(resource)),
      label: this.#names.keyword(word),
    }));
    return { keys: [...fields, ...connectives] };
  }

  #conditions(field: Typed): RequestPlace {
    const operators = this.project.supports("operatorCatalog", this.#names.side)
      ? [...operatorsFor(this.project, field.type), "is_nil"]
      : ["eq", "not_eq", "in", "is_nil", ...COMPARISONS];
    return {
      values: this.#value(field).values,
      keys: operators.map((operator) => ({
        label: this.#names.format(operator),
        meaning: OPERATORS[operator],
        inside: () => (operator === "is_nil" ? BOOLEAN : this.#value(field)),
      })),
    };
  }

  /** A plain field is selected by a string. Any other field is the key of its nested fields or arguments. */
  #selection(level: Level | "plain" | undefined): RequestPlace {
    if (typeof level !== "object") return {};
    const values = level.members.map((member) => {
      const nests = typeof this.#reader.innerLevel(member) === "object";
      const takesArguments = "arguments" in member && member.arguments.length > 0;
      const withArguments = `{ "${this.#names.format("args")}": { $1 }${nests ? `, "${this.#names.format("fields")}": [$2]` : ""} }`;
      return {
        ...(level.resource && "kind" in member
          ? this.#field(level.resource, member)
          : this.#typed(level.clientName(member), "field", member as Member)),
        selection: takesArguments ? withArguments : nests ? "[$1]" : undefined,
        inside: () => this.#selected(member),
      };
    });
    return { values, keys: values.filter(({ selection }) => selection) };
  }

  /** The value of a selected field: a list of nested fields, or an object of options. */
  #selected(member: Field | Member): RequestPlace {
    const inner = this.#reader.innerLevel(member);
    const fields =
      typeof inner === "object" ? [this.#word("fields", () => this.#selection(inner))] : [];
    const options = [];
    if ("arguments" in member && member.arguments.length > 0) {
      const keys = member.arguments.map((one) =>
        this.#typed(this.#names.format(one.name), "argument", one),
      );
      options.push(
        this.#word("args", () => ({ keys })),
        ...fields,
      );
    }
    const related = "relation" in member && member.many && destinationOf(this.project, member);
    if (related && this.project.supports("nestedQueries", this.#names.side))
      options.push(
        ...fields,
        ...this.#queryOptions(related, readActionOf(this.project, member)?.pagination, member),
        this.#word("limit"),
        this.#word("offset"),
      );
    return { ...this.#selection(inner), options };
  }
}
