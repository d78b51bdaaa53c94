import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { compareText } from "../../collections";
import { type Span } from "../../elixir/span";
import { clientFields } from "../../introspection/fields";
import { type Declared, type Field, type Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { commentText, docComment, joinSnippets, type Origin, type Snippet } from "../generator";
import { Marker, WIDTH } from "./print";
import { settingsOf, type Settings } from "./settings";
import {
  identifier,
  memberLines,
  objectType,
  other,
  ref,
  typeAlias,
  withComment,
  type Code,
  type Property,
} from "./syntax";

const { hardline, indent } = builders;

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
  unknowns: Span[];
}

/** What a part that is printed by itself brings to the chunk that it goes into. */
export interface Needs {
  shared: string[];
  aliases: string[];
  unknowns: Span[];
}

/** Collects one chunk. */
export class Writer {
  readonly chunk: Chunk = {
    declarations: [],
    shared: new Set(),
    zodSchemas: new Set(),
    aliases: new Set(),
    unknowns: [],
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
    this.chunk.unknowns.push(at);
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
      comment: docComment(origin.description),
      ...this.property(origin, key, type, optional),
    };
  }

  declare(
    name: string,
    exported: Declaration["exported"],
    origin: Origin,
    doc: Doc,
    comment?: string[],
  ): void {
    this.chunk.declarations.push({
      name,
      exported,
      ...this.#printed(exported, origin, doc, comment),
    });
  }

  #printed(
    exported: Declaration["exported"],
    origin: Origin,
    doc: Doc,
    comment?: string[],
  ): Snippet {
    const marked = this.#marker.mark(origin, [exported ? "export " : "", doc]);
    return this.#marker.print(withComment(comment, marked));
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

  /** A member of the declared object type `owner`, with the line break before it. */
  member(owner: string, property: Property): Snippet {
    const doc = indent([hardline, memberLines(property), ";"]);
    // A long name sends the opening brace to the next line, and the members one level in.
    const opensBelow = `export type ${owner} = {`.length > WIDTH;
    return this.#marker.print(opensBelow ? indent(doc) : doc);
  }

  needs(): Needs {
    const { shared, aliases, unknowns } = this.chunk;
    return { shared: [...shared], aliases: [...aliases], unknowns };
  }

  include({ shared, aliases, unknowns }: Needs): void {
    for (const name of shared) this.chunk.shared.add(name);
    for (const module of aliases) this.chunk.aliases.add(module);
    this.chunk.unknowns.push(...unknowns);
  }

  /** An object type with members that are printed already, after some that have no marks. */
  declareObject(
    name: string,
    first: Property[],
    members: Snippet[],
    origin: Origin,
    comment?: string[],
  ): void {
    const doc = typeAlias(name, [], objectType(first, true));
    const shell = this.#printed("type", origin, doc, comment);
    const close = shell.text.lastIndexOf("\n");
    const { text, marks } = joinSnippets(
      [shell.text.slice(0, close), ...members, shell.text.slice(close)],
      "",
    );
    const around = shell.marks.map(({ start, origin }) => ({ start, end: text.length, origin }));
    this.chunk.declarations.push({ name, exported: "type", text, marks: around.concat(marks) });
  }

  print(doc: Doc, width?: number): string {
    return this.#marker.print(doc, width).text;
  }
}

const isWordIn = (text: string, word: string) => {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/[\p{ID_Continue}$]/u.test(text.charAt(at - 1) + text.charAt(at + word.length)))
      return true;
  return false;
};

export function write(project: Project, run: (w: Writer) => void): Chunk {
  const writer = new Writer(project);
  run(writer);
  const { declarations, shared } = writer.chunk;
  // Some types are written only to be looked at, and must not be imported for that.
  for (const name of shared)
    if (!declarations.some(({ text }) => isWordIn(text, name))) shared.delete(name);
  return writer.chunk;
}
