/** Finds the Elixir in EEx and HEEx templates. */

import type { Parse } from "../../elixir/parser";
import type { Span } from "../../elixir/span";
import type { Node } from "../../elixir/syntax";

/** Matches comments, escaped tags, the elements in which HEEx leaves braces alone, and the openers `<%` and `{`. */
const MARKUP = /<%!--[^]*?--%>|<%[#%][^]*?%>|<!--|-->|<\/?(?:script|style)\b|<%=?|\{/g;

function closingBrace(text: string, from: number, limit: number): number {
  let depth = 1;
  for (let at = from; at < limit; at++) {
    depth += Number(text[at] === "{") - Number(text[at] === "}");
    if (depth === 0) return at;
  }
  return -1;
}

/** The stretches of code in `<% … %>`, and in `{…}` if the template is HEEx. */
export function codeInTemplate(text: string, within: Span, isHeex: boolean): Span[] {
  const found: Span[] = [];
  const markup = new RegExp(MARKUP);
  let bracesAreText = !isHeex;
  markup.lastIndex = within.start;
  for (let match; (match = markup.exec(text)) && match.index < within.end;) {
    const [[opener], start] = [match, markup.lastIndex];
    if (/^(<!--|-->|<\/?s)/.test(opener)) bracesAreText = !isHeex || /^<[!s]/.test(opener);
    const isBrace = opener === "{" && !bracesAreText;
    if (!isBrace && opener !== "<%" && opener !== "<%=") continue;
    const end = isBrace ? closingBrace(text, start, within.end) : text.indexOf("%>", start);
    if (end < 0 || end > within.end) break;
    found.push({ file: within.file, start, end });
    markup.lastIndex = end;
  }
  return found;
}

/** Parses one stretch of a template, keeping its offsets in the file. An open `if x do` is given an `end`. */
export function parseStretch(parse: Parse, text: string, { file, start, end }: Span): Node[] {
  const code = text.slice(start, end);
  for (const ending of ["", "\nend", " nil end", " nil end)"]) {
    const { body, problem } = parse(file, " ".repeat(start) + code + ending);
    if (!problem) return body;
  }
  return [];
}
