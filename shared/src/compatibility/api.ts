import { isPresent } from "../collections";
import {
  activeContracts,
  keyedMembers,
  pageKeys,
  type Contract,
  type Keyed,
} from "../contract/contract";
import { allows } from "../contract/operators";
import { SelectionReader, type Selected } from "../contract/selection";
import {
  activeBlocks,
  activeQueries,
  endpointOf,
  endpointsOf,
  type Endpoint,
} from "../introspection/actions";
import { discovery } from "../introspection/discovery";
import { clientFields, destinationOf, mayBeNull } from "../introspection/fields";
import type { Declared, Field, Resource, TypedQuery } from "../model/model";
import type { Project } from "../model/project";
import { clientNames, type ClientNames } from "../naming/client-names";
import { chosenType } from "../naming/type-overrides";
import { wireNames } from "../naming/wire-names";
import type { Side } from "../sides/index";
import { optionPart, outputPart, queryUsePart, TypeReader, type ApiPart } from "./parts";

export class ApiReader extends TypeReader {
  readonly #names: ClientNames;

  constructor(
    project: Project,
    private readonly side: Side,
  ) {
    const names = wireNames(project, side).received;
    super(project, {
      members: (shape) => keyedMembers(names, shape),
      resourceType: (resource) => names.resourceType(resource),
      customType: (shape) => chosenType(project, side, shape),
    });
    this.#names = names;
  }

  /** One of the protocol's own keys. */
  #option(origin: Declared, name: string, optional: boolean, parts: ApiPart[] = []): ApiPart {
    return optionPart(origin, this.#names.format(name), optional, parts);
  }

  #field(resource: Resource, field: Field): ApiPart | undefined {
    const names = this.#names;
    const key = names.field(resource, field.name);
    const nullable = mayBeNull(field);
    if (field.kind === "relationship") {
      const to = destinationOf(this.project, field);
      if (to && !discovery(this.project).declared[this.side]().has(to.name)) return undefined;
      const form = to && (field.many ? "list of " : "") + names.resourceType(to);
      return { ...outputPart(field, "field", form, key), nullable, parts: this.#queryUses(field) };
    }
    const part = this.typed(field, key, "field", "output");
    const args = (field.kind === "calculation" ? field.arguments : []).map((argument) =>
      this.typed(argument, names.format(argument.name), "argument", "input"),
    );
    // A calculation with arguments is selected as `{ args }`, so gaining a first argument breaks
    // clients.
    const call = args.length > 0 ? [this.#option(field, "args", false, args)] : [];
    return { ...part, nullable, parts: [...part.parts, ...call, ...this.#queryUses(field)] };
  }

  /** The server refuses a filter or a sort by a field that does not allow it, whatever the client's types say. */
  #queryUses(field: Field): ApiPart[] {
    return (["filter", "sort"] as const)
      .filter((use) => allows(field, `${use}able?`))
      .map((use) => queryUsePart(field, use));
  }

  resource(resource: Resource): ApiPart {
    return {
      ...outputPart(resource, "type", "resource", this.#names.resourceType(resource)),
      parts: clientFields(resource).flatMap((field) => this.#field(resource, field) ?? []),
      incomplete: resource.gaps.length > 0,
    };
  }

  #result({ rpc, resource, result, pagination }: Contract): ApiPart {
    const part = (form?: string) => outputPart(rpc, "result", form);
    const record = this.#names.resourceType(resource);
    switch (result.kind) {
      case "value":
        return { ...part(), ...this.output(result.type), nullable: result.nullable };
      case "nothing":
        return part("nothing");
      case "list":
        return part(`${pagination?.required ? "page" : "list"} of ${record}`);
      case "record":
        return { ...part(record), nullable: result.nullable };
    }
  }

  #lookups({ rpc, identities, getBy }: Contract): (ApiPart | false)[] {
    const keyPart = ({ key, declared }: Keyed): ApiPart => ({
      ...this.typed(declared, key, "key", "input"),
      optional: false,
    });
    const forms = identities.map(({ name, keys, bare }): ApiPart => {
      const form = bare ? keyPart(bare) : this.#option(rpc, name, true, keys.map(keyPart));
      const wireNames = keys.map(({ key }) => key).sort();
      const key = bare ? "the primary key" : wireNames.join(" and ");
      return { ...form, key, noun: "lookup by", optional: true };
    });
    return [
      forms.length > 0 && { ...this.#option(rpc, "identity", false, forms), oneOf: true },
      getBy.length > 0 && this.#option(rpc, "get_by", false, getBy.map(keyPart)),
    ];
  }

  endpoint(contract: Contract): ApiPart {
    const { rpc, resource, pagination: pages } = contract;
    const option = (name: string, optional = true, parts?: ApiPart[]) =>
      this.#option(rpc, name, optional, parts);
    const inputs = contract.inputs.map(({ declared, key, optional, nullable }) => ({
      ...this.typed(declared, key, "input", "input"),
      optional,
      nullable,
    }));
    const incomplete = resource.gaps.length > 0;
    const parts = [
      { ...option("input", true, inputs), incomplete },
      ...this.#lookups(contract),
      option("tenant", !contract.needsTenant),
      contract.filters && option("filter"),
      contract.sorts && option("sort"),
      pages &&
        option(
          "page",
          !pages.required,
          pageKeys(pages).map((key) => option(key)),
        ),
      this.#result(contract),
      ...contract.metadata.map(({ key, declared }) =>
        this.typed(declared, key, "metadata", "output"),
      ),
    ];
    const key = this.#names.functionName(rpc.name);
    return { ...outputPart(rpc, "action", "action", key), parts: parts.filter(isPresent) };
  }

  query({ rpc, resource, action }: Endpoint<TypedQuery>): ApiPart {
    const reader = new SelectionReader(this.project, this.#names);
    const partsOf = (selected: Selected[]): ApiPart[] =>
      selected.map(({ clientName, declared, nested = [] }) => ({
        ...outputPart(declared, "field", "selected", clientName),
        parts: partsOf(nested),
      }));
    const { constant: key, type: form } = this.#names.typedQuery(rpc);
    const parts = partsOf(rpc.fields ? reader.read(resource, action, rpc.fields) : []);
    const incomplete = resource.gaps.length > 0;
    return { ...outputPart(rpc, "typed query", form, key), parts, incomplete };
  }
}

/** Everything that one side's clients rely on: types, RPC actions and typed queries. */
export function apiOf(project: Project, side: Side): ApiPart[] {
  const reader = new ApiReader(project, side);
  const exposed = project.exposedResourceNames[side]();
  const exposures = exposed
    .flatMap((name) => activeBlocks(project, side, name))
    .flatMap(({ actions }) => actions);
  const queries = exposed.flatMap((name) => activeQueries(project, side, name));
  const resources = discovery(project)
    .mentioned[side]()
    .flatMap((name) => project.resource(name) ?? []);
  // An action that is not found may come from an extension, so it counts as unknown and not as
  // removed.
  const notFound = exposures
    .filter((rpc) => !endpointOf(project, rpc) && project.resource(rpc.resource)?.gaps.length !== 0)
    .map((rpc) =>
      outputPart(rpc, "action", undefined, clientNames(project, side).functionName(rpc.name)),
    );
  return [
    ...resources.map((resource) => reader.resource(resource)),
    ...exposed
      .flatMap((name) => activeContracts(project, side, name))
      .map((one) => reader.endpoint(one)),
    ...notFound,
    ...endpointsOf(project, queries).map((one) => reader.query(one)),
  ];
}
