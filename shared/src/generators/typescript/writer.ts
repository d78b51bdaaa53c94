import type { Doc } from "prettier";
import {
  clientFields,
  clientNames,
  commentText,
  compareText,
  docComment,
  unique,
  type ClientNames,
  type Declared,
  type Exposure,
  type Field,
  type Origin,
  type Project,
  type Resource,
  type Span,
} from "../../api/index";
import type { Chunk, ChunkDeclaration, Needs } from "./chunk";
import { Marker } from "./print";
import { settingsOf, type TypeScriptConfig } from "./settings";
import { identifier, other, ref, typeAlias, withComment, type Code, type Property } from "./syntax";

/** Collects the declarations of one chunk, and what they need from the rest of the client. */
export class Writer {
  readonly needs: Needs = { shared: [], validatedResources: [], aliases: [], unknowns: [] };
  readonly #declarations: ChunkDeclaration[] = [];
  readonly names: ClientNames;
  readonly settings: TypeScriptConfig;
  readonly #marker = new Marker();

  constructor(readonly project: Project) {
    this.names = clientNames(project, "typescript");
    this.settings = settingsOf(project);
  }

  /** A reference to a type of the types file. */
  shared(name: string, ...args: Code[]): Code {
    this.needs.shared.push(name);
    return ref(name, ...args);
  }

  nameOf(resource: Resource, suffix: string): string {
    return identifier(this.names.resourceType(resource) + suffix, true);
  }

  nameOfRpc({ name }: Exposure, suffix: string, prefix = ""): string {
    return identifier(prefix + this.names.typePrefix(name) + suffix, true);
  }

  typeOf(resource: Resource, suffix: string): Code {
    return this.shared(this.nameOf(resource, suffix));
  }

  /** Sorts by name for versions that list members alphabetically. Older versions keep the declared order. */
  ordered<T>(items: T[], nameOf: (item: T) => string): T[] {
    return this.project.supports("manifestTypes")
      ? items.toSorted((a, b) => compareText(nameOf(a), nameOf(b)))
      : items;
  }

  fieldsOf(resource: Resource): Field[] {
    return this.ordered(clientFields(resource), ({ name }) => name);
  }

  unknown(reason: string, at: Span): Code {
    this.needs.unknowns.push(at);
    return other(`unknown /* ${commentText(reason).replaceAll("\n", " ")} */`);
  }

  /** A property under one of the protocol's own keys, which follow the formatter too. */
  keyed(key: string, type: Code, optional = false): Property {
    return { key: this.names.format(key), type, optional };
  }

  /** A property that the source map leads back to `origin`. */
  property(origin: Declared | undefined, key: string, type: Code, optional = false): Property {
    return { key, type, optional, wrap: origin && ((doc) => this.#marker.mark(origin, doc)) };
  }

  documented(origin: Declared, key: string, type: Code, optional = false): Property {
    return {
      comment: docComment(origin.description),
      ...this.property(origin, key, type, optional),
    };
  }

  declare(
    name: string,
    exported: ChunkDeclaration["exported"],
    origin: Origin,
    doc: Doc,
    comment?: string[],
  ): void {
    const marked = this.#marker.mark(origin, [exported ? "export " : "", doc]);
    this.#declarations.push({
      name,
      exported,
      ...this.#marker.print(withComment(comment, marked)),
    });
  }

  declareType(name: string, type: Code, origin: Origin, comment?: string[]): void {
    this.declare(name, "type", origin, typeAlias(name, type), comment);
  }

  finish(): Chunk {
    const declarations = this.#declarations;
    // Some types are built only to be inspected, so only the names that reached the text are
    // imported.
    const words = new Set(declarations.flatMap(({ text }) => text.split(/[^\p{ID_Continue}$]+/u)));
    const shared = unique(this.needs.shared).filter((name) => words.has(name));
    return { declarations, needs: { ...this.needs, shared } };
  }

  print(doc: Doc, width?: number): string {
    return this.#marker.print(doc, width).text;
  }
}

export function write(project: Project, run: (w: Writer) => void): Chunk {
  const writer = new Writer(project);
  run(writer);
  return writer.finish();
}
