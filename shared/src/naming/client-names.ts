import { lastSegment } from "../elixir/aliases";
import { camelize } from "../elixir/inflection";
import { atomOf, stringOf, textOf } from "../elixir/term";
import type { Input } from "../introspection/actions";
import type { Shape } from "../introspection/shape";
import { perOwner, query } from "../memo";
import type {
  Action,
  Mapping,
  Resource,
  RpcAction,
  TypedQuery,
  TypeDefinition,
} from "../model/model";
import { innerMapping, mappedEntry } from "../model/options";
import type { Project } from "../model/project";
import { bySide, LIBRARIES, type Side } from "../model/sides";
import { formatName, FORMATTERS, parseName, type Formatter } from "./formatters";

/** The one place that knows what a client calls each thing. */
export class ClientNames {
  constructor(
    readonly side: Side,
    readonly formatter: Formatter,
    readonly inputFormatter: Formatter,
  ) {}

  /** A name that cannot be mapped: a union member, a calculation argument, a key of the protocol. */
  format(name: string): string {
    return formatName(name, this.formatter);
  }

  #mapped(mapping: Mapping | undefined, name: string): string {
    const value = mappedEntry(mapping, name)?.value;
    // ash_typescript takes a string as it is, and an atom for another Elixir name.
    const exact = this.side === "kotlin" ? textOf(value) : stringOf(value);
    return exact ?? this.format(textOf(value) ?? name);
  }

  field(resource: Resource, name: string): string {
    return this.#mapped(resource.clients[this.side].fieldNames, name);
  }

  /** The server ignores mappings in filters and sorts, so there a name has to convert back by itself. */
  queryField(name: string): string {
    const formatted = formatName(name, this.inputFormatter);
    return parseName(formatted, this.inputFormatter) === name ? formatted : name;
  }

  argumentMapping(resource: Resource, action: Action): Mapping {
    return innerMapping(resource.clients[this.side].argumentNames, action.name);
  }

  argument(resource: Resource, action: Action, name: string): string {
    return this.#mapped(this.argumentMapping(resource, action), name);
  }

  input(resource: Resource, action: Action, { source, declared }: Input): string {
    return source === "argument"
      ? this.argument(resource, action, declared.name)
      : this.field(resource, declared.name);
  }

  /** The module whose callback maps the fields of a shape, or would if it had one. */
  mappingOwner(shape: Shape): TypeDefinition | undefined {
    const instanceOf = "instanceOf" in shape ? shape.instanceOf : undefined;
    return instanceOf ?? (shape.kind === "custom" ? shape.definition : shape.wrappers[0]);
  }

  typeFieldMapping(shape: Shape): Mapping | undefined {
    return this.mappingOwner(shape)?.clients[this.side].fieldNames;
  }

  /** Unlike those of `field_names`, these mapped names go through the formatter too. */
  typeField(shape: Shape, name: string): string {
    return this.format(this.#mappedOrPlain(this.typeFieldMapping(shape), name));
  }

  metadata(rpc: RpcAction, name: string): string {
    return this.format(this.#mappedOrPlain(rpc.metadataNames, name));
  }

  #mappedOrPlain(mapping: Mapping | undefined, name: string): string {
    return textOf(mappedEntry(mapping, name)?.value) ?? name;
  }

  /** Finds what a client means by a name: an exact client name first, then the formatter's guess. */
  resolve<T extends { name: string }>(
    given: string,
    candidates: readonly T[],
    nameOf: (item: T) => string,
  ): T | undefined {
    const guess = parseName(given, this.inputFormatter);
    return (
      candidates.find((item) => nameOf(item) === given) ??
      candidates.find(({ name }) => name === given || name === guess)
    );
  }

  resourceType(resource: Resource): string {
    const fallback =
      this.side === "kotlin" ? lastSegment(resource.name) : resource.name.replaceAll(".", "");
    return stringOf(resource.clients[this.side].typeName) ?? fallback;
  }

  /** What the names of an RPC action's types start with. */
  typePrefix(rpcName: string): string {
    return camelize(rpcName);
  }

  functionName(rpcName: string, { validates = false, channel = false } = {}): string {
    return this.format(`${validates ? "validate_" : ""}${rpcName}${channel ? "_channel" : ""}`);
  }

  typedQuery({ name, resultTypeName, fieldsConstName }: TypedQuery): {
    type: string;
    constant: string;
  } {
    return {
      type: resultTypeName ?? `${this.typePrefix(name)}Result`,
      constant: fieldsConstName ?? this.format(name),
    };
  }
}

const namesBySide = perOwner((project: Project) =>
  bySide((side) => {
    const formatter = (key: string) =>
      query(() => {
        const configured = atomOf(project.setting(LIBRARIES[side].app, key))?.name;
        return FORMATTERS.find((known) => known === configured) ?? "camel_case";
      });
    const [output, input] = [
      formatter("output_field_formatter"),
      formatter("input_field_formatter"),
    ];
    return query(() => new ClientNames(side, output(), input()));
  }),
);

export function clientNames(project: Project, side: Side): ClientNames {
  return namesBySide(project)[side]();
}
