import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { deskWith, recordingServer, writeClient } from "./client";

afterEach(() => vi.unstubAllGlobals());

async function connect(options = "", beside = {}) {
  const server = await recordingServer();
  const client = writeClient(
    deskWith([server.endpoints, options].filter(Boolean).join(", ")),
    beside,
  );
  return { server, client, rpc: client.load(), sent: () => server.requests.at(-1) };
}

test("a call posts JSON to the run endpoint, and returns the reply", async () => {
  const { server, rpc, sent } = await connect();
  server.reply.body = { success: true, data: [{ subject: "Printer" }] };
  const selection = { fields: ["subject", { assignee: ["email"] }], page: { limit: 2 } };

  const result = await rpc.listTickets({
    ...selection,
    sort: ["-number", "subject"],
    filter: undefined,
    headers: { Authorization: "Bearer 1" },
  });

  expect(result).toEqual(server.reply.body);
  expect(sent()).toMatchObject({
    method: "POST",
    url: "/rpc/run",
    headers: { "content-type": "application/json", authorization: "Bearer 1" },
  });
  expect(sent().body).toEqual({ action: "list_tickets", ...selection, sort: "-number,subject" });
});

test("each request that the real server accepted is what the client sends for that call", async () => {
  const { rpc, sent } = await connect();
  const accepted = fs
    .readFileSync("test/conformance/data/apps/desk/expected/rpc.jsonl", "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ response, request }) => response?.success && request.action);
  expect(accepted.length).toBeGreaterThan(80);

  const dropped = [];
  for (const { endpoint, request } of accepted) {
    const { action, ...config } = request;
    const name = `${endpoint === "validate" ? "validate_" : ""}${action}`;
    await rpc[name.replace(/_(.)/g, (_, letter) => letter.toUpperCase())](config);
    expect(sent().url).toBe(`/rpc/${endpoint}`);
    expect({ ...request, sort: request.sort?.toString() }).toMatchObject(sent().body);
    dropped.push(
      ...Object.keys(request)
        .filter((key) => !(key in sent().body))
        .map((key) => `${action} ${key}`),
    );
  }
  // The server ignores what an action has switched off, and the client has no such option.
  expect(dropped).toEqual([
    "list_tickets_plain filter",
    "list_tickets_plain sort",
    "timed_tickets_silent metadataFields",
  ]);
});

test("a status other than 2xx becomes a network error", async () => {
  const { server, rpc } = await connect();
  server.reply = { status: 503, body: "down" };
  expect(await rpc.ping({})).toMatchObject({
    success: false,
    errors: [{ type: "network_error", details: { statusCode: 503 }, fields: [], path: [] }],
  });
});

test("customFetch replaces fetch, and gets the fetch options", async () => {
  const { rpc, sent } = await connect();
  const customFetch = vi.fn((url, init) => fetch(`${url}?via=custom`, init));
  await rpc.ping({ customFetch, fetchOptions: { credentials: "include" } });
  expect(customFetch.mock.calls[0][1].credentials).toBe("include");
  expect(sent()).toMatchObject({ url: "/rpc/run?via=custom", body: { action: "ping" } });
});

test("the CSRF helpers read the page's token, and do without a page", async () => {
  const { rpc, sent } = await connect();
  expect(rpc.buildCSRFHeaders({ A: "1" })).toEqual({ A: "1" });
  vi.stubGlobal("document", {
    querySelector: (selector) => selector.includes("csrf-token") && { getAttribute: () => "t0k" },
  });
  await rpc.ping({ headers: rpc.buildCSRFHeaders() });
  expect(sent().headers["x-csrf-token"]).toBe("t0k");
});

test("a runtime endpoint is worked out at each call", async () => {
  const server = await recordingServer();
  const client = writeClient(
    deskWith(`run_endpoint: {:runtime_expr, "Urls.next()"},
      import_into_generated: [%{import_name: "Urls", file: "assets/js/lib/urls.ts"}]`),
    { "assets/js/lib/urls.ts": `let n = 0;\nexport const next = () => "${server.url}/" + ++n;` },
  );
  const rpc = client.load();
  await rpc.ping({});
  await rpc.ping({});
  expect(server.requests.map(({ url }) => url)).toEqual(["/1", "/2"]);
});

const HOOKS = `import_into_generated: [%{import_name: "Hooks", file: "assets/js/hooks.ts"}]`;

test("hooks run around a request, and the call's own headers win", async () => {
  const { client, rpc, sent } = await connect(
    `${HOOKS}, rpc_action_before_request_hook: "Hooks.before",
      rpc_action_after_request_hook: "Hooks.after", rpc_action_hook_context_type: "Hooks.Context"`,
    {
      "assets/js/hooks.ts": `
        import type { ActionConfig } from "./ash_rpc";
        export type Context = { seen: unknown[] };
        export const before = async (action: string, config: ActionConfig): Promise<ActionConfig> =>
          ({ ...config, headers: { "x-action": action, "x-from": "hook" } });
        export function after(action: string, response: Response, reply: unknown, config: ActionConfig) {
          config.hookCtx?.seen.push(action, response.status, reply);
        }`,
    },
  );
  const hookCtx = { seen: [] };
  await rpc.ping({ hookCtx, headers: { "x-from": "call" } });
  expect(sent().headers).toMatchObject({ "x-action": "ping", "x-from": "call" });
  expect(sent().body).toEqual({ action: "ping" });
  expect(hookCtx.seen).toEqual(["ping", 200, { success: true, data: [] }]);

  await rpc.validatePing({});
  expect(sent().headers).not.toHaveProperty("x-action");
  expect(client.typeErrors()).toEqual([]);
});

test("channel functions push the same payload, and route each kind of answer", async () => {
  const { client, rpc } = await connect(
    `${HOOKS}, generate_phx_channel_rpc_actions: true,
      rpc_action_after_channel_response_hook: "Hooks.after"`,
    {
      "assets/js/hooks.ts": `export const after = (_: string, status: string, __: unknown, config: any) =>
        config.hookCtx.push(status);`,
      "assets/js/phoenix.d.ts": `declare module "phoenix" {
        interface Push { receive(status: "ok" | "error" | "timeout", callback: (reply?: any) => any): this }
        export class Channel { push(event: string, payload: object, timeout?: number): Push }
      }`,
    },
  );
  const answer = {};
  const push = { receive: (status, callback) => ((answer[status] = callback), push) };
  const channel = { push: vi.fn(() => push) };
  const handlers = { resultHandler: vi.fn(), errorHandler: vi.fn(), timeoutHandler: vi.fn() };
  const hookCtx = [];

  await rpc.deleteTicketChannel({ channel, identity: "1", timeout: 50, hookCtx, ...handlers });
  expect(channel.push).toHaveBeenCalledWith("run", { action: "delete_ticket", identity: "1" }, 50);
  await Promise.all([answer.ok("fine"), answer.error("refused"), answer.timeout()]);
  expect(handlers.resultHandler).toHaveBeenCalledExactlyOnceWith("fine");
  expect(handlers.errorHandler).toHaveBeenCalledExactlyOnceWith("refused");
  expect(handlers.timeoutHandler).toHaveBeenCalledOnce();
  expect(hookCtx).toEqual(["ok", "error", "timeout"]);

  await rpc.validateEditTicketChannel({ channel, identity: "1", ...handlers });
  expect(channel.push.mock.lastCall[0]).toBe("validate");
  expect(client.typeErrors()).toEqual([]);
});

test("under the snake_case formatter, functions and request keys follow it", async () => {
  const { client, rpc, sent } = await connect(
    "input_field_formatter: :snake_case, output_field_formatter: :snake_case",
  );
  await rpc.find_ticket({ get_by: { number: 1 }, fields: ["due_on"] });
  expect(sent().body).toEqual({ action: "find_ticket", get_by: { number: 1 }, fields: ["due_on"] });
  expect(client.typeErrors()).toEqual([]);
});
