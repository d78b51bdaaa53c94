import { Language, Parser, type Node as SitterNode } from "web-tree-sitter";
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

/** Never fails: what cannot be read comes back as `problem`, beside whatever could be. */
export type Parse = (file: string, text: string) => Parsed;

/** A tree takes up to a hundred times the size of its text, and WebAssembly never gives memory back. */
const MAX_STEPS = 2_000_000;
const STEPS_A_REPORT = 100;

export async function createParser(wasm: {
  runtime: Uint8Array;
  grammar: Uint8Array;
}): Promise<Parse> {
  await Parser.init({ wasmBinary: wasm.runtime });
  const parser = new Parser().setLanguage(await Language.load(wasm.grammar));

  return (file, text) => {
    let steps = 0;
    const progressCallback = () => (steps += STEPS_A_REPORT) > MAX_STEPS;
    const tree = parser.parse(text, null, { progressCallback });
    if (!tree) {
      parser.reset();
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
  };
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
