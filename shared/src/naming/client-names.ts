import { camelize } from "../elixir/inflection";
import { atomOf, stringOf, textOf, type Term } from "../elixir/term";
import type { Input } from "../introspection/actions";
import type { Shape } from "../introspection/shape";
import { perOwner, query } from "../memo";
import type {
  Action,
  Mapping,
  Resource,
  RpcAction,
  TypeDefinition,
  TypedQuery,
} from "../model/model";
import { innerMapping, mappedEntry } from "../model/options";
import type { Project } from "../model/project";
import { bySide, LIBRARIES, type Side } from "../sides/index";
import { formatName, FORMATTERS, parseName, type Formatter } from "./formatters";

/** The one place that turns Elixir names into client names, and back. */
export class ClientNames {
  constructor(
    readonly side: Side,
    readonly formatter: Formatter,
    readonly inputFormatter: Formatter,
    /** Every key is a client name, and a mapped name is not put through the formatter. */
    readonly exact = false,
    /** Whether the values of a mapping are atoms or strings. */
    readonly mappedValue: "atom" | "string" = LIBRARIES[side].naming.mappedValue,
    /** The mapped name of a type's field skips the formatter, even if `exact` is false. */
    private readonly keepsTypeFields = exact,
  ) {}

  /** Whether mapped names are atoms or strings in a type's callback, such as `typescript_field_names/0`. */
  get callbackValue(): "atom" | "string" {
    return LIBRARIES[this.side].naming.callbackValue ?? this.mappedValue;
  }

  /** The keys `action`, `and`, `or` and `not`, which only newer servers put through the formatter. */
  keyword(name: string): string {
    return this.exact ? this.format(name) : name;
  }

  /** A key of `getBy`, or a relationship in a filter. Older clients ignore mappings for both. */
  lookupKey(resource: Resource, name: string): string {
    return this.exact ? this.field(resource, name) : this.format(name);
  }

  /** A name that cannot be mapped: a union member, a calculation argument, a key of the protocol. */
  format(name: string): string {
    return formatName(name, this.formatter);
  }

  /** A key of the request itself, such as `getBy`. */
  parameter(name: string): string {
    return name === "action" ? this.keyword(name) : this.format(name);
  }

  protected mappedTo(mapping: Mapping | undefined, name: string): Term | undefined {
    return mappedEntry(mapping, name)?.value;
  }

  #mapped(mapping: Mapping | undefined, name: string): string {
    const value = this.mappedTo(mapping, name);
    const exact = LIBRARIES[this.side].naming.formatsMappedAtoms ? stringOf(value) : textOf(value);
    return exact ?? this.format(textOf(value) ?? name);
  }

  field(resource: Resource, name: string): string {
    return this.#mapped(resource.clients[this.side].fieldNames, name);
  }

  /**
   * A field's key in a filter or sort. An older server ignores mappings there, so a name that the
   * formatter cannot convert back, such as `line_1`, is sent as the Elixir name.
   */
  queryField(resource: Resource, name: string): string {
    if (this.exact) return this.field(resource, name);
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

  /** The module that has, or could be given, the callback that maps the fields of a shape. */
  mappingOwner(shape: Shape): TypeDefinition | undefined {
    const instanceOf = "instanceOf" in shape ? shape.instanceOf : undefined;
    return instanceOf ?? (shape.kind === "custom" ? shape.definition : shape.wrappers[0]);
  }

  typeFieldMapping(shape: Shape): Mapping | undefined {
    return this.mappingOwner(shape)?.clients[this.side].fieldNames;
  }

  typeField(shape: Shape, name: string): string {
    const mapping = this.typeFieldMapping(shape);
    return this.keepsTypeFields ? this.#mapped(mapping, name) : this.#reformatted(mapping, name);
  }

  /** A field of a map, a member of a union or, without a shape, an argument of a calculation. */
  member(shape: Shape | undefined, name: string): string {
    return !shape || shape.kind === "union" ? this.format(name) : this.typeField(shape, name);
  }

  metadata(rpc: RpcAction, name: string): string {
    return this.#reformatted(rpc.metadataNames, name);
  }

  /** Older clients put the mapped name of metadata or of a type's field through the formatter too. */
  #reformatted(mapping: Mapping | undefined, name: string): string {
    if (this.exact) return this.#mapped(mapping, name);
    return this.format(textOf(this.mappedTo(mapping, name)) ?? name);
  }

  /** Finds the candidate that a client means: by exact client name, or else by the formatter's guess. */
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

  /** Like `resolve`, for a key of a request. A newer server takes only the exact client name. */
  resolveSent<T extends { name: string }>(
    given: string,
    candidates: readonly T[],
    nameOf: (item: T) => string,
  ): T | undefined {
    return this.exact
      ? candidates.find((item) => nameOf(item) === given)
      : this.resolve(given, candidates, nameOf);
  }

  /** The Elixir name of one of the protocol's keys in a request, such as `get_by` for `getBy`. */
  parseWord(given: string, formatter = this.inputFormatter): string | undefined {
    const name = parseName(given, formatter);
    return this.exact && this.format(name) !== given ? undefined : name;
  }

  resourceType(resource: Resource): string {
    const fallback = LIBRARIES[this.side].defaults.typeName(resource.name);
    return stringOf(resource.clients[this.side].typeName) ?? fallback;
  }

  /** The prefix of an RPC action's type names, such as `ListItems` for `list_items`. */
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
  bySide((side) =>
    query(() => {
      const formatter = (key: string) => {
        const configured = atomOf(project.setting(LIBRARIES[side].app, key))?.name;
        return FORMATTERS.find((known) => known === configured) ?? "camel_case";
      };
      const exact = project.supports("exactKeys", side);
      const output = formatter("output_field_formatter");
      const input = exact ? output : formatter("input_field_formatter");
      const mappedValue = project.supports("stringMappings", side) ? undefined : "atom";
      return new ClientNames(
        side,
        output,
        input,
        exact,
        mappedValue,
        project.supports("mappedTypeFields", side),
      );
    }),
  ),
);

export function clientNames(project: Project, side: Side): ClientNames {
  return namesBySide(project)[side]();
}

/** Says why a side's client names are a guess, where its formatter is not one of the built-in three. */
export function formatterDoubt(project: Project, side: Side): string | undefined {
  const configured = project.setting(LIBRARIES[side].app, "output_field_formatter");
  return configured && configured.kind !== "atom"
    ? "Only Elixir can run the `output_field_formatter`, so camelCase stands in for the real names."
    : undefined;
}
