/** A diagram of resources as plain data. `Place` is how a declaration's place is given. */

/** How many records stand at one end of a link. */
export type Cardinality = "one" | "zero-or-one" | "many";

export interface DiagramField<Place> {
  name: string;
  type: string;
  kind: "attribute" | "calculation" | "aggregate";
  /** `PK` is part of the primary key, `FK` leads to another record, and `UK` is part of an identity. */
  keys: ("PK" | "FK" | "UK")[];
  at: Place;
}

export interface DiagramNode<Place> {
  /** The module. */
  name: string;
  /** The shortest end of the name that no other node has. */
  label: string;
  /** A `subject` is the resource, or in the domain, that the diagram is of. A `missing` one has no source. */
  role: "subject" | "neighbour" | "missing";
  fields: DiagramField<Place>[];
  at: Place;
}

export interface DiagramEnd {
  resource: string;
  cardinality: Cardinality;
  /** The attribute by which this end is joined. */
  key: string | undefined;
}

/** The relationships that join two resources by the same keys, such as a `belongs_to` and its `has_many`. */
export interface DiagramLink<Place> {
  /** The end that is referred to, where one end holds a foreign key. */
  from: DiagramEnd;
  to: DiagramEnd;
  /** The join resource of a `many_to_many`. */
  through: string | undefined;
  relationships: { resource: string; name: string; kind: string; at: Place }[];
}

export interface Diagram<Place> {
  kind: "resource" | "domain";
  name: string;
  nodes: DiagramNode<Place>[];
  links: DiagramLink<Place>[];
}

/** The same diagram with each place given another way. */
export function withPlaces<From, To>(
  diagram: Diagram<From>,
  convert: (at: From) => To,
): Diagram<To> {
  const placed = <T extends { at: From }>({ at, ...rest }: T) => ({ ...rest, at: convert(at) });
  return {
    ...diagram,
    nodes: diagram.nodes.map((node) => ({ ...placed(node), fields: node.fields.map(placed) })),
    links: diagram.links.map((link) => ({
      ...link,
      relationships: link.relationships.map(placed),
    })),
  };
}

/** What the extension tells the diagram's page. */
export type ToDiagram = { diagram: Diagram<number> } | { missing: string };

/** What the page tells the extension. */
export type FromDiagram =
  | { kind: "ready" }
  | { kind: "reveal"; place: number }
  | { kind: "focus"; module: string }
  | { kind: "export"; format: "mermaid" | "svg"; text: string };

/** How much of each resource is drawn. `keys` is its primary and foreign keys. */
export type Detail = "names" | "keys" | "fields";

export function shownFields<Place>({ fields }: DiagramNode<Place>, detail: Detail) {
  if (detail === "fields") return fields;
  return detail === "keys" ? fields.filter(({ keys }) => keys.some((key) => key !== "UK")) : [];
}

const LEFT_END = { one: "||", "zero-or-one": "|o", many: "}o" };
const RIGHT_END = { one: "||", "zero-or-one": "o|", many: "o{" };

/** The diagram as a Mermaid `erDiagram`. Characters that Mermaid would read as syntax become `_`. */
export function mermaidOf<Place>(
  { nodes, links }: Diagram<Place>,
  detailOf: (node: DiagramNode<Place>) => Detail = () => "keys",
): string {
  const quoted = (text: string) => `"${text.replace(/[^\p{L}\p{N}_ .,/?!]/gu, "_")}"`;
  const word = (text: string) =>
    text.replace(/[^\w[\]]/g, "_").replace(/^(?![a-z_])|^(?=[PFU]K$)/i, "_");
  const labels = new Map(nodes.map(({ name, label }) => [name, quoted(label)]));
  const entities = nodes.flatMap((node) => {
    const rows = shownFields(node, detailOf(node)).map(({ type, name, keys }) =>
      `    ${word(type)} ${word(name)} ${keys.join(", ")}`.trimEnd(),
    );
    const head = `  ${quoted(node.label)}`;
    return rows.length > 0 ? [`${head} {`, ...rows, "  }"] : head;
  });
  const lines = links.map(({ from, to, relationships }) => {
    const line = LEFT_END[from.cardinality] + (to.key ? "--" : "..") + RIGHT_END[to.cardinality];
    const label = quoted(relationships.map(({ name }) => name).join(" / "));
    return `  ${labels.get(from.resource) ?? ""} ${line} ${labels.get(to.resource) ?? ""} : ${label}`;
  });
  return `${["erDiagram", ...entities, ...lines].join("\n")}\n`;
}
