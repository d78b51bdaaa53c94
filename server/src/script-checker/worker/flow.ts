import { ts } from "ts-morph";
import { Links } from "./links";
import { LiteralFinder, type LiteralEntry, type ScriptLiteral } from "./literals";
import type { ScriptProgram } from "./program";
import { TypeQueries } from "./types";

/** A word in the user's code, and the declarations that it stands for. */
export interface Word {
  node: ts.Node;
  start: number;
  name: string;
  declarations: Set<ts.Node>;
  isSortKey?: boolean;
  doubt?: string;
}

const MAX_DEPTH = 12;
const MAX_TYPE_DEPTH = 6;

/** The names in a string: one, or those of a sort such as `-dueOn,assignee.name`. */
export function wordsIn(node: ts.Node): { name: string; start: number }[] {
  const start = node.getStart();
  if (ts.isIdentifier(node)) return [{ name: node.text, start }];
  const text = node
    .getText()
    .slice(1)
    .replace(/(\$\{|["'`])$/, "");
  return [...text.matchAll(/(?<=(?:^|[,.])\s*[+-]{0,2})[^\s,.+-][^\s,.]*(?=\s*(?:$|[,.]))/g)].map(
    (match) => ({ name: match[0], start: start + 1 + match.index }),
  );
}

/** Follows values into the places that expect them, and notes which names have to agree. */
export class Flow {
  readonly words = new Map<string, Word>();
  readonly types: TypeQueries;
  readonly links: Links;
  readonly literals: LiteralFinder;
  readonly #related = new Map<ts.Type, Set<ts.Type>>();
  readonly #guessed = new Set<ts.Type>();
  #schemas: ts.Type[] | undefined;

  constructor(
    readonly snapshot: ScriptProgram,
    readonly names: Set<string>,
  ) {
    this.types = new TypeQueries(snapshot.program.getTypeChecker());
    this.links = new Links(this.isClient, this.isOwn);
    this.literals = new LiteralFinder(this.types, this.isOwn);
  }

  readonly isClient = (node: ts.Node) =>
    this.snapshot.clientFiles.has(node.getSourceFile().fileName);

  readonly isOwn = (node: ts.Node) =>
    node.end > (this.snapshot.ownFiles.get(node.getSourceFile().fileName) ?? Infinity);

  note(node: ts.Node, declarations: readonly ts.Node[], details: Partial<Word> = {}): void {
    const [first] = details.name ? [] : wordsIn(node);
    const word = { node, name: "", start: 0, ...first, ...details };
    if (!this.names.has(word.name)) return;
    const key = `${node.getSourceFile().fileName}:${word.start}`;
    const known = this.words.get(key);
    // A doubtful match never replaces an earlier match.
    if (known && word.doubt) return;
    const earlier = known && !known.doubt ? known : undefined;
    this.words.set(key, {
      ...earlier,
      ...word,
      declarations: new Set([...(earlier?.declarations ?? []), ...declarations]),
    });
  }

  /** Follows a value or a type into a place that expects one of the types in `expected`. */
  into(node: ts.Node, expected: ts.Type[], depth = 0): void {
    const { types } = this;
    if (depth > MAX_DEPTH || types.objects(expected).length === 0) return;
    const schemas = types.namedSchemas(expected);
    if (schemas.length === 0) this.#relateValue(node, expected);
    for (const literal of this.literals.find(node)) {
      if (literal.kind === "list")
        for (const item of literal.items) this.into(item, types.items(expected), depth + 1);
      else if (schemas.length > 0) this.#named(literal, schemas, types.isSort(expected), depth);
      else if (literal.kind === "object") this.#fill(literal.entries, expected, depth);
    }
  }

  #fill(entries: LiteralEntry[], expected: ts.Type[], depth: number): void {
    for (const entry of entries) {
      this.#key(entry, expected);
      this.into(entry.value, this.types.property(expected, entry.key.text), depth + 1);
    }
  }

  #key({ key, declaration }: LiteralEntry, owners: ts.Type[]): void {
    if (!this.names.has(key.text)) return;
    this.note(key, [declaration]);
    this.links.link([declaration], this.types.declarations(owners, key.text));
  }

  /** Follows a value or a type that names fields of some schemas, as a selection or a sort does. */
  select(node: ts.Node, schemas: ts.Type[], isSortKey = false, depth = 0): void {
    if (depth > MAX_DEPTH) return;
    for (const literal of this.literals.find(node)) this.#named(literal, schemas, isSortKey, depth);
  }

  #named(literal: ScriptLiteral, schemas: ts.Type[], isSortKey: boolean, depth: number): void {
    const { types } = this;
    if (literal.kind === "list")
      for (const item of literal.items) this.select(item, schemas, isSortKey, depth + 1);
    if (literal.kind === "object")
      for (const entry of literal.entries) {
        this.#key(entry, schemas);
        this.#selectWithin(entry.value, types.property(schemas, entry.key.text), depth + 1);
      }
    if (literal.kind !== "text") return;
    const text = literal.node.getSourceFile().text;
    let owners = schemas;
    for (const word of wordsIn(literal.node)) {
      this.note(literal.node, types.declarations(owners, word.name), { ...word, isSortKey });
      const leadsOn = text[word.start + word.name.length] === ".";
      owners = leadsOn ? types.selectable(types.property(owners, word.name)) : schemas;
    }
  }

  /** Follows the value of a field in a selection: nested fields, or an object of options. */
  #selectWithin(node: ts.Node, field: ts.Type[], depth: number): void {
    const { types } = this;
    const schemas = types.selectable(field);
    for (const literal of this.literals.find(node)) {
      if (literal.kind !== "object") this.#named(literal, schemas, false, depth);
      else
        for (const { key, value } of literal.entries) {
          const option = key.text.toLowerCase();
          const schemaKey = option === "filter" ? "__filterInput" : `__${option}`;
          if (option === "fields" || option === "sort")
            this.select(value, schemas, option === "sort", depth + 1);
          else this.into(value, types.property(field, schemaKey), depth + 1);
        }
    }
  }

  #relateValue(node: ts.Node, expected: ts.Type[]): void {
    let inner = ts.isPropertyAssignment(node) ? node.initializer : node;
    while (ts.isParenthesizedExpression(inner) || ts.isAssertionExpression(inner))
      inner = inner.expression;
    const spreads = ts.isObjectLiteralExpression(inner)
      ? inner.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression)
      : [inner];
    for (const value of spreads) {
      const actual = this.types.checker.getTypeAtLocation(value);
      for (const type of expected) this.relate(actual, type);
    }
  }

  /** Links the properties of the same name in two types, because a value of `actual` is used as `expected`. */
  relate(actual: ts.Type, expected: ts.Type, depth = 0): void {
    const { types } = this;
    const seen = this.#related.get(actual) ?? new Set();
    if (actual === expected || depth > MAX_TYPE_DEPTH || seen.has(expected)) return;
    this.#related.set(actual, seen.add(expected));
    for (const target of types.objects([expected])) {
      if (types.isUntyped(actual)) this.#guess(target, 0);
      for (const source of types.objects([actual])) this.#relateObjects(source, target, depth + 1);
    }
  }

  #relateObjects(source: ts.Type, target: ts.Type, depth: number): void {
    const { types } = this;
    if (source === target) return;
    const [given, wanted] = [types.typeArguments(source), types.typeArguments(target)];
    given.forEach((argument, index) => {
      if (wanted[index]) this.relate(argument, wanted[index], depth);
    });
    for (const property of target.getProperties()) {
      const { name, declarations = [] } = property;
      const isOurs = declarations.some((node) => this.isOwn(node) || this.isClient(node));
      const counterpart = isOurs && !name.startsWith("__") && source.getProperty(name);
      if (!counterpart) continue;
      if (this.names.has(name)) this.links.link(counterpart.declarations ?? [], declarations);
      const { checker } = types;
      this.relate(checker.getTypeOfSymbol(counterpart), checker.getTypeOfSymbol(property), depth);
    }
  }

  #resourceSchemas(): ts.Type[] {
    const { program, clientFiles } = this.snapshot;
    return (this.#schemas ??= [...clientFiles]
      .flatMap((file) => program.getSourceFile(file)?.statements.slice() ?? [])
      .filter(ts.isTypeAliasDeclaration)
      .filter(({ name }) => name.text.endsWith("ResourceSchema"))
      .map((alias) => this.types.checker.getTypeAtLocation(alias)));
  }

  /** Guesses which resources a hand-written type mirrors, by shared property names, when it is given an `any`. */
  #guess(type: ts.Type, depth: number): void {
    const { types } = this;
    if (depth > MAX_TYPE_DEPTH || this.#guessed.size === this.#guessed.add(type).size) return;
    const own = type.getProperties().filter(({ declarations }) => declarations?.some(this.isOwn));
    const inner = [
      ...types.typeArguments(type),
      ...own.map((property) => types.checker.getTypeOfSymbol(property)),
    ];
    for (const part of types.objects(inner)) this.#guess(part, depth + 1);
    const scored = (own.length > 1 ? this.#resourceSchemas() : []).map((schema) => ({
      schema,
      shared: own.filter(({ name }) => schema.getProperty(name)),
    }));
    const best = Math.max(2, own.length / 2, ...scored.map(({ shared }) => shared.length));
    for (const { schema, shared } of scored.filter((one) => one.shared.length >= best))
      for (const { name, declarations = [] } of shared)
        for (const node of declarations) this.links.guess(node, types.declarations([schema], name));
  }
}
