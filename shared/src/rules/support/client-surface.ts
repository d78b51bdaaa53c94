import { keyedInputs, type Contract, type Direction, contractOf } from "../../contract/contract";
import { validatorsOf } from "../../contract/typescript/validators";
import {
  activeEndpoints,
  activeQueries,
  endpointsOf,
  type Endpoint,
} from "../../introspection/actions";
import { discovery } from "../../introspection/discovery";
import { clientFields, isAttribute, isValueField } from "../../introspection/fields";
import { definitionsOf, membersIn, type Shape } from "../../introspection/shape";
import { TypeNode, typeTree } from "../../introspection/traversal";
import { queryForBy, transient } from "../../memo";
import type { Declared, Exposure, Resource, TypeDefinition, TypeRef } from "../../model/model";
import { mappedEntry } from "../../model/options";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { chosenType } from "../../naming/type-overrides";
import { needsMapping } from "../../naming/validity";
import { withExtension } from "../exposure/fixes/extension";
import { argumentRemedies } from "../names/fixes/argument-name";
import { fieldNameRemedies } from "../names/fixes/field-name";
import { freeElixirName } from "../names/fixes/free-names";
import { memberNameRemedies } from "../names/fixes/member-name";
import { metadataRemedies } from "../names/fixes/metadata-name";
import { renameFix } from "../../rename/in-dsl";
import type { Problem } from "../rule";

/** A property of an object type in the TypeScript client. */
export interface Key {
  /** The word for the key in messages, such as `argument` or `union member`. */
  noun: string;
  /** Decides which rule reports an invalid name, such as `invalid-field-name` for `field`. */
  kind: "field" | "argument" | "metadata" | "member";
  /** The option or callback that can map the key, such as `field_names`. */
  mappedIn?: string | undefined;
  isMapped?: boolean;
  declared: Declared;
  clientName: string;
  /** Whether the client writes the key as optional, with a `?`, in any type. */
  optional: boolean;
  fixes: NonNullable<Problem["fixes"]>;
}

/** A type that the client spells out, at any depth of the type of `holder`. */
export interface SurfaceType {
  holder: Declared;
  type: TypeRef;
  shape: Shape;
  direction: Direction;
  place: "field" | "signature";
  parent: Shape | undefined;
}

interface Surface {
  /** The keys of each object type. */
  objects: Key[][];
  uses: SurfaceType[];
  /** The modules that define the types in `uses`, and those that name their own TypeScript type. */
  modules: { definition: TypeDefinition; holder: Declared; shape: Shape }[];
}

/** Lists what ash_typescript writes for a resource, for the rules about clients that do not compile. */
class SurfaceReader {
  readonly objects: Key[][] = [];
  readonly uses: SurfaceType[] = [];
  readonly modules: Surface["modules"] = [];
  readonly #actionsRead = new Set<string>();
  readonly #names;
  readonly #hasSchemas: boolean;

  constructor(
    private readonly project: Project,
    private readonly resource: Resource,
  ) {
    this.#names = clientNames(project, "typescript");
    this.#hasSchemas = validatorsOf(project).length > 0;
  }

  #type(
    node: TypeNode,
    name: string,
    whose: Pick<SurfaceType, "holder" | "direction" | "place">,
  ): void {
    const { project } = this;
    const { shape, type, parts } = node;
    const { holder, direction, place } = whose;
    const definitions = definitionsOf(shape);
    for (const definition of definitions) this.modules.push({ definition, holder, shape });
    const isNamed =
      definitions.length > 0 && chosenType(project, "typescript", shape) !== undefined;
    if (isNamed || node.repeats) return;
    this.uses.push({ holder, direction, place, type, shape, parent: node.parent?.shape });
    if (parts.length === 0) return;

    const members = membersIn(shape);
    const isUnion = shape.kind === "union";
    const isInput = direction === "input";
    const within = { type, shape, members, holder: name };
    const mapping = this.#names.typeFieldMapping(shape);
    if (!mapping?.gap)
      this.objects.push(
        members.map((member) => ({
          noun: isUnion ? "union member" : "field",
          kind: "member",
          mappedIn: isUnion ? undefined : "typescript_field_names/0",
          isMapped: !isUnion && !!mappedEntry(mapping, member.name),
          declared: member,
          clientName: this.#names.member(shape, member.name),
          optional: isInput ? this.#hasSchemas || (member.allowNil && !isUnion) : isUnion,
          fixes: () => memberNameRemedies(project, within, member, this.#names).fixes(),
        })),
      );
    for (const part of parts) this.#type(part, part.member?.name ?? name, whose);
  }

  #typed(holder: Declared, type: TypeRef, direction: Direction, place: SurfaceType["place"]): void {
    this.#type(typeTree(this.project, type), holder.name, { holder, direction, place });
  }

  readFields(hasInputSchema: boolean): void {
    const { project, resource } = this;
    const names = this.#names;
    const { isDeclared } = discovery(project);
    const fields = clientFields(resource).filter(
      (field) => isValueField(field) || isDeclared(field.destination ?? ""),
    );
    const { hasExtension, fieldNames } = resource.clients.typescript;
    const keys = fields.map((field): Key => {
      // Filters name a relationship without its mapping.
      const inFilter = !names.exact && field.kind === "relationship" && field.name.includes("?");
      return {
        noun: field.kind,
        kind: "field",
        mappedIn: "field_names",
        isMapped: !!mappedEntry(fieldNames, field.name),
        declared: field,
        clientName: inFilter ? names.format(field.name) : names.field(resource, field.name),
        optional: true,
        fixes() {
          const { map, rename } = fieldNameRemedies(project, resource, [field], names);
          return [
            needsMapping(project, field.name) && !inFilter && (hasExtension || names.exact)
              ? withExtension(project, resource, "typescript", map())
              : undefined,
            rename(),
          ];
        },
      };
    });
    if (!fieldNames.gap) this.objects.push(keys);

    for (const field of fields.filter(isValueField)) {
      this.#typed(field, field.type, "output", "field");
      if (hasInputSchema && isAttribute(field)) this.#typed(field, field.type, "input", "field");
      if (field.kind !== "calculation") continue;
      const args = field.arguments;
      const taken = {
        elixir: args.map(({ name }) => name),
        client: args.map(({ name }) => names.format(name)),
      };
      for (const argument of args) this.#typed(argument, argument.type, "output", "signature");
      this.objects.push(
        args.map((argument) => ({
          noun: "argument",
          kind: "argument",
          declared: argument,
          clientName: names.format(argument.name),
          optional: true,
          fixes: () => [renameFix(project, argument, freeElixirName(argument.name, names, taken))],
        })),
      );
    }
  }

  readInputs(endpoint: Endpoint<Exposure>): void {
    const { project } = this;
    const names = this.#names;
    const { resource, action } = endpoint;
    if (this.#actionsRead.size === this.#actionsRead.add(action.name).size) return;
    const mapping = names.argumentMapping(resource, action);
    const inputs = keyedInputs(names, resource, action);
    for (const { declared } of inputs) this.#typed(declared, declared.type, "input", "signature");
    // Public attributes are among the resource's own keys, and collisions here have an error of their own.
    for (const input of inputs.filter(
      ({ source, declared }) => source === "argument" || !declared.public,
    ))
      this.objects.push([
        {
          noun: input.source,
          kind: "argument",
          mappedIn: input.source === "argument" ? "argument_names" : undefined,
          isMapped: !!(mapping.gap ?? mappedEntry(mapping, input.declared.name)),
          declared: input.declared,
          clientName: input.key,
          optional: this.#hasSchemas || input.optional,
          fixes() {
            if (input.source === "attribute")
              return [fieldNameRemedies(project, resource, [input.declared], names).rename()];
            const { map, rename } = argumentRemedies(project, endpoint, input.declared, names);
            return [map(), rename()];
          },
        },
      ]);
  }

  readEndpoint(endpoint: Contract): void {
    const { project } = this;
    const { rpc, action, identities, getBy } = endpoint;
    this.readInputs(endpoint);
    const metadata = rpc.metadataNames.gap ? [] : endpoint.metadata;
    this.objects.push(
      metadata.map(({ key, declared }) => ({
        noun: "metadata",
        kind: "metadata",
        mappedIn: "metadata_field_names",
        isMapped: !!mappedEntry(rpc.metadataNames, declared.name),
        declared,
        clientName: key,
        optional: declared.allowNil,
        fixes() {
          const { map, rename } = metadataRemedies(project, endpoint, declared.name);
          return [map(), rename()];
        },
      })),
    );
    for (const { declared } of [...metadata, ...identities.flatMap(({ keys }) => keys), ...getBy])
      this.#typed(declared, declared.type, "output", "signature");
    if (action.returns) this.#typed(action, action.returns, "output", "signature");
  }
}

/** Like `activeContracts`, but a resource's contracts are not kept after its check. */
export const contractsOf = queryForBy(
  (project: Project, resource) =>
    activeEndpoints(project, "typescript", resource).map((one) => contractOf(project, one)),
  transient,
);

function readSurface(project: Project, name: string, isTaken = false): Surface {
  const resource = discovery(project).isDeclared(name) ? project.resource(name) : undefined;
  if (!resource) return { objects: [], uses: [], modules: [] };
  const reader = new SurfaceReader(project, resource);
  reader.readFields(isTaken || resource.embedded);
  for (const endpoint of contractsOf(project, name)) reader.readEndpoint(endpoint);
  const queries = project.supports("clientNameChecks")
    ? activeQueries(project, "typescript", name)
    : [];
  for (const query of endpointsOf(project, queries)) reader.readInputs(query);
  return reader;
}

export const surfaceOf = queryForBy(readSurface, transient);

/**
 * Like `surfaceOf`, plus the input schema of a resource that an action takes as an argument. This
 * reads every domain.
 */
export function wholeSurfaceOf(project: Project, name: string): Surface {
  const isTaken = discovery(project).isTaken(name);
  return isTaken ? readSurface(project, name, true) : surfaceOf(project, name);
}
