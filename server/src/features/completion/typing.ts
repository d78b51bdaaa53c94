import type { Parse, Parsed, Token } from "../../../../shared/src/elixir/parser";
import type { Completion } from "../requests/completion";
import { cursorAt, type Cursor } from "./cursor";
import { missingEnds, withEnds } from "./missing-ends";

/** Placeholders that replace the word at the cursor. The model then says which names would fit there. */
export const HOLE = "ash_lens_hole";
export const MODULE_HOLE = "AshLensHole";

const LONGEST_WORD = 200;

/** The state of a file when a completion is requested. */
export interface Typing {
  file: string;
  cursor: Cursor;
  /** The word at the cursor, which a completion replaces: `:title`, or the whole of `App.Book`. */
  word: Pick<Completion, "start" | "end">;
  /** The part of that word before the cursor. */
  written: string;
  /** The text on each side of the word, with the `end`s that the file lacks. */
  before: string;
  after: string;
}

/** In the DSL, `App.` continues as a module name. In code, a function follows it, and a string may be a key. */
export type TypingMode = "dsl" | "code";

function wordAround(text: string, offset: number, language: TypingMode): Typing["word"] {
  const head = text.slice(Math.max(0, offset - LONGEST_WORD), offset);
  const tail = text.slice(offset, offset + LONGEST_WORD);
  const [quoted] = language === "code" ? (/(?<=[{[(,:>]\s*)"\w*$/.exec(head) ?? []) : [];
  if (quoted)
    return {
      start: offset - quoted.length,
      end: offset + tail.search(/(?<=^\w*")|(?<=^\w*)(?![\w"])/),
    };
  if (language === "code" && head.endsWith("."))
    return { start: offset, end: offset + tail.search(/(?![\w?!])/) };
  const module = /(?<![\w:.])[A-Z]\w*(\.([A-Z]\w*)?)*$/.exec(head);
  const [written = ""] = module ?? /:?[\p{L}\p{N}_?!]*$/u.exec(head) ?? [];
  const [rest = ""] = (module ? /^[\w.]*/ : /^[\p{L}\p{N}_?!]*/u).exec(tail) ?? [];
  return { start: offset - written.length, end: offset + rest.length };
}

/** The tokens of a text and then of a hole, unless the hole would be part of a comment or a literal. */
function tokensUpToHole(parse: Parse, text: string): Token[] | undefined {
  const tokens = parse.tokens(text + HOLE);
  const hole = { type: "identifier", start: text.length, end: text.length + HOLE.length };
  // The parser drops a hole that cannot stand there, as after `public?: true, `.
  const found = tokens.find(({ end }) => end > hole.start) ?? hole;
  const isCode = found.start === hole.start && [hole.type, "ERROR"].includes(found.type);
  return isCode ? [...tokens.filter(({ end }) => end <= hole.start), hole] : undefined;
}

/** Returns `undefined` inside a comment, a sigil, or a string of more than one word. */
export function typingAt(
  parse: Parse,
  file: string,
  text: string,
  offset: number,
  language: TypingMode,
): Typing | undefined {
  const word = wordAround(text, offset, language);
  const [above, below] = [text.slice(0, word.start), text.slice(word.end)];
  const tokensAbove = tokensUpToHole(parse, above);
  if (!tokensAbove) return undefined;

  // The two sides are read apart, so that an open bracket does not derail the parser below it.
  const tokensBelow = parse
    .tokens(HOLE + below)
    .filter(({ start }) => start >= HOLE.length)
    .map(({ type, start, end }) => ({ type, start: start + word.start, end: end + word.start }));
  const ends = missingEnds(above + HOLE + below, [...tokensAbove, ...tokensBelow], word.start);
  const endsAbove = ends.filter((at) => at <= word.start);
  const endsBelow = ends.slice(endsAbove.length).map((at) => at - word.start - HOLE.length);
  const before = withEnds(above, endsAbove);
  const tokens = before === above ? tokensAbove : tokensUpToHole(parse, before);
  return (
    tokens && {
      file,
      cursor: cursorAt(before + HOLE, tokens),
      word,
      written: text.slice(word.start, offset),
      before,
      after: withEnds(below, endsBelow),
    }
  );
}

/** The forms of the hole to try, such as an atom, a call or a key. Each gives another kind of site. */
function holesFor({ written, before, after, cursor }: Typing): string[] {
  if (written.startsWith('"')) return [`"${HOLE}" => nil`, `"${HOLE}"`];
  if (before.endsWith(".") && !after.startsWith(":")) return [HOLE];
  // The model recognises the `:array` of `{:array, :string}` only in a complete pair.
  const { opener, commas } = cursor.frames.at(-1) ?? {};
  const startsPair = opener === "{" && commas === 0 && !after.startsWith(",");
  const atoms = [`:${HOLE}`, ...(startsPair ? [`:${HOLE}, nil`] : [])];
  if (written.startsWith(":")) return atoms;
  if (/^[A-Z]/.test(written)) return [MODULE_HOLE];
  if (/^[:(.]/.test(after)) return [HOLE];
  return [HOLE, `${HOLE}()`, `${HOLE}: nil`, ...atoms, ...(written ? [] : [MODULE_HOLE])];
}

export interface Draft extends Parsed {
  text: string;
}

/**
 * Versions of the file that parse, one for each form of the hole, which starts at `before.length`.
 * They keep as much as they can of the text after the cursor, and at worst none.
 */
export function draftsOf(parse: Parse, typing: Typing): Draft[] {
  const { file, before, after, cursor } = typing;
  const closers = cursor.bracketClosers;
  const nextLines = after.replace(/^.*/, "");
  const endings = new Set([
    after,
    closers + after,
    closers + nextLines,
    // The outer brackets are closed on a later line.
    closers.slice(0, 1) + after,
    // The line is a new list item above others, or the head of a block whose body exists already.
    `,${after}`,
    `${closers} do${nextLines}`,
    cursor.allClosers,
  ]);
  for (const ending of endings) {
    const drafts = holesFor(typing)
      .map((hole) => before + hole + ending)
      .map((text) => ({ text, ...parse(file, text) }))
      .filter(({ problem }) => !problem);
    if (drafts.length > 0) return drafts;
  }
  return [];
}

/** The block keyword that may stand at the cursor. */
export function keywordAt({ blocks, frames: [statement, bracket] }: Cursor): string | undefined {
  if (!statement) return blocks.length > 0 ? "end" : undefined;
  return !bracket && !statement.key && statement.commas === 0 ? "do" : undefined;
}
