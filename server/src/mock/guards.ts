import type { IncomingMessage } from "node:http";

const MAX_BODY_BYTES = 10 * 1024 * 1024;

/** A request that is turned away before it reaches the pipeline. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly type: string,
    message: string,
  ) {
    super(message);
  }
}

export interface Allowed {
  allowOrigin?: string[] | undefined;
  allowHost?: string[] | undefined;
}

function hostnameOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url).hostname : undefined;
}

const isLoopback = (hostname = "") => /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** Refuses a foreign Host or Origin. A web page can reach a loopback port, directly or by DNS rebinding. */
export function checkCaller(
  { headers: { host = "", origin } }: IncomingMessage,
  { allowOrigin = [], allowHost = [] }: Allowed,
): void {
  const hostname = /[@/]/.test(host) ? undefined : hostnameOf(`http://${host}`);
  if (
    !isLoopback(hostname) &&
    !allowHost.some((allowed) => hostname && hostnameOf(`http://${allowed}`) === hostname)
  )
    throw new HttpError(
      403,
      "forbidden_host",
      `The mock does not answer to the host ${host}. Pass --allow-host to let it.`,
    );
  if (origin === undefined || isLoopback(hostnameOf(origin))) return;
  if (!allowOrigin.some((allowed) => allowed === "*" || allowed.replace(/\/$/, "") === origin))
    throw new HttpError(
      403,
      "forbidden_origin",
      `Pages from ${origin} may not call the mock. Pass --allow-origin to let them.`,
    );
}

export function readBody(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const refuse = () =>
      reject(new HttpError(413, "body_too_large", "The request body is over 10 MB."));
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) refuse();
    // The rest of a refused body is read and dropped, or the client would see a reset and not the error.
    request.on("data", (chunk: Buffer) =>
      (size += chunk.length) > MAX_BODY_BYTES ? refuse() : chunks.push(chunk),
    );
    request.on("error", reject);
    request.on("end", () => {
      try {
        resolve(new TextDecoder("utf-8", { fatal: true }).decode(Buffer.concat(chunks)));
      } catch {
        reject(new HttpError(400, "invalid_json", "The request body is not UTF-8."));
      }
    });
  });
}
