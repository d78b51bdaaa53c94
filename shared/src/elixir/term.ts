import type { Aliases } from "./aliases";
import { atomSource, keySource, stringSource } from "./quoted-text";
import type { Span } from "./span";
import type { Atom, Clause, Literal, Node } from "./syntax";

export interface Unknown {
  kind: "unknown";
  reason: string;
  at: Span;
  /** Set when the unknown stands for the transformers of this Spark extension. */
  extension?: string;
}

/** A call, operator or field access that was left as written, such as `expr(a > 1)` and its parts. */
export interface Symbolic {
  kind: "call";
  name: string;
  receiver: Term | undefined;
  args: Term[];
  nameAt: Span;
  at: Span;
}

export interface FunctionClause {
  macro: boolean;
  params: Node[];
  guard: Node | undefined;
  /** Absent in a head that only declares default arguments. */
  body: Node[] | undefined;
  scope: Scope;
  /** The module's attributes where the function is defined, once the walk has reached it. */
  attributes: Attributes | undefined;
  at: Span;
}

export type Attributes = ReadonlyMap<string, Term>;

/** The attributes and functions that a module's body has defined so far. */
export interface ModuleState {
  name: string;
  attributes: Attributes;
  functions: Map<string, FunctionClause[]>;
}

/** The lexical context of a piece of code. Never changed in place. */
export interface Scope {
  module: ModuleState;
  aliases: Aliases;
  imports: readonly string[];
  variables: ReadonlyMap<string, Term>;
  /** Inside a function: the attributes as they were where it was defined. */
  attributes?: Attributes | undefined;
  /** Inside a macro: the scope of its caller. */
  caller?: Scope | undefined;
  /** Inside quoted code: where `unquote` evaluates. */
  unquoting?: Scope | undefined;
}

export interface Closure {
  kind: "function";
  clauses: Clause[];
  scope: Scope;
  at: Span;
}

export interface Quoted {
  kind: "quoted";
  body: Node[];
  scope: Scope;
  at: Span;
}

/** An Elixir value, with the place where it was written. */
export type Term =
  | Literal
  | Unknown
  | Symbolic
  | Closure
  | Quoted
  | { kind: "module"; name: string; at: Span }
  | { kind: "variable"; name: string; at: Span }
  | { kind: "list"; items: Term[]; at: Span }
  | { kind: "tuple"; items: Term[]; at: Span }
  /** Each item is a tuple of key and value. */
  | { kind: "map"; struct: string | undefined; items: Term[]; at: Span };

export const atom = (name: string, at: Span): Atom => ({ kind: "atom", name, at });
export const boolean = (value: boolean, at: Span): Atom => atom(String(value), at);
export const nil = (at: Span): Atom => atom("nil", at);
export const string = (value: string, at: Span): Term => ({ kind: "string", value, at });
export const moduleTerm = (name: string, at: Span): Term => ({ kind: "module", name, at });
export const list = (items: Term[], at: Span): Term => ({ kind: "list", items, at });
export const tuple = (items: Term[], at: Span): Term => ({ kind: "tuple", items, at });
export const pair = (key: Term, value: Term): Term => tuple([key, value], key.at);
export const unknown = (reason: string, at: Span): Unknown => ({ kind: "unknown", reason, at });

export function call(name: string, args: Term[], at: Span): Symbolic {
  return { kind: "call", name, nameAt: at, receiver: undefined, args, at };
}

export function keywordList(entries: Record<string, Term | undefined>, at: Span): Term {
  const items = Object.entries(entries).flatMap(([key, value]) =>
    value ? [pair(atom(key, at), value)] : [],
  );
  return list(items, at);
}

/** Whether the outermost value is known. Its items may still be unknown. */
export function isKnown(term: Term): boolean {
  return term.kind !== "unknown" && term.kind !== "call" && term.kind !== "variable";
}

export function isFullyKnown(term: Term): boolean {
  return isKnown(term) && (!("items" in term) || term.items.every(isFullyKnown));
}

export function isNil(term: Term | undefined): boolean {
  return term === undefined || (term.kind === "atom" && term.name === "nil");
}

export function isTruthy(term: Term): boolean | undefined {
  if (!isKnown(term)) return undefined;
  return !(term.kind === "atom" && (term.name === "nil" || term.name === "false"));
}

/** Says why a term that was wanted as a value is not one. */
export function asUnknown(term: Term): Unknown {
  if (term.kind === "unknown") return term;
  if (isKnown(term)) return unknown(`\`${showTerm(term)}\` is not what is expected here`, term.at);
  const name =
    term.kind === "call"
      ? `${term.receiver ? `${showTerm(term.receiver)}.` : ""}${term.name}/${term.args.length}`
      : showTerm(term);
  return unknown(`\`${name}\` cannot be evaluated without running the code`, term.at);
}

export function booleanOf(term: Term | undefined): boolean | undefined {
  return term && !isNil(term) ? isTruthy(term) : undefined;
}

export function atomOf(term: Term | undefined): Atom | undefined {
  return term?.kind === "atom" && term.name !== "nil" ? term : undefined;
}

export function stringOf(term: Term | undefined): string | undefined {
  return term?.kind === "string" ? term.value : undefined;
}

export function numberOf(term: Term | undefined): number | undefined {
  return term?.kind === "number" ? term.value : undefined;
}

export function moduleOf(term: Term | undefined): string | undefined {
  return term?.kind === "module" ? term.name : undefined;
}

/** The text of an atom, string or number, as `to_string/1` gives it. */
export function textOf(term: Term | undefined): string | undefined {
  if (term?.kind === "number") return String(term.value);
  return term?.kind === "atom" ? (atomOf(term)?.name ?? "") : stringOf(term);
}

/** Like `List.wrap/1`. An unknown list becomes one unknown item. */
export function itemsOf(term: Term | undefined): Term[] {
  if (!term || isNil(term)) return [];
  return term.kind === "list" ? term.items : [term];
}

export function atomsOf(term: Term | undefined): Atom[] {
  return itemsOf(term).filter((item) => item.kind === "atom");
}

export interface KeywordEntry {
  key: Atom;
  value: Term;
}

export function entryOf(term: Term): KeywordEntry | undefined {
  if (term.kind !== "tuple" || term.items.length !== 2) return undefined;
  const [key, value] = term.items;
  return key?.kind === "atom" && value ? { key, value } : undefined;
}

/** The atom-keyed entries of a keyword list or map. */
export function entriesOf(term: Term | undefined): KeywordEntry[] {
  if (term?.kind !== "list" && term?.kind !== "map") return [];
  return term.items.map(entryOf).filter((entry) => entry !== undefined);
}

/** The first part of a list or map that could be any number of entries. */
export function gapIn(term: Term | undefined): Term | undefined {
  if (!term || !isKnown(term)) return term;
  if (term.kind !== "list" && term.kind !== "map") return undefined;
  for (const item of term.items) {
    const key = item.kind === "tuple" ? item.items[0] : item;
    if (key && !isKnown(key)) return key;
  }
  return undefined;
}

/** A keyword's value. If the key is absent but could hide in an unknown part of the list, returns that unknown. */
export function keyword(term: Term | undefined, name: string): Term | undefined {
  if (term?.kind === "list" || term?.kind === "map")
    for (const item of term.items) {
      const entry = entryOf(item);
      if (entry?.key.name === name) return entry.value;
    }
  const gap = gapIn(term);
  return gap && asUnknown(gap);
}

/** Like `Keyword.merge/2`. */
export function mergeKeywords(
  base: Term | undefined,
  override: Term | undefined,
): Term | undefined {
  if (!base || !override) return override ?? base;
  const replaced = new Set(entriesOf(override).map(({ key }) => key.name));
  const kept = itemsOf(base).filter((item) => !replaced.has(entryOf(item)?.key.name ?? ""));
  return list([...kept, ...itemsOf(override)], override.at);
}

export function sameValue(a: Term, b: Term): boolean {
  return a.kind === b.kind && showTerm(a) === showTerm(b);
}

/** A term as Elixir source on one line, with `…` for what is unknown. */
export function showTerm(term: Term): string {
  switch (term.kind) {
    case "atom":
      return atomSource(term.name);
    case "string":
      return stringSource(term.value);
    case "number":
      return String(term.value);
    case "module":
    case "variable":
      return term.name;
    case "list":
      return `[${showItems(term.items)}]`;
    case "tuple":
      return `{${term.items.map(showTerm).join(", ")}}`;
    case "map":
      return `%${term.struct ?? ""}{${showItems(term.items, " => ")}}`;
    case "call":
      return showCall(term);
    default:
      return "…";
  }
}

function showItems(items: Term[], arrow?: string): string {
  const firstKeyword = items.findLastIndex((item) => !entryOf(item)) + 1;
  const shown = items.map((item, index) => {
    const entry = index >= firstKeyword ? entryOf(item) : undefined;
    if (entry) return `${keySource(entry.key.name)} ${showTerm(entry.value)}`;
    return arrow && item.kind === "tuple" ? item.items.map(showTerm).join(arrow) : showTerm(item);
  });
  return shown.join(", ");
}

function showCall({ name, receiver, args }: Symbolic): string {
  const shown = args.map(showTerm);
  if (name.startsWith("sigil_"))
    return `~${name.slice("sigil_".length)}[${stringOf(args[0]) ?? "…"}]`;
  if (receiver) return `${showTerm(receiver)}.${name}${args.length ? `(${shown.join(", ")})` : ""}`;
  if (/^\w/.test(name) && !["and", "or", "in", "not in"].includes(name))
    return `${name}(${shown.join(", ")})`;
  return args.length === 2 ? `(${shown.join(` ${name} `)})` : name + shown.join(", ");
}
