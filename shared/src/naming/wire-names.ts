import type { Term } from "../elixir/term";
import { perOwner, query } from "../memo";
import type { Mapping, Resource } from "../model/model";
import type { Project } from "../model/project";
import { bySide, type Side } from "../sides/index";
import { ClientNames, clientNames } from "./client-names";
import { formatName } from "./formatters";

/** The keys on the wire: the client names, unless the server ignores mappings or lowercases keys. */
export interface WireNames {
  sent: ClientNames;
  received: ClientNames;
}

const lowercased = (key: string) => key.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();

/** Whether a name survives a server that lowercases keys. `listPrice` would arrive as `list_price`. */
export const survivesLowercasing = (name: string) => lowercased(name) === name;

/** The names of a server that reads every key by lowercasing it. */
class LowercasedNames extends ClientNames {
  constructor(
    { side, formatter, inputFormatter }: ClientNames,
    private readonly appliesMappings: boolean,
  ) {
    super(side, formatter, inputFormatter);
  }

  protected override mappedTo(mapping: Mapping | undefined, name: string): Term | undefined {
    return this.appliesMappings ? super.mappedTo(mapping, name) : undefined;
  }

  override parameter(name: string): string {
    return formatName(name, "camel_case");
  }

  override resolve<T extends { name: string }>(
    given: string,
    candidates: readonly T[],
    nameOf: (item: T) => string,
  ): T | undefined {
    return (
      candidates.find((item) => nameOf(item) === given && given !== this.format(item.name)) ??
      candidates.find(({ name }) => name === lowercased(given))
    );
  }
}

/** The server would not find `address_line_1` by `addressLine1`, so such a key is sent as the Elixir name. */
class SentNames extends LowercasedNames {
  override format(name: string): string {
    const formatted = super.format(name);
    return lowercased(formatted) === name ? formatted : name;
  }

  override lookupKey(resource: Resource, name: string): string {
    return this.field(resource, name);
  }

  /** A sort is read by the formatter and a filter by lowercasing. An Elixir name suits both. */
  override queryField(resource: Resource, name: string): string {
    const key = super.queryField(resource, name);
    return lowercased(key) === name ? key : name;
  }
}

const namesBySide = perOwner((project: Project) =>
  bySide((side) =>
    query((): WireNames => {
      const names = clientNames(project, side);
      const { lowercasesKeys, appliesMappings } = project.library(side).dialect;
      return lowercasesKeys
        ? {
            sent: new SentNames(names, appliesMappings),
            received: new LowercasedNames(names, appliesMappings),
          }
        : { sent: names, received: names };
    }),
  ),
);

export function wireNames(project: Project, side: Side): WireNames {
  return namesBySide(project)[side]();
}
