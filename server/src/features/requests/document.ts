import { createScanner } from "jsonc-parser";
import { JsonError, parseJson, type Json } from "../../../../shared/src/rpc/json";

/** One of the JSON values that follow each other in an `.ashrpc` file. */
export interface WrittenRequest {
  start: number;
  text: string;
}

export function requestsIn(text: string): WrittenRequest[] {
  const scanner = createScanner(text, true);
  const starts: { start: number; end: number }[] = [];
  let depth = 0;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
    const token = text[start] ?? "";
    const last = starts.at(-1);
    const isStray = depth === 0 && token !== "{" && last && text[last.start] !== "{";
    if (depth === 0 && token === ",") continue;
    if (last && (depth > 0 || isStray)) last.end = end;
    else starts.push({ start, end });
    depth = Math.max(0, depth + Number("{[".includes(token)) - Number("}]".includes(token)));
  }
  // An unfinished request runs on to the end, where the cursor may be.
  const open = depth > 0 ? starts.at(-1) : undefined;
  if (open) open.end = text.length;
  return starts.map(({ start, end }) => ({ start, text: text.slice(start, end) }));
}

const endOf = ({ start, text }: WrittenRequest) => start + text.length;

/** The request that an offset is in, or at the edge of. */
export function requestAround(text: string, offset: number): WrittenRequest | undefined {
  return requestsIn(text).findLast((one) => one.start <= offset && offset <= endOf(one));
}

/**
 * The request on the cursor's line, or the request right below the comment that the cursor is in. Elsewhere
 * between two requests it returns neither, since a wrong guess could run a write.
 */
export function requestAt(text: string, offset: number): WrittenRequest | undefined {
  const requests = requestsIn(text);
  const before = requests.findLast(({ start }) => start <= offset);
  const after = requests.find(({ start }) => start > offset);
  if (!before) return after;
  const since = text.slice(endOf(before), offset);
  if (!since.includes("\n")) return before;
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  if (!after) return text.slice(endOf(before)).trim() === "" ? before : undefined;
  const hasBlankLine = /(^|\n)[ \t\r]*\n/.test(text.slice(lineStart, after.start));
  return hasBlankLine ? undefined : after;
}

export function readRequest({ text }: WrittenRequest): Json | JsonError {
  try {
    return parseJson(text, { handwritten: true });
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    // The message's line number counts from the start of the request and not of the file, so it is removed.
    return new JsonError(
      error.message.replace(/ (at|on) line \d+(, column \d+)?/, ""),
      error.offset,
    );
  }
}
