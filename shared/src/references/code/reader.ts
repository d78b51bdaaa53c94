import { moduleName } from "../../elixir/aliases";
import { isOperator, type Node } from "../../elixir/syntax";
import type { Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Token } from "../sites/names";
import type { CodeScope } from "./code-scope";
import type { SiteCollector } from "./code-site";
import type { Observations } from "./observations";
import type { Surroundings } from "./surroundings";
import type { CodeValue } from "./value";

export type { CodeScope, Token };

/** The part of `CodeReader` that the other files of this folder use. */
export interface Reader {
  project: Project;
  surroundings: Surroundings;
  observations: Observations;
  /** Absent when the caller wants no sites. */
  sites?: SiteCollector | undefined;
  /** Reads an expression, and returns its value. */
  read(node: Node | undefined, scope: CodeScope): CodeValue | undefined;
  /** The value that a node had when it was last read, such as that of one option in a keyword list. */
  valueAt(node: Node): CodeValue | undefined;
  /** The node as a value of the DSL, with module attributes and helper functions worked out. */
  evaluate(node: Node, scope: CodeScope): Term;
  /** Reads a function with some arguments. */
  apply(
    node: Node | undefined,
    args: (CodeValue | undefined)[],
    scope: CodeScope,
  ): CodeValue | undefined;
}

/** An argument of a call, with its value. A function has no value until it is applied. */
export interface CallArgument {
  node: Node | undefined;
  value: CodeValue | undefined;
}

/** An atom or a string, as a name. */
export function tokenOf(node: Node | undefined): Token | undefined {
  if (node?.kind === "atom") return node;
  if (node?.kind !== "string" || node.at.end - node.at.start !== node.value.length + 2)
    return undefined;
  return { name: node.value, at: { ...node.at, start: node.at.start + 1, end: node.at.end - 1 } };
}

/** The items of a list, or else the node alone. */
export const itemsIn = (node: Node) => (node.kind === "list" ? node.items : [node]);

/** The module that a node names, under the aliases of a scope. */
export const moduleAt = (node: Node | undefined, { aliases, module }: CodeScope) =>
  moduleName(node, aliases, module.name);

/** Whether a node is an `fn` or a capture. `&1` is only a parameter of the capture around it. */
export const isFunction = (node: Node | undefined) =>
  node?.kind === "fn" || (isOperator(node, "&") && node.operands[0]?.kind !== "number");

/** The keyword lists that an argument may be, whether written in place, in a variable or in a helper. */
export function keywordListsIn(argument: CallArgument | undefined): Node[] {
  const value = argument?.value;
  return value?.kind === "literal" ? value.nodes.filter(({ kind }) => kind === "list") : [];
}

export const isKeywords = (argument: CallArgument | undefined) =>
  keywordListsIn(argument).length > 0;

/** The keys and values of a map or a keyword list, also in `%{record | key: value}`. */
export function pairsIn(node: Node | undefined): { key: Token; value: Node }[] {
  if (node?.kind === "operator" && node.name === "|") return pairsIn(node.operands[1]);
  const key = node?.kind === "pair" && tokenOf(node.key);
  if (key) return [{ key, value: node.value }];
  return node?.kind === "map" || node?.kind === "list"
    ? node.items.filter(({ kind }) => kind !== "map").flatMap(pairsIn)
    : [];
}
