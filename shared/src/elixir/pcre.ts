import { asJavaScript, type Pattern } from "./regex";

const START = String.raw`(?<![\s\S])`;
const END = String.raw`(?![\s\S])`;
const END_OR_LAST_BREAK = String.raw`(?=\n?${END})`;

/** The members of each character class, without and with the `u` modifier. */
const CLASSES: Record<string, [plain: string, unicode: string] | undefined> = {
  d: ["0-9", String.raw`\p{Nd}`],
  w: ["A-Za-z0-9_", String.raw`\p{L}\p{N}_`],
  s: [String.raw`\t-\r `, String.raw`\t-\r\x85\p{Z}`],
  h: [String.raw`\t \xa0`, String.raw`\t\p{Zs}`],
  alpha: ["A-Za-z", String.raw`\p{L}`],
  alnum: ["A-Za-z0-9", String.raw`\p{L}\p{N}`],
  lower: ["a-z", String.raw`\p{Ll}`],
  upper: ["A-Z", String.raw`\p{Lu}`],
  xdigit: ["0-9A-Fa-f", "0-9A-Fa-f"],
  ascii: [String.raw`\0-\x7f`, String.raw`\0-\x7f`],
};
const POSIX_NAMES: Record<string, string | undefined> = {
  digit: "d",
  word: "w",
  space: "s",
  blank: "h",
};

const TOKEN =
  /\\[pP]\{\w+\}|\\[pP]\w|\\x\{[\da-fA-F]+\}|\\[^]|\[:\w+:\]|\[\^?\]?|\(\?P<|\{\d+(?:,\d*)?\}|[^]/gu;

const literal = (char: string) => `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`;

class Untranslatable extends Error {}

/** Turns a pattern of PCRE, which Elixir uses, into one that JavaScript reads alike. */
class Translation {
  #inClass = false;
  #inComment = false;

  constructor(private readonly modifiers: string) {}

  #members(name: string): string {
    const members = CLASSES[name]?.[this.modifiers.includes("u") ? 1 : 0];
    if (members === undefined) throw new Untranslatable();
    return members;
  }

  #escape(token: string): string {
    const [, letter = ""] = token;
    const name = token.slice(2).replace(/[{}]/g, "");
    if (/[pP]/.test(letter)) return `\\${letter}{${name.length > 2 ? "Script=" : ""}${name}}`;
    if (letter === "x" && name) return `\\u{${name}}`;
    if (/[dwsh]/.test(letter))
      return this.#inClass ? this.#members(letter) : `[${this.#members(letter)}]`;
    if (/[DWSH]/.test(letter) && !this.#inClass) return `[^${this.#members(letter.toLowerCase())}]`;
    if (/[DWS]/.test(letter) && !this.modifiers.includes("u")) return token;
    if (/[nrtfx1-9k]/.test(letter)) return token;
    if (!/[A-Za-z0]/.test(letter)) return literal(token.slice(1));

    const word = `[${this.#members("w")}]`;
    const edge = `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
    const anchor = { A: START, z: END, Z: END_OR_LAST_BREAK, b: edge, B: `(?!${edge})` }[letter];
    if (!anchor || this.#inClass) throw new Untranslatable();
    return anchor;
  }

  #insideClass(token: string): string {
    if (token === "]") this.#inClass = false;
    const posix = /^\[:(\w+):\]$/.exec(token)?.[1];
    if (posix) return this.#members(POSIX_NAMES[posix] ?? posix);
    if (token.startsWith("[") && token.endsWith("]")) this.#inClass = false;
    return token.replace("[", "\\[");
  }

  next(token: string, before = "", after = ""): string {
    const has = (modifier: string) => this.modifiers.includes(modifier);
    if (has("x") && !this.#inClass) {
      this.#inComment = token === "#" || (this.#inComment && token !== "\n");
      if (this.#inComment || /^\s$/.test(token)) return "";
    }
    if (token.startsWith("\\")) return this.#escape(token);
    // A dash beside a class such as `\w` makes no range.
    if (
      this.#inClass &&
      token === "-" &&
      [before, after].some((one) => /^(\\[dwshp]|\[:)/i.test(one))
    )
      return literal(token);
    if (this.#inClass) return this.#insideClass(token);
    if (token.startsWith("[")) {
      this.#inClass = true;
      return token.replace("]", "\\]");
    }
    if (token === "(?P<") return "(?<";
    if (token === ".") return has("s") ? String.raw`[\s\S]` : String.raw`[^\n]`;
    if (token === "^") return has("m") ? String.raw`(?<![^\n])` : START;
    if (token === "$") return has("m") ? String.raw`(?![^\n])` : END_OR_LAST_BREAK;
    return /^[\]{}]$/.test(token) ? literal(token) : token;
  }
}

/** Without the `u` modifier, Elixir matches bytes, so both the pattern and the text are converted to bytes. */
export function asBytes(text: string, { modifiers }: Pattern): string {
  return modifiers.includes("u") ? text : Buffer.from(text).toString("latin1");
}

/** Returns nothing for a pattern that JavaScript cannot express: atomic groups, possessive quantifiers, recursion. */
export function translate(pattern: Pattern): RegExp | undefined {
  const [leading = "", inline = ""] = /^\(\?([imsx]+)\)/.exec(pattern.source) ?? [];
  const modifiers = pattern.modifiers + inline;
  const tokens = asBytes(pattern.source.slice(leading.length), pattern).match(TOKEN) ?? [];
  const translation = new Translation(modifiers);
  try {
    const parts = tokens.map((token, at) =>
      translation.next(token, tokens[at - 1], tokens[at + 1]),
    );
    return modifiers.includes("f")
      ? undefined
      : asJavaScript(parts.join(""), modifiers.includes("i") ? "iu" : "u");
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}
