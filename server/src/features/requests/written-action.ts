import { createScanner, parse } from "jsonc-parser";

/**
 * The action that a request names. It is found by tokens, because a half-typed line above `"action"`
 * makes a JSON parser skip that line or nest it. The least deeply nested `"action": "…"` counts.
 */
export function writtenAction(request: string): string | undefined {
  const scanner = createScanner(request, true);
  let [key, colon, depth] = ["", "", 0];
  let found: { action: string; depth: number } | undefined;
  for (scanner.scan(); scanner.getTokenOffset() < request.length; scanner.scan()) {
    const token = request.slice(scanner.getTokenOffset(), scanner.getPosition());
    const isAction = /^"action"$/i.test(key) && colon === ":" && token.startsWith('"');
    if (isAction && (!found || depth < found.depth))
      found = { action: String(parse(token)), depth };
    depth += Number(token === "{") - Number(token === "}");
    [key, colon] = [colon, token];
  }
  return found?.action;
}
