import type { Token } from "../../../../shared/src/elixir/parser";
import { blockStep } from "./cursor";

interface OpenBlock {
  /** The indentation of the line that has its `do` or `fn`. */
  indent: number;
  /** Whether the first line of its body is indented. Unset until that line is read. */
  isIndented?: boolean;
}

/** These keywords are indented like the first line of their block. */
const PART_OF_BLOCK = /^(end|else|rescue|catch|after)$/;

/**
 * The offsets at which a text lacks an `end`, in order. Each is the start of the first line that is
 * indented too little for the block, or else the end of the text.
 */
export function missingEnds(text: string, tokens: Token[], cursor: number): number[] {
  const code = tokens.filter(({ type }) => type !== "comment");
  const lacking = code.reduce((depth, token) => depth + blockStep(text, token), 0);
  const offsets: number[] = [];
  const open: OpenBlock[] = [];
  let indent = 0;
  for (const [index, token] of code.entries()) {
    if (offsets.length >= lacking) break;
    const lineStart = text.lastIndexOf("\n", token.start) + 1;
    const leadsLine = (code[index - 1]?.end ?? 0) <= lineStart;
    // A cursor in the first column has just come from the line above, and is not indented yet.
    if (leadsLine && !(token.start === cursor && cursor === lineStart)) {
      indent = token.start - lineStart;
      const word = text.slice(token.start, token.end);
      const reach = indent + Number(PART_OF_BLOCK.test(word));
      // Only a `defmodule` closes the outermost block, however little other lines are indented.
      const keptOpen = word === "defmodule" ? 0 : 1;
      const innermost = open.at(-1);
      if (innermost) innermost.isIndented ??= indent > innermost.indent;
      while (offsets.length < lacking && open.length > keptOpen && isLeftAt(open.at(-1), reach)) {
        open.pop();
        offsets.push(lineStart);
      }
    }
    const step = blockStep(text, token);
    if (step > 0) open.push({ indent });
    if (step < 0) open.pop();
  }
  while (offsets.length < lacking) offsets.push(text.length);
  return offsets;
}

function isLeftAt(block: OpenBlock | undefined, indent: number): boolean {
  return block?.isIndented === true && indent <= block.indent;
}

/** The text with an `end` on a line of its own at each offset. */
export function withEnds(text: string, offsets: number[]): string {
  return [0, ...offsets].map((from, index) => text.slice(from, offsets[index])).join("\nend\n");
}
