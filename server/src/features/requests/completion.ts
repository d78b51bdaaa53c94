import { createScanner } from "jsonc-parser";
import { isObject, valueAt } from "../../../../shared/src/rpc/json";
import type { RequestChoice } from "./choices";
import { cursorIn, type RecipientFinder, type RequestCursor } from "./cursor";

export interface Completion extends RequestChoice {
  kind?: "field" | "keyword" | "option" | "function" | "module" | "value";
  /** Replaces the text from `start` to `end`, quotes included. */
  snippet: string;
  /** The editor matches the typed text against this. */
  filterText: string;
  start: number;
  end: number;
}

/** Escapes the characters that a snippet would read as a placeholder. */
export const escapeSnippet = (text: string) => text.replace(/[$}\\]/g, "\\$&");

const sortedField = (key: unknown) => String(key).replace(/^[\s+-]+|\s+$/g, "");

function completionOf(
  choice: RequestChoice,
  edit: Pick<Completion, "snippet" | "filterText" | "start" | "end">,
): Completion {
  const documentation = choice.documentation ?? choice.meaning?.replaceAll("`", "");
  return { ...choice, documentation, ...edit };
}

/** Completes the key at the cursor in a string such as `"name,-dueOn"`, and leaves the other keys alone. */
function sortKeyCompletions(
  { choices }: RequestCursor,
  { before, after, offset }: { before: string; after: string; offset: number },
): Completion[] {
  const [earlier, later] = [before.split(","), after.split(",")];
  const [typed = "", rest = ""] = [earlier.pop()?.trimStart(), later.shift()];
  const taken = [...earlier, ...later].map(sortedField);
  // Each field is offered plain and with `-`. A typed `+`, `++` or `--` is kept.
  const direction = /^(\+\+?|--)/.exec(typed)?.[0] ?? "";
  const span = { start: offset - typed.length + direction.length, end: offset + rest.length };
  return choices
    .filter(({ label }) => !taken.includes(sortedField(label)))
    .filter(({ label }) => !direction || !label.startsWith("-"))
    .map((choice) =>
      completionOf(choice, {
        ...span,
        snippet: escapeSnippet(choice.label),
        filterText: choice.label,
      }),
    );
}

/** Whether the next token is another member's key, which needs a comma before it. */
function isAboveMember(rest: string): boolean {
  const scanner = createScanner(rest, true);
  scanner.scan();
  return rest[scanner.getTokenOffset()] === '"';
}

export function requestCompletions(
  text: string,
  offset: number,
  recipientOf: RecipientFinder,
): Completion[] {
  const cursor = cursorIn(text, offset, recipientOf);
  if (!cursor) return [];
  const { request, json, path, isKey, token, choices } = cursor;
  const within = offset - request.start;
  const isOnToken = token && within <= token.offset + token.length;
  const typed = /\w*$/.exec(request.text.slice(Math.max(0, within - 100), within))?.[0] ?? "";
  const start = request.start + (isOnToken ? token.offset : within - typed.length);
  const isClosed =
    isOnToken && token.length > 1 && request.text[token.offset + token.length - 1] === '"';
  const end = isClosed ? start + token.length : offset;
  if (cursor.takesCommas && text[start] === '"' && start < offset && (!isClosed || offset < end)) {
    const [before, after] = [text.slice(start + 1, offset), text.slice(offset, end).slice(0, -1)];
    if (/[,+]|--/.test(before + after))
      return sortKeyCompletions(cursor, { before, after, offset });
  }
  const comma = isKey && isAboveMember(text.slice(end)) ? "$0," : "";
  const hasValue = /^\s*:/.test(text.slice(end));
  const siblings = valueAt(json, path.slice(0, -1));
  const taken =
    isKey && isObject(siblings) ? Object.keys(siblings) : Array.isArray(siblings) ? siblings : [];

  return choices
    .filter(({ label }) => !taken.includes(label) || (isOnToken && token.value === label))
    .map((choice) => {
      const name = escapeSnippet(choice.isBare ? choice.label : JSON.stringify(choice.label));
      const entry = `${name}: ${choice.selection ?? ""}`;
      const asKey = hasValue ? name : entry + comma;
      const asValue = choice.selection ? `{ ${entry} }` : name;
      const snippet = isKey ? asKey : asValue;
      const filterText = text[start] === '"' ? `"${choice.label}"` : choice.label;
      return completionOf(choice, { snippet, filterText, start, end });
    });
}
