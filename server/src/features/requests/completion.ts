import { isObject, valueAt } from "../../../../shared/src/rpc/json";
import type { RequestChoice } from "./choices";
import { cursorIn, type RecipientFinder } from "./cursor";

export interface Completion extends RequestChoice {
  kind?: "field" | "keyword" | "option" | "function" | "module" | "value";
  /** Replaces the text from `start` to `end`, quotes included. */
  snippet: string;
  /** What the typed text is matched against. */
  filterText: string;
  start: number;
  end: number;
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
  const hasValue = /^\s*:/.test(text.slice(end));
  const siblings = valueAt(json, path.slice(0, -1));
  const taken =
    isKey && isObject(siblings) ? Object.keys(siblings) : Array.isArray(siblings) ? siblings : [];

  return choices
    .filter(({ label }) => !taken.includes(label) || (isOnToken && token.value === label))
    .map((choice) => {
      const name = (choice.isBare ? choice.label : JSON.stringify(choice.label)).replace(
        /[$}\\]/g,
        "\\$&",
      );
      const entry = `${name}: ${choice.selection ?? ""}`;
      const snippet = isKey ? (hasValue ? name : entry) : choice.selection ? `{ ${entry} }` : name;
      const filterText = text[start] === '"' ? `"${choice.label}"` : choice.label;
      const documentation = choice.documentation ?? choice.meaning?.replaceAll("`", "");
      return { ...choice, documentation, snippet, filterText, start, end };
    });
}
