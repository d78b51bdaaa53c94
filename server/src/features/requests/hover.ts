import { codeBlock, escapeMarkdown, messageMarkdown } from "../markdown";
import { choiceNamed, cursorIn, type RecipientFinder } from "./cursor";

/** The name around an offset of a string. A sort lists several, each perhaps behind its direction. */
function nameAround(text: string, offset: number): { name: string; start: number } {
  const start = text.lastIndexOf(",", offset - 1) + 1;
  const [, direction = "", name = ""] = /^(\s*[+-]*)([^,]*)/.exec(text.slice(start)) ?? [];
  return { name: name.trimEnd(), start: start + direction.length };
}

/** What a key, field or action in a request stands for. */
export function requestHover(
  text: string,
  offset: number,
  recipientOf: RecipientFinder,
): { markdown: string; start: number; end: number } | undefined {
  const cursor = cursorIn(text, offset, recipientOf);
  const written: unknown = cursor?.token?.value;
  if (!cursor?.token || typeof written !== "string") return undefined;
  const textStart = cursor.request.start + cursor.token.offset + 1;
  if (offset > textStart + cursor.token.length - 2) return undefined;
  const { name, start } = nameAround(written, offset - textStart);
  const { source, documentation, meaning, facts } = choiceNamed(cursor.choices, name) ?? {};
  const parts = [
    source && codeBlock("elixir", source()),
    documentation && escapeMarkdown(documentation.trim()),
    meaning && messageMarkdown(meaning),
    facts?.(),
  ].filter((part) => part);
  if (parts.length === 0) return undefined;
  return {
    markdown: parts.join("\n\n"),
    start: textStart + start,
    end: textStart + start + name.length,
  };
}
