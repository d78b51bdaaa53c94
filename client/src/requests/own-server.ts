import { applyEdits, format } from "jsonc-parser";
import { comments } from "../../../shared/src/protocol";
import { csrfHeadersFrom, TOKEN_HEADER } from "./csrf";
import type { Destination } from "./destination";

const TIMEOUT_MS = 30_000;
const FORBIDDEN = 403;

const HOW_TO_PASS_CSRF = [
  "In a browser, open a page of your app. Then set these in ashLens.server.headers:",
  `  "X-CSRF-Token": the content of the page's <meta name="csrf-token">`,
  '  "Cookie": the Cookie header that the browser sends with that page',
  "Or, for development only, route the RPC endpoints through a pipeline without :protect_from_forgery.",
];

/** Lays JSON out by editing its text, which keeps every digit of a long number. */
function laidOut(text: string): string {
  return /^\s*[{[]/.test(text)
    ? applyEdits(text, format(text, undefined, { tabSize: 2, insertSpaces: true }))
    : text;
}

function withheldNote({ address, withheld }: Destination): string[] {
  if (withheld.length === 0) return [];
  return [
    `⚠ Not sent: ${withheld.join(", ")}. Headers go only to the address that they were set with.`,
    `  To send them here, set ashLens.server.url to ${address} in the same settings as those headers.`,
  ];
}

/** A redirect is never followed, since the headers may hold a credential that is for one address only. */
function redirectNote({ status, headers }: Response, url: string, path: string): string[] {
  const location = headers.get("location");
  if (status < 300 || status >= 400 || location === null) return [];
  const target = URL.canParse(location, url) ? new URL(location, url).href : location;
  return [
    `⚠ The server redirects to ${target}. Ash Lens does not follow a redirect.`,
    target.endsWith(path)
      ? `  If that is your server, set ashLens.server.url to ${target.slice(0, -path.length)}.`
      : "  If that is a sign-in page, set Authorization or Cookie in ashLens.server.headers.",
  ];
}

function timeoutNote(url: string, timeoutMs: number): string[] {
  return [
    `${url} did not answer within ${timeoutMs / 1000} seconds, so Ash Lens stopped waiting.`,
    "The server may be compiling, or stopped at a breakpoint. It may still run the request.",
  ];
}

/** Sends requests to the user's own server. */
export class OwnServer {
  /** The last CSRF token and cookie that worked, so that the next request is not refused first. */
  #session: { of: string; headers: Record<string, string> } | undefined;

  constructor(private readonly timeoutMs = TIMEOUT_MS) {}

  /** Returns the response or the failure, as text for the pane. */
  async post(
    destination: Destination,
    path: string,
    body: string,
    cancelled?: AbortSignal,
  ): Promise<string> {
    if (!/^https?:\/\//.test(destination.address))
      return comments([
        "Nothing was sent. `ashLens.server.url` must start with http:// or https://.",
      ]);
    const url = destination.address + path;
    const timeout = AbortSignal.timeout(this.timeoutMs);
    const signal = cancelled ? AbortSignal.any([timeout, cancelled]) : timeout;
    try {
      const { response, advice } = await this.#exchange(destination, url, body, signal);
      const heading = [
        `From ${url}: ${response.status} ${response.statusText}`,
        ...withheldNote(destination),
        ...redirectNote(response, url, path),
        ...advice,
      ];
      return `${comments(heading)}${laidOut(await response.text())}\n`;
    } catch (error) {
      if (timeout.aborted) return comments(timeoutNote(url, this.timeoutMs));
      const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
      return comments([`${url} did not answer. ${String(cause)}`]);
    }
  }

  async #exchange(
    { address, headers }: Destination,
    url: string,
    body: string,
    signal: AbortSignal,
  ) {
    const send = (more?: Record<string, string>) =>
      fetch(url, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers, ...more },
        body,
        // The headers may hold a credential, which is for this address only.
        redirect: "manual",
        signal,
      });
    const of = JSON.stringify([address, headers]);
    const response = await send(this.#session?.of === of ? this.#session.headers : undefined);
    // Phoenix names the cause of a 403 only in development, so any 403 may mean a missing CSRF token.
    if (response.status !== FORBIDDEN) return { response, advice: [] };
    if (headers[TOKEN_HEADER] !== undefined)
      return {
        response,
        advice: [
          "⚠ The CSRF token in your settings may have expired, or belong to another session.",
          ...HOW_TO_PASS_CSRF,
        ],
      };

    const page = new URL(`${address}/`);
    const found = await csrfHeadersFrom(page, headers, signal).catch(() => undefined);
    signal.throwIfAborted();
    if (!found)
      return {
        response,
        advice: [
          `⚠ Phoenix answers so when a CSRF token is missing, and ${page.href} gave none.`,
          ...HOW_TO_PASS_CSRF,
        ],
      };
    this.#session = { of, headers: found };
    await response.body?.cancel();
    return { response: await send(found), advice: [] };
  }
}
