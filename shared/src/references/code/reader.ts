import { isOperator, type Node } from "../../elixir/syntax";
import type { Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Evidence } from "../doubt";
import type { Token } from "../sites/names";
import type { Named } from "../symbols";
import type { CodeScope } from "./code-scope";
import type { SiteCollector } from "./code-site";
import type { Surroundings } from "./surroundings";
import type { Value } from "./value";

export type { CodeScope, Token };

/** What the files of this folder may ask of the `CodeReader`. */
export interface Reader {
  project: Project;
  surroundings: Surroundings;
  /** Where sites go, if they are wanted. */
  sites?: SiteCollector | undefined;
  /** Reads an expression, and returns what it gives. */
  read(node: Node | undefined, scope: CodeScope): Value | undefined;
  /** What a node gave when it was last read, such as the value of one option in a keyword list. */
  valueAt(node: Node): Value | undefined;
  /** The node as a value of the DSL, with module attributes and helper functions worked out. */
  evaluate(node: Node, scope: CodeScope): Term;
  /** Reads a function with some arguments. */
  apply(node: Node | undefined, args: (Value | undefined)[], scope: CodeScope): Value | undefined;
  /** Records what a token names. An empty list proves that it names no symbol, and `undefined` is unknown. */
  note(token: Token, symbols: Named[] | undefined, doubt?: Evidence): void;
  /** Records that a policy reads the token from the actor, so that leaving it changes who is let in. */
  noteActorKey(token: Token): void;
  /** Records that `params.title` names whatever the key in `params = %{title: …}` turns out to name. */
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

/** `fn` or a capture. `&1` is not one itself: it is a parameter of the capture around it. */
export const isFunction = (node: Node | undefined) =>
  node?.kind === "fn" || (isOperator(node, "&") && node.operands[0]?.kind !== "number");

/** The keyword lists that an argument may be, whether written in place, in a variable or in a helper. */
export function keywordListsIn(argument: Argument | undefined): Node[] {
  const value = argument?.value;
  return value?.kind === "literal" ? value.nodes.filter(({ kind }) => kind === "list") : [];
}

export const isKeywords = (argument: Argument | undefined) => keywordListsIn(argument).length > 0;

/** The keys and values of a map or a keyword list, also in `%{record | key: value}`. */
export function pairsIn(node: Node | undefined): { key: Token; value: Node }[] {
  if (node?.kind === "operator" && node.name === "|") return pairsIn(node.operands[1]);
  const key = node?.kind === "pair" && tokenOf(node.key);
  if (key) return [{ key, value: node.value }];
  return node?.kind === "map" || node?.kind === "list"
    ? node.items.filter(({ kind }) => kind !== "map").flatMap(pairsIn)
    : [];
}
