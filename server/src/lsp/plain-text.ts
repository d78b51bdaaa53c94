import { Lexer, type MarkedToken, type Token } from "marked";

const inline = (tokens: Token[]): string => tokens.map(textOf).join("");

const blocks = (tokens: Token[], separator: string): string =>
  tokens
    .map(textOf)
    .filter((text) => text !== "")
    .join(separator);

function textOf(given: Token): string {
  const token = given as MarkedToken;
  switch (token.type) {
    case "space":
    case "def":
      return "";
    case "br":
      return "\n";
    case "hr":
      return "---";
    case "code":
    case "codespan":
    case "escape":
      return token.text;
    case "text":
      return token.tokens ? inline(token.tokens) : token.text;
    case "paragraph":
    case "heading":
    case "strong":
    case "em":
    case "del":
    case "link":
    case "image":
      return inline(token.tokens);
    case "blockquote":
      return blocks(token.tokens, "\n\n");
    case "list":
      return token.items
        .map((item, index) => {
          const marker = token.ordered ? `${Number(token.start) + index}.` : "-";
          return `${marker} ${blocks(item.tokens, "\n").replaceAll("\n", "\n  ")}`;
        })
        .join("\n");
    case "table":
      return [token.header, ...token.rows]
        .map((row) => row.map((cell) => inline(cell.tokens)).join(" | "))
        .join("\n");
    default:
      return token.raw;
  }
}

/** The text of Markdown, without markup and escapes. Line breaks and list markers stay. */
export function plainTextOf(markdown: string): string {
  return blocks(Lexer.lex(markdown), "\n\n");
}
