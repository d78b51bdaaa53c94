import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { compareText, unique } from "../../collections";
import { type Span } from "../../elixir/span";
import { clientFields } from "../../introspection/fields";
import { type Declared, type Exposure, type Field, type Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { commentText, docComment, type Origin, type Snippet } from "../generator";
import type { Chunk, Declaration, Member, Needs } from "./chunk";
import { Marker } from "./print";
import { settingsOf, type Settings } from "./settings";
import { filled } from "./shells";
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

const noNeeds = (): Needs => ({ shared: [], zodSchemas: [], aliases: [], unknowns: [] });
const NO_NEEDS = noNeeds();

/** Collects one chunk, or some members. */
export class Writer {
  /** Those of what has been written since the last member. */
  needs = noNeeds();
  readonly #chunk: Chunk = { declarations: [], needs: [] };
  readonly names: ClientNames;
  readonly settings: Settings;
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
    this.needs.unknowns.push(at);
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
    const { text, marks } = this.#printed(exported, origin, doc, comment);
    this.#chunk.declarations.push({ name, exported, text, marks });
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

  /** Prints a member for a `Shell` of the given depth. */
  member(depth: number, property: Property, separator: ";" | "," = ";"): Member {
    let doc: Doc = [hardline, memberLines(property), separator];
    for (let level = 0; level < depth; level++) doc = indent(doc);
    const printed = this.#marker.print(doc);
    return { text: printed.text, marks: printed.marks, needs: this.#takeNeeds([printed]) };
  }

  #takeNeeds(written: Snippet[]): Needs {
    const { shared, zodSchemas, aliases, unknowns } = this.needs;
    if (shared.length + zodSchemas.length + aliases.length + unknowns.length === 0) return NO_NEEDS;
    this.needs = noNeeds();
    // Some types are written only to be looked at, and must not be imported for that.
    const isUsed = (name: string) => written.some(({ text }) => isWordIn(text, name));
    return {
      shared: unique(shared).filter(isUsed),
      zodSchemas: unique(zodSchemas),
      aliases: unique(aliases),
      unknowns,
    };
  }

  /** An object type with members that are printed already, after some that have no marks. */
  declareObject(
    name: string,
    first: Property[],
    members: Member[],
    origin: Origin,
    comment?: string[],
  ): void {
    const doc = typeAlias(name, [], objectType(first, true));
    const { text, marks } = this.#printed("type", origin, doc, comment);
    const close = text.lastIndexOf("\n");
    const shell = {
      name,
      exported: "type" as const,
      before: text.slice(0, close),
      after: text.slice(close),
    };
    const { declarations, needs } = filled(shell, members, origin, marks[0]?.start);
    this.#chunk.declarations.push(...declarations);
    this.#chunk.needs.push(...needs);
  }

  finish(): Chunk {
    this.#chunk.needs.push(this.#takeNeeds(this.#chunk.declarations));
    return this.#chunk;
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
  return writer.finish();
}
