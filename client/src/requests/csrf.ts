/** Phoenix's `protect_from_forgery` wants a token in this header, and the session that the token belongs to. */
export const TOKEN_HEADER = "x-csrf-token";

const MAX_REDIRECTS = 5;

/** A root layout has the token in a `meta` tag, and a form has it in a hidden input. */
function tokenIn(html: string): string | undefined {
  const tags = html.match(/<(meta|input)\b[^<>]*>/gi) ?? [];
  const tag = tags.find((one) => /\bname=["']?(csrf-token|_csrf_token)\b/.test(one));
  return /\b(?:content|value)=["']([\w.=+/-]+)["']/.exec(tag ?? "")?.[1];
}

function withCookies(header: string | undefined, response: Response): string {
  const fresh = response.headers.getSetCookie().map((line) => line.split(";", 1).join());
  const pairs = [...(header?.split(";") ?? []), ...fresh].map((pair) => pair.trim());
  const byName = new Map(pairs.map((pair) => [pair.split("=", 1).join(), pair]));
  return [...byName.values()].filter((pair) => pair !== "").join("; ");
}

/**
 * Loads a page as a browser would, and returns the headers that then let a request through. It follows
 * a redirect, as to a sign-in page, only within the same server, since the headers may hold a credential.
 */
export async function csrfHeadersFrom(
  page: URL,
  given: Record<string, string>,
  signal: AbortSignal,
): Promise<Record<string, string> | undefined> {
  let [url, cookie] = [page, given.cookie];
  for (let step = 0; step <= MAX_REDIRECTS && url.origin === page.origin; step++) {
    const headers = { ...given, accept: "text/html", ...(cookie && { cookie }) };
    const response = await fetch(url, { headers, redirect: "manual", signal });
    cookie = withCookies(cookie, response);
    const token = tokenIn(await response.text());
    if (token) return { [TOKEN_HEADER]: token, cookie };
    const location = response.headers.get("location");
    if (!location) break;
    url = new URL(location, url);
  }
  return undefined;
}
