import type { Aliases } from "../../elixir/aliases";
import type { Span } from "../../elixir/span";
import type { Node } from "../../elixir/syntax";
import type { ModuleState } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Named } from "../symbols";
import type { Owned, Value } from "./value";

/** What is in reach at some point of a function. */
export interface Scope {
  module: ModuleState;
  aliases: Aliases;
  imports: string[];
  /** A block changes these as it goes, so each clause takes a copy. */
  variables: Map<string, Value | undefined>;
  /** The resources that the module or the DSL around this code is for. */
  home: Owned | undefined;
}

export interface Token {
  name: string;
  at: Span;
}

/** What the parts of the reading of Elixir code share. */
export interface Reader {
  project: Project;
  /** Reads an expression, and returns what it gives. */
  read(node: Node | undefined, scope: Scope): Value | undefined;
  /** Reads a function with some arguments. */
  apply(node: Node | undefined, args: (Value | undefined)[], scope: Scope): Value | undefined;
  /** A name stands for these, which may be none. With `undefined`, it is a name of who knows what. */
  note(token: Token, symbols: Named[] | undefined, doubt?: string): void;
  /** A name is whatever some others turn out to be: it reads the key of a map that has them. */
  sameAs(token: Token, others: Token[]): void;
}

/** An argument of a call, and what it gives. A function has no value until it is applied. */
export interface Argument {
  node: Node | undefined;
  value: Value | undefined;
}

/** An atom or a string, as a name. */
export function tokenOf(node: Node | undefined): Token | undefined {
  if (node?.kind === "atom") return node;
  if (node?.kind !== "string" || node.at.end - node.at.start !== node.value.length + 2)
    return undefined;
  return { name: node.value, at: { ...node.at, start: node.at.start + 1, end: node.at.end - 1 } };
}

/** The keys and values of a map or a keyword list, also in `%{record | key: value}`. */
export function pairsIn(node: Node | undefined): { key: Token; value: Node }[] {
  if (node?.kind === "operator" && node.name === "|") return pairsIn(node.operands[1]);
  const key = node?.kind === "pair" && tokenOf(node.key);
  if (key) return [{ key, value: node.value }];
  return node?.kind === "map" || node?.kind === "list"
    ? node.items.filter(({ kind }) => kind !== "map").flatMap(pairsIn)
    : [];
}
