import type { Doc } from "prettier";
import { printer } from "prettier/doc";
import type { Mark, Origin, Snippet } from "../../api/index";

/*
 * Layout is left to Prettier's document printer. To get a source map out of it, marks travel through
 * it as control characters, which take no width and cannot occur in escaped user text.
 */
const OPEN = "\x01";
const CLOSE = "\x02";
const FIRST_DIGIT = 0x10;
const MARK = new RegExp(`([\x10-\x17]+)${OPEN}|${CLOSE}`, "g");

const WIDTH = 80;

export class Marker {
  readonly #origins: Origin[] = [];

  mark({ at, nameAt }: Origin, doc: Doc): Doc {
    const id = this.#origins.push({ at, nameAt }) - 1;
    const digits = id
      .toString(8)
      .replace(/./g, (digit) => String.fromCharCode(FIRST_DIGIT + Number(digit)));
    return [digits + OPEN, doc, CLOSE];
  }

  print(doc: Doc, printWidth = WIDTH): Snippet {
    const { formatted } = printer.printDocToString(doc, {
      printWidth,
      tabWidth: 2,
      useTabs: false,
    });
    const marks: Mark[] = [];
    const open: Mark[] = [];
    let removed = 0;
    const text = formatted.replace(MARK, (token, digits: string | undefined, index: number) => {
      const offset = index - removed;
      removed += token.length;
      if (digits === undefined) {
        const mark = open.pop();
        if (mark) mark.end = offset;
        return "";
      }
      const octal = digits.replace(/[^]/g, (digit) => String(digit.charCodeAt(0) - FIRST_DIGIT));
      const origin = this.#origins[parseInt(octal, 8)];
      if (origin) {
        const mark = { start: offset, end: offset, origin };
        marks.push(mark);
        open.push(mark);
      }
      return "";
    });
    return { text, marks };
  }
}
