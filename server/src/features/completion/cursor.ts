/**
 * Works out from the text alone where in the DSL a cursor is. The parser cannot say, since the line
 * that is being typed is seldom valid.
 */

/** A statement, or a bracket inside one, that is still open at the cursor. */
export interface Frame {
  /** The statement's name, or the opening bracket. */
  opener: string;
  /** The atoms and module names that it holds so far, outside brackets and keywords. */
  values: string[];
  keys: string[];
  /** The keyword whose value is being written. */
  key: string | undefined;
  commas: number;
}

export interface Cursor {
  /** The statements whose blocks hold the cursor, outermost first. */
  blocks: Frame[];
  /** The statement at the cursor, then each bracket that is open in it. */
  frames: Frame[];
  /** What would close the brackets that are open at the cursor. */
  closers: string;
  /** Where the name that is being typed starts, with its colon. */
  start: number;
}

/** A file as it is being typed in. */
export interface Typing {
  file: string;
  text: string;
  /** The cursor's offset in `text`, and in the text that the model last read. */
  typed: number;
  offset: number;
  cursor: Cursor;
}

const TOKEN =
  /(#.*|"""[^]*?"""|"(?:\\[^]|[^"\\])*"|'(?:\\.|[^'\\\n])*'|~[a-zA-Z](?:\/[^/]*\/|\([^)]*\)|\[[^\]]*\]|\{[^}]*\}))|([\p{L}_][\p{L}\p{N}_]*[?!]?):(?=\s)|(:?[\p{L}_][\p{L}\p{N}_.]*[?!]?)|[^\s]|\n/gu;

const CLOSERS: Partial<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const frame = (opener: string): Frame => ({
  opener,
  values: [],
  keys: [],
  key: undefined,
  commas: 0,
});

/** Nothing inside a comment or a string. */
export function cursorAt(text: string, offset: number): Cursor | undefined {
  const start =
    offset -
    (/:?[\p{L}\p{N}_?!]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0].length ?? 0);
  const outer: Frame[][] = [];
  let frames: Frame[] = [];
  let continues = false;
  for (const { 0: token, 1: inert, 2: key, 3: word, index } of text
    .slice(0, start)
    .matchAll(TOKEN)) {
    const top = frames.at(-1);
    if (token === '"' || (token.startsWith("#") && index + token.length === start))
      return undefined;
    if (token.startsWith("#")) continue;
    if (token === "\n") {
      if (frames.length === 1 && !continues) frames = [];
      continue;
    }
    continues = token === "," || key !== undefined;
    if (token === "do" || token === "fn") [outer[outer.length], frames] = [frames, []];
    else if (token === "end") frames = outer.pop() ?? [];
    else if (!top) frames = [frame(token)];
    else if (key) top.keys.push((top.key = key));
    else if (word && !top.key) top.values.push(word.replace(/^:/, ""));
    else if (token === ",") Object.assign(top, { key: undefined, commas: top.commas + 1 });
    else if (!inert && "([{".includes(token)) frames.push(frame(token));
    else if (!inert && ")]}".includes(token) && frames.length > 1) frames.pop();
  }
  const blocks = outer.flatMap((statement) => withoutParens(statement)[0] ?? []);
  const closers = frames
    .slice(1)
    .map(({ opener }) => CLOSERS[opener] ?? "")
    .reverse()
    .join("");
  return { blocks, frames: withoutParens(frames), closers, start };
}

/** `rpc_action(:a, :b)` reads as `rpc_action :a, :b` does. */
function withoutParens([statement, first, ...rest]: Frame[]): Frame[] {
  if (!statement) return [];
  const isCall = first?.opener === "(" && statement.values.length + statement.keys.length === 0;
  return isCall
    ? [{ ...first, opener: statement.opener }, ...rest]
    : [statement, ...(first ? [first] : []), ...rest];
}
