import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { unique } from "../../../shared/src/collections";
import { contractsByName } from "../../../shared/src/contract/contract";
import type { PolicyTrace } from "../../../shared/src/rpc/authorize/authorizer";
import { sideHaving, type Backend } from "../../../shared/src/rpc/backend";
import { problem } from "../../../shared/src/rpc/errors";
import { formatErrors } from "../../../shared/src/rpc/envelope";
import { JsonError, parseJson, stringifyJson, type Json } from "../../../shared/src/rpc/json";
import { parametersOf } from "../../../shared/src/rpc/parse/request";
import { endpointPath } from "../../../shared/src/rpc/paths";
import { SIDES, type Side } from "../../../shared/src/sides/index";
import { checkCaller, HttpError, readBody, type Allowed } from "./guards";

const SKIPPED_HEADER = "X-Ash-Lens-Skipped";
/** Clients and proxies refuse long headers. The log has every sentence. */
const MAX_HEADER_LENGTH = 4000;

interface MockOptions extends Allowed {
  target?: Side | undefined;
  /** Enforces policies, for the actor that the handlers give. */
  policies?: boolean | undefined;
  log(line: string): void;
}

/** The endpoints that the project's clients call. */
export function routesOf({ project }: Backend, target: Side | undefined) {
  const sides = target ? [target] : SIDES.filter((side) => contractsByName(project, side).size > 0);
  return sides.flatMap((side) =>
    (["run", "validate"] as const).map((purpose) => ({
      side,
      purpose,
      path: endpointPath(project, side, purpose),
    })),
  );
}

/** A JSON list of sentences, in the ASCII that a header allows. */
function skippedHeader(sentences: string[]): string {
  const text = JSON.stringify(sentences).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  if (text.length <= MAX_HEADER_LENGTH) return text;
  return skippedHeader([...sentences.slice(0, (sentences.length - 1) >> 1), "The log lists more."]);
}

/** A log line for an authorization that forbade a request, or hid records or fields from it. */
function whyRefused({ resource, action, fields, verdict, policies }: PolicyTrace): string[] {
  if (verdict === "allowed") return [];
  const reasons = policies
    .filter(({ result, isBypass }) => result === "failed" && !isBypass)
    .map(
      ({ policy, decidedBy }) => `${policy} failed${decidedBy ? ` on ${decidedBy.source}` : ""}`,
    );
  const what = fields.length > 0 ? `${fields.join(", ")} hidden` : `${action} ${verdict}`;
  return [`${resource} ${what}: ${reasons.join("; ") || "no policy allows it"}.`];
}

function send(response: ServerResponse, status: number, body: Json): void {
  response.writeHead(status, {
    "Content-Type": "application/json; charset=utf-8",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(stringifyJson(body));
}

function allowBrowser({ headers }: IncomingMessage, response: ServerResponse): void {
  if (!headers.origin) return;
  response.setHeader("Vary", "Origin");
  response.setHeader("Access-Control-Allow-Origin", headers.origin);
  response.setHeader("Access-Control-Allow-Credentials", "true");
  response.setHeader("Access-Control-Allow-Methods", "POST");
  response.setHeader(
    "Access-Control-Allow-Headers",
    headers["access-control-request-headers"] ?? "",
  );
  response.setHeader("Access-Control-Expose-Headers", SKIPPED_HEADER);
}

async function answer(
  backend: Backend,
  options: MockOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  checkCaller(request, options);
  allowBrowser(request, response);
  const all = routesOf(backend, options.target);
  const routes = all.filter(({ path }) => path === request.url?.split("?")[0]);
  const [first] = routes;
  if (!first)
    throw new HttpError(
      404,
      "not_found",
      `The mock serves ${unique(all.map(({ path }) => path)).join(" and ")}.`,
    );
  if (request.method === "OPTIONS") return void response.writeHead(204).end();
  if (request.method !== "POST") {
    response.setHeader("Allow", "POST");
    throw new HttpError(405, "method_not_allowed", "Send requests with POST.");
  }

  const json = parseJson(await readBody(request));
  const { side, purpose } =
    routes.find((route) => sideHaving(backend.project, json, [route.side])) ?? first;
  const reply = await backend.respond(json, {
    side,
    purpose,
    headers: request.headers,
    policies: options.policies,
  });
  const { success, body, skipped, trace = [] } = reply;
  if (skipped.length > 0) response.setHeader(SKIPPED_HEADER, skippedHeader(skipped));
  send(response, 200, body);
  const action = stringifyJson(parametersOf(json).action ?? null).slice(0, 100);
  const notes = [...trace.flatMap(whyRefused), ...skipped];
  options.log([`${purpose} ${action}: ${success ? "ok" : "refused"}`, ...notes].join("\n  "));
}

export function createMockServer(backend: Backend, options: MockOptions): Server {
  return createServer((request, response) => {
    answer(backend, options, request, response).catch((error: unknown) => {
      const { status, type, message } =
        error instanceof HttpError
          ? error
          : error instanceof JsonError
            ? new HttpError(400, "invalid_json", error.message)
            : new HttpError(500, "internal_error", String(error));
      options.log(`${status}: ${message}`);
      if (!response.headersSent)
        send(response, status, formatErrors(backend.context(), [problem(type, message)]));
    });
  });
}
