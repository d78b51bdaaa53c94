import {
  exposedMetadata,
  identitiesOf,
  inputsOf,
  paginationOf,
  readsMany,
  selectsFields,
  type Endpoint,
} from "../../../../shared/src/introspection/actions";
import {
  clientFields,
  destinationOf,
  isAttribute,
  isValueField,
} from "../../../../shared/src/introspection/fields";
import { operatorsFor } from "../../../../shared/src/introspection/operators";
import { SelectionReader } from "../../../../shared/src/introspection/selection";
import { itemShape } from "../../../../shared/src/introspection/shape";
import type { Declared, Resource, TypeRef } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import { clientNames, type ClientNames } from "../../../../shared/src/naming/client-names";
import { parseName } from "../../../../shared/src/naming/formatters";

/** A key or a string that can stand at some place in a request. */
export interface Choice {
  label: string;
  detail?: string | undefined;
  documentation?: string | undefined;
  /** For a field that cannot be selected by name alone: the snippet of what it needs. */
  selection?: string | undefined;
}

interface Named extends Choice {
  type?: TypeRef | undefined;
}

const FILTER_OPERATORS = [
  "eq",
  "not_eq",
  "in",
  "is_nil",
  "greater_than",
  "greater_than_or_equal",
  "less_than",
  "less_than_or_equal",
];
const CONNECTIVES = ["and", "or", "not"];

const plain = (labels: string[]): Choice[] => labels.map((label) => ({ label }));

function named(
  label: string,
  declared: Declared & { type?: TypeRef; destination?: string | undefined },
): Named {
  const { type, destination, description } = declared;
  return { label, type, detail: type ? typeSource(type) : destination, documentation: description };
}

/** What a request for one action can say. A path is the keys that lead to a place, less list indexes. */
export class Choices {
  readonly #names: ClientNames;

  constructor(
    private readonly project: Project,
    private readonly endpoint: Endpoint,
  ) {
    this.#names = clientNames(project, endpoint.rpc.side);
  }

  at([first, ...path]: string[], isKey: boolean): Choice[] {
    const { rpc, resource, action } = this.endpoint;
    const names = this.#names;
    const pages = paginationOf(action);
    const keysOnly = (labels: string[]) => (isKey && path.length === 0 ? plain(labels) : []);
    switch (first && parseName(first, "camel_case")) {
      case undefined:
        return this.#parameters();
      case "fields":
        return this.#fields(path, isKey);
      case "input": {
        const inputs = inputsOf(resource, action).map((input) => {
          const choice = named(names.input(resource, action, input), input.declared);
          return {
            ...choice,
            detail: `${choice.detail ?? ""}${input.required && action.type !== "update" ? ", required" : ""}`,
          };
        });
        return this.#within(inputs, path, isKey);
      }
      case "filter":
        return this.#filter(resource, path, isKey);
      case "sort":
        return this.#fieldsOf(resource)
          .filter(({ type }) => type)
          .flatMap((one) => [one, { ...one, label: `-${one.label}` }]);
      case "page":
        return keysOnly(
          [
            "limit",
            ...(pages?.offset ? ["offset"] : []),
            ...(pages?.keyset ? ["after", "before"] : []),
            ...(pages?.countable ? ["count"] : []),
          ].map((key) => names.format(key)),
        );
      case "get_by":
        return keysOnly(rpc.getBy.map(({ name }) => names.lookupKey(resource, name)));
      case "identity":
        return keysOnly(
          identitiesOf(this.endpoint).flatMap(({ keys }) =>
            keys.map(({ name }) => names.field(resource, name)),
          ),
        );
      case "metadata_fields":
        return exposedMetadata(this.endpoint).map((field) =>
          named(names.metadata(rpc, field.name), field),
        );
      default:
        return [];
    }
  }

  #parameters(): Choice[] {
    const { endpoint } = this;
    const { rpc, resource, action } = endpoint;
    const lists = readsMany(endpoint);
    const applies = {
      fields: selectsFields(this.project, action),
      input: inputsOf(resource, action).length > 0,
      identity: identitiesOf(endpoint).length > 0,
      get_by: rpc.getBy.length > 0,
      filter: lists && rpc.enableFilter,
      sort: lists && rpc.enableSort,
      page: lists && paginationOf(action) !== undefined,
      metadata_fields: exposedMetadata(endpoint).length > 0,
      tenant: resource.multitenancy !== undefined,
    };
    return plain(
      Object.entries(applies).flatMap(([key, holds]) => (holds ? this.#names.format(key) : [])),
    );
  }

  #fieldsOf(resource: Resource): Named[] {
    return clientFields(resource).map((field) =>
      named(this.#names.field(resource, field.name), field),
    );
  }

  #fields(path: string[], isKey: boolean): Choice[] {
    const reader = new SelectionReader(this.project, this.#names);
    const levelAt = (steps: string[]) => {
      // The `fields` of a calculation's `{args, fields}` is no field itself.
      const level = reader.levelAt(
        this.endpoint.resource,
        this.endpoint.action,
        steps.filter((step) => step !== "fields"),
      );
      return typeof level === "object" ? level : undefined;
    };
    if (path.at(-1) === "args") {
      const level = levelAt(path.slice(0, -2));
      const calculation = level?.members.find((member) => level.clientName(member) === path.at(-2));
      const taken = calculation && "arguments" in calculation && isKey ? calculation.arguments : [];
      return taken.map((argument) => named(this.#names.format(argument.name), argument));
    }
    const level = levelAt(path);
    return (level?.members ?? []).flatMap((member) => {
      const nests = typeof reader.innerLevel(member) === "object";
      const takesArguments = "arguments" in member && member.arguments.length > 0;
      const selection = takesArguments
        ? `{ "args": { $1 }${nests ? ', "fields": [$2]' : ""} }`
        : nests
          ? "[$1]"
          : undefined;
      return isKey && !selection
        ? []
        : { ...named(level?.clientName(member) ?? "", member), selection };
    });
  }

  /** The keys or values inside an input, however deep. */
  #within(members: Named[], [key, ...rest]: string[], isKey: boolean): Choice[] {
    if (key === undefined) return isKey ? members : [];
    const type = members.find(({ label }) => label === key)?.type;
    const shape = type && itemShape(this.project, type).shape;
    const names = this.#names;
    switch (shape?.kind) {
      case "enum":
        return isKey ? [] : plain(shape.values);
      case "fields":
        return this.#within(
          shape.fields.map((one) => named(names.typeField(shape, one.name), one)),
          rest,
          isKey,
        );
      case "union":
        return this.#within(
          shape.members.map((one) => named(names.format(one.name), one)),
          rest,
          isKey,
        );
      case "resource": {
        const attributes = clientFields(shape.resource).filter(isAttribute);
        return this.#within(
          attributes.map((one) => named(names.field(shape.resource, one.name), one)),
          rest,
          isKey,
        );
      }
      default:
        return [];
    }
  }

  #filter(resource: Resource, path: string[], isKey: boolean): Choice[] {
    const connectives = CONNECTIVES.map((word) => this.#names.keyword(word));
    const [key, ...rest] = path.filter((step) => !connectives.includes(step));
    if (key === undefined) return isKey ? [...this.#fieldsOf(resource), ...plain(connectives)] : [];
    const field = this.#names.resolve(key, clientFields(resource), ({ name }) =>
      this.#names.field(resource, name),
    );
    const related = destinationOf(this.project, field);
    if (related) return this.#filter(related, rest, isKey);
    if (!field || !isValueField(field)) return [];
    const operators = this.project.supports("operatorCatalog", this.#names.side)
      ? [...operatorsFor(this.project, field.type), "is_nil"]
      : FILTER_OPERATORS;
    return isKey
      ? plain(operators.map((operator) => this.#names.format(operator)))
      : this.#within([named(key, field)], [key], false);
  }
}
