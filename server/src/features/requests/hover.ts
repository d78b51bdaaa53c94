import { codeBlock, escapeMarkdown, messageMarkdown, paragraphs } from "../markdown";
import { choiceNamed, cursorIn, type RecipientFinder } from "./cursor";

/** The name at an offset of a string. A sort such as `name,-dueOn` has several, and their signs are skipped. */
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
  const markdown = paragraphs(
    source && codeBlock("elixir", source()),
    documentation && escapeMarkdown(documentation.trim()),
    meaning && messageMarkdown(meaning),
    facts?.(),
  );
  if (!markdown) return undefined;
  return { markdown, start: textStart + start, end: textStart + start + name.length };
}
