import type { Doc } from "prettier";
import { compareText } from "../../collections";
import { spanKey, type Span } from "../../elixir/span";
import { clientFields } from "../../introspection/fields";
import { type Declared, type Field, type Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { commentText, docComment, type Origin, type Snippet } from "../generator";
import { Marker } from "./print";
import { settingsOf, type Settings } from "./settings";
import { identifier, other, ref, typeAlias, withComment, type Code, type Property } from "./syntax";

export interface Declaration extends Snippet {
  name: string;
  exported: "type" | "value" | false;
}

/** The declarations of one resource or action, and what they need from the rest of the client. */
export interface Chunk {
  declarations: Declaration[];
  /** Names that the types file has to declare. */
  shared: Set<string>;
  /** Resources whose Zod schema has to be declared first. */
  zodSchemas: Set<string>;
  /** The modules of the custom types whose aliases have to be declared. */
  aliases: Set<string>;
  /** The places of the types that came out as `unknown`. */
  unknowns: Set<string>;
}

/** Collects one chunk. */
export class Writer {
  readonly chunk: Chunk = {
    declarations: [],
    shared: new Set(),
    zodSchemas: new Set(),
    aliases: new Set(),
    unknowns: new Set(),
  };
  readonly names: ClientNames;
  readonly settings: Settings;
  readonly #marker = new Marker();

  constructor(readonly project: Project) {
    this.names = clientNames(project, "typescript");
    this.settings = settingsOf(project);
  }

  /** A reference to a type of the types file. */
  shared(name: string, ...args: Code[]): Code {
    this.chunk.shared.add(name);
    return ref(name, ...args);
  }

  nameOf(resource: Resource, suffix: string): string {
    return identifier(this.names.resourceType(resource) + suffix, true);
  }

  typeOf(resource: Resource, suffix: string): Code {
    return this.shared(this.nameOf(resource, suffix));
  }

  /** Members in the order in which the client lists them. */
  ordered<T>(items: T[], nameOf: (item: T) => string): T[] {
    return this.project.supports("manifestTypes")
      ? items.toSorted((a, b) => compareText(nameOf(a), nameOf(b)))
      : items;
  }

  fieldsOf(resource: Resource): Field[] {
    return this.ordered(clientFields(resource), ({ name }) => name);
  }

  unknown(reason: string, at: Span): Code {
    this.chunk.unknowns.add(spanKey(at));
    return other(`unknown /* ${commentText(reason).replaceAll("\n", " ")} */`);
  }

  /** A property under one of the protocol's own keys, which follow the formatter too. */
  keyed(key: string, type: Code, optional = false): Property {
    return { key: this.names.format(key), type, optional };
  }

  /** A property that leads back to its declaration. */
  property(origin: Declared, key: string, type: Code, optional = false): Property {
    return { key, type, optional, wrap: (doc) => this.#marker.mark(origin, doc) };
  }

  documented(origin: Declared, key: string, type: Code, optional = false): Property {
    return {
      ...this.property(origin, key, type, optional),
      comment: docComment(origin.description),
    };
  }

  declare(
    name: string,
    exported: Declaration["exported"],
    origin: Origin,
    doc: Doc,
    comment?: string[],
  ): void {
    const marked = this.#marker.mark(origin, [exported ? "export " : "", doc]);
    this.chunk.declarations.push({
      name,
      exported,
      ...this.#marker.print(withComment(comment, marked)),
    });
  }

  declareType(
    name: string,
    parameters: Doc[],
    type: Code,
    origin: Origin,
    comment?: string[],
  ): void {
    this.declare(name, "type", origin, typeAlias(name, parameters, type), comment);
  }

  print(doc: Doc, width?: number): string {
    return this.#marker.print(doc, width).text;
  }
}
