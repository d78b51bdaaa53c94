/**
 * Finds the blocks, statement and brackets that are open at the cursor. It reads the parser's tokens, because
 * text that is being typed seldom has a valid tree.
 */

import type { Token } from "../../../../shared/src/elixir/parser";

/** A statement, or a bracket inside one, that is still open at the cursor. */
export interface Frame {
  /** The statement's first word, or the opening bracket. */
  opener: string;
  /** The atoms, variables and module names that it holds so far, outside brackets and keywords. */
  values: string[];
  keys: string[];
  /** The keyword whose value is being written. */
  key: string | undefined;
  commas: number;
}

export interface Cursor {
  /** The statements whose blocks hold the cursor, outermost first. */
  blocks: Frame[];
  /** The statement at the cursor, then each bracket that is open in it. Empty where a statement starts. */
  frames: Frame[];
  /** The text that closes the statement's open brackets, such as `])`. */
  bracketClosers: string;
  /** The text that closes every open bracket and block, so that the file could end at the cursor. */
  allClosers: string;
}

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["<<", ">>"],
]);
const CLOSING = new Set(CLOSERS.values());
const VALUES = new Set(["atom", "alias", "identifier"]);

/** A line break beside one of these tokens does not end the statement. */
const JOINS_LINES = /^(,|\.|=|=>|[=!]==?|[<>]=?|\|>?|\|\||&&|<>|\+\+|--|<-|and|or|in|when)$/;

const frame = (opener: string): Frame => ({
  opener,
  values: [],
  keys: [],
  key: undefined,
  commas: 0,
});

/** How a token changes the depth of blocks. The grammar takes an unexpected `end` for a variable. */
export function blockStep(text: string, { type, start, end }: Token): -1 | 0 | 1 {
  if (type === "do" || type === "fn") return 1;
  return text.slice(start, end) === "end" && text[start - 1] !== "." ? -1 : 0;
}

/** The context of the last of `tokens`, which stands for the word at the cursor. */
export function cursorAt(text: string, tokens: Token[]): Cursor {
  const code = tokens.filter(({ type }) => type !== "comment");
  const outer: Frame[][] = [];
  let frames: Frame[] = [];
  for (const [index, token] of code.entries()) {
    if (frames.length === 1 && startsStatement(text, code[index - 1], token)) frames = [];
    if (index === code.length - 1) break;
    const step = blockStep(text, token);
    if (step === 0) addToStatement(frames, token.type, text.slice(token.start, token.end));
    else if (step < 0) frames = outer.pop() ?? [];
    else {
      outer.push(frames);
      frames = [];
    }
  }
  return {
    blocks: outer.flatMap((statement) => withoutParens(statement)[0] ?? []),
    frames: withoutParens(frames),
    bracketClosers: closersOf(frames),
    allClosers: [...outer, frames].map(closersOf).reverse().join("\nend"),
  };
}

function startsStatement(text: string, previous: Token | undefined, token: Token): boolean {
  if (!previous || previous.type.endsWith("keyword")) return false;
  if (JOINS_LINES.test(previous.type) || JOINS_LINES.test(token.type)) return false;
  return previous.type === ";" || text.slice(previous.end, token.start).includes("\n");
}

function addToStatement(frames: Frame[], type: string, source: string): void {
  const top = frames.at(-1);
  if (CLOSERS.has(type)) frames.push(...(top ? [] : [frame("")]), frame(type));
  else if (!top) frames.push(frame(source));
  else if (CLOSING.has(type) && frames.length > 1) frames.pop();
  else if (type.endsWith("keyword")) top.keys.push((top.key = source.replace(/:\s*$/, "")));
  else if (VALUES.has(type) && !top.key) top.values.push(source.replace(/^:/, ""));
  else if (type === ",") Object.assign(top, { key: undefined, commas: top.commas + 1 });
}

function closersOf(frames: Frame[]): string {
  return frames
    .map(({ opener }) => CLOSERS.get(opener) ?? "")
    .reverse()
    .join("");
}

/** Makes `rpc_action(:a, :b)` read as `rpc_action :a, :b` does. */
function withoutParens([statement, first, ...rest]: Frame[]): Frame[] {
  if (!statement) return [];
  const isCall = first?.opener === "(" && statement.values.length + statement.keys.length === 0;
  return isCall
    ? [{ ...first, opener: statement.opener }, ...rest]
    : [statement, ...(first ? [first] : []), ...rest];
}
