import { Language, Parser, type Node as SitterNode, type Tree } from "web-tree-sitter";
import { Converter, NestedTooDeeply } from "./convert";
import type { Span } from "./span";
import type { Node } from "./syntax";
import { TreeNode } from "./tree-node";

export interface SyntaxProblem {
  /** `unfinished` parses, but one statement has swallowed the next. */
  kind: "error" | "unfinished" | "refused";
  message: string;
  at: Span;
}

export interface Parsed {
  body: Node[];
  problem: SyntaxProblem | undefined;
}

/** A leaf of the grammar, or a whole string or sigil. Punctuation and `do` have their own text as `type`. */
export interface Token {
  type: string;
  start: number;
  end: number;
}

/** Never throws on bad text. It returns the nodes that could be read, and the first syntax error as `problem`. */
export type ParseText = (file: string, text: string) => Parsed;

export interface Parse extends ParseText {
  /** Unlike the shape of a tree, tokens are still right in a text that stops half way. */
  tokens(text: string): Token[];
}

/** A tree takes up to a hundred times the size of its text, and WebAssembly never gives memory back. */
const MAX_STEPS = 2_000_000;
const STEPS_A_REPORT = 100;

export async function createParser(wasm: {
  runtime: Uint8Array;
  grammar: Uint8Array;
}): Promise<Parse> {
  await Parser.init({ wasmBinary: wasm.runtime });
  const parser = new Parser().setLanguage(await Language.load(wasm.grammar));

  function treeOf(text: string): Tree | null {
    let steps = 0;
    const progressCallback = () => (steps += STEPS_A_REPORT) > MAX_STEPS;
    const tree = parser.parse(text, null, { progressCallback });
    if (!tree) parser.reset();
    return tree;
  }

  function tokens(text: string): Token[] {
    const tree = treeOf(text);
    try {
      return tree ? tokensOf(tree) : [];
    } finally {
      tree?.delete();
    }
  }

  function parse(file: string, text: string): Parsed {
    const tree = treeOf(text);
    if (!tree) {
      const message = `This file takes more than ${MAX_STEPS.toLocaleString("en")} steps to parse, so Ash Lens does not read it.`;
      return { body: [], problem: { kind: "refused", message, at: { file, start: 0, end: 1 } } };
    }
    try {
      const converter = new Converter(file, text);
      const body = converter.statements(new TreeNode(tree.rootNode));
      if (tree.rootNode.hasError) return { body, problem: firstError(tree.rootNode, file, text) };
      return { body, problem: problemPastTheGrammar(converter) };
    } catch (error) {
      if (!(error instanceof NestedTooDeeply)) throw error;
      return { body: [], problem: { kind: "refused", message: error.message, at: error.at } };
    } finally {
      tree.delete();
    }
  }

  return Object.assign(parse, { tokens });
}

const QUOTED = new Set(["string", "charlist", "sigil", "quoted_atom", "quoted_keyword"]);

function tokensOf(tree: Tree): Token[] {
  const tokens: Token[] = [];
  const cursor = tree.walk();
  for (let hasNext = true; hasNext;) {
    const type = cursor.nodeType;
    if (!QUOTED.has(type) && cursor.gotoFirstChild()) continue;
    const [start, end] = [cursor.startIndex, cursor.endIndex];
    // Error recovery makes up empty tokens, such as a missing `)`.
    if (start < end) tokens.push({ type, start, end });
    do hasNext = cursor.gotoNextSibling();
    while (!hasNext && cursor.gotoParent());
  }
  cursor.delete();
  return tokens;
}

function problemPastTheGrammar({ unfinished, strayEnd }: Converter): SyntaxProblem | undefined {
  if (strayEnd) return { kind: "error", message: "This `end` has no `do` to close.", at: strayEnd };
  const message = "This line is unfinished: it takes the next statement for an argument.";
  return unfinished && { kind: "unfinished", message, at: unfinished };
}

function firstError(root: SitterNode, file: string, text: string): SyntaxProblem {
  let node = root;
  while (!node.isError && !node.isMissing) {
    const inner = node.children.find((child) => child.hasError);
    if (!inner) break;
    node = inner;
  }
  const start = node.startIndex;
  const restOfLine = /^[^\r\n]*/.exec(text.slice(start, node.endIndex))?.[0] ?? "";
  const message = node.isMissing
    ? `\`${node.type}\` is missing here.`
    : "This is not valid Elixir, or something that starts here is never closed.";
  return { kind: "error", message, at: { file, start, end: start + restOfLine.length } };
}
