import { clientNames, type Project } from "../../api/index";
import { lines } from "./layout";
import { hasHooks, httpKeys, settingsOf, type HttpKeys, type Transport } from "./settings";

export function requestFunctionName({ purpose, channel }: Transport): string {
  return channel ? `execute${purpose}ChannelPush` : `execute${purpose}RpcRequest`;
}

type FormatKey = (name: string) => string;

/** The code that every generated function shares. */
export function runtime(project: Project): string[] {
  const [{ transports }, names] = [settingsOf(project), clientNames(project, "typescript")];
  const key: FormatKey = (name) => names.format(name);
  const action = names.keyword("action");
  return [
    ...transports
      .filter(hasHooks)
      .map(({ prefix, contextType }) => `export type ${prefix}HookContext = ${contextType};`),
    ...transports.map((transport) => configInterface(transport, key)),
    CSRF_HELPERS,
    httpHelpers(key, action, httpKeys(project)),
    ...transports.map((transport) =>
      transport.channel ? pushFunction(transport, key, action) : postFunction(transport, action),
    ),
  ];
}

function configInterface(
  { prefix, purpose, channel, contextType }: Transport,
  key: FormatKey,
): string {
  const forActions = [
    `${key("fields")}?: ReadonlyArray<string | Record<string, any>> | undefined`,
    `${key("filter")}?: Record<string, any>`,
    `${key("sort")}?: string | string[]`,
    `${key("page")}?: Record<string, any>`,
    `${key("metadata_fields")}?: ReadonlyArray<string>`,
  ];
  const forChannels = [
    `${key("channel")}: Channel`,
    `${key("result_handler")}: (result: any) => void`,
    `${key("error_handler")}?: (error: any) => void`,
    `${key("timeout_handler")}?: () => void`,
    `${key("timeout")}?: number`,
  ];
  const members = [
    `${key("tenant")}?: string`,
    `${key("identity")}?: any`,
    `${key("input")}?: Record<string, any>`,
    ...(purpose === "Action" ? forActions : []),
    ...(channel ? forChannels : []),
    `${key("hook_ctx")}?: ${contextType}`,
  ];
  return lines(
    "/** What all calls of this kind have in common, and what their hooks receive. */",
    `export interface ${prefix}Config${channel ? "" : " extends $HttpOptions"} {`,
    ...members.map((member) => `  ${member};`),
    "}",
  );
}

const CSRF_HELPERS = `/** The token that Phoenix puts in the page, or null where there is no page. */
export function getPhoenixCSRFToken(): string | null {
  if (typeof document === "undefined") return null;
  const tag = document.querySelector("meta[name='csrf-token']");
  return tag?.getAttribute("content") || null;
}

/** Adds that token to \`headers\`, and returns them. */
export function buildCSRFHeaders(
  headers: Record<string, string> = {},
): Record<string, string> {
  const token = getPhoenixCSRFToken();
  return Object.assign(headers, token ? { "X-CSRF-Token": token } : {});
}`;

function httpHelpers(
  key: FormatKey,
  action: string,
  { headers, fetchOptions, customFetch }: HttpKeys,
): string {
  return `interface $HttpOptions {
  ${headers}?: Record<string, string>;
  ${fetchOptions}?: RequestInit;
  ${customFetch}?: (
    input: RequestInfo | URL,
    init?: RequestInit,
  ) => Promise<Response>;
}

type $Payload = Record<string, any>;

function $payload(action: string, config: $Payload, keys: string[]): $Payload {
  const payload: $Payload = { ${action === "action" ? action : `${action}: action`} };
  for (const key of keys) {
    const value = config[key];
    if (value === undefined) continue;
    const isSortList = key === "${key("sort")}" && Array.isArray(value);
    payload[key] = isSortList ? value.join(",") : value;
  }
  return payload;
}

// What a call sets itself wins over what a hook has prepared for it.
async function $post(
  url: string,
  payload: $Payload,
  own: $HttpOptions,
  prepared: $HttpOptions,
): Promise<{ response: Response; reply: any }> {
  const send = own.${customFetch} ?? prepared.${customFetch} ?? fetch;
  const json = { "Content-Type": "application/json" };
  const response = await send(url, {
    ...prepared.${fetchOptions},
    ...own.${fetchOptions},
    method: "POST",
    headers: { ...json, ...prepared.${headers}, ...own.${headers} },
    body: JSON.stringify(payload),
  });
  return { response, reply: response.ok ? await response.json() : null };
}

function $httpFailure({ status, statusText }: Response): unknown {
  const error: AshRpcError = {
    ${key("type")}: "network_error",
    ${key("message")}: \`The server answered \${status} \${statusText}\`.trim(),
    ${key("short_message")}: "Network error",
    ${key("vars")}: { statusCode: status, statusText },
    ${key("fields")}: [],
    ${key("path")}: [],
    ${key("details")}: { statusCode: status },
  };
  return { ${key("success")}: false, ${key("errors")}: [error] };
}`;
}

function prepareLine({ beforeHook }: Transport, action: string): string {
  return `  const prepared = ${beforeHook ? `await ${beforeHook}(payload["${action}"], config)` : "config"};`;
}

function postFunction(transport: Transport, action: string): string {
  const { prefix, target, afterHook } = transport;
  return lines(
    `export async function ${requestFunctionName(transport)}<Result>(`,
    "  payload: Record<string, any>,",
    `  config: ${prefix}Config,`,
    "): Promise<Result> {",
    prepareLine(transport, action),
    `  const url = ${target};`,
    "  const { response, reply } = await $post(url, payload, config, prepared);",
    afterHook && `  await ${afterHook}(payload["${action}"], response, reply, prepared);`,
    "  return response.ok ? reply : ($httpFailure(response) as Result);",
    "}",
  );
}

function pushFunction(transport: Transport, key: FormatKey, action: string): string {
  const { prefix, target, beforeHook, afterHook } = transport;
  const prepared =
    beforeHook && !afterHook
      ? `  await ${beforeHook}(payload["${action}"], config);`
      : afterHook && prepareLine(transport, action);
  return lines(
    "// The type argument is for callers that name the result which their handler expects.",
    `export async function ${requestFunctionName(transport)}<_Result = unknown>(`,
    "  channel: any,",
    "  payload: Record<string, any>,",
    "  timeout: number | undefined,",
    `  config: ${prefix}Config,`,
    "): Promise<void> {",
    prepared,
    "  const log = (what: string) => (reply?: unknown) =>",
    `    console.error(\`\${payload["${action}"]}: \${what}\`, reply ?? "");`,
    "  const handlers: Record<string, (reply?: unknown) => void> = {",
    `    ok: config.${key("result_handler")},`,
    `    error: config.${key("error_handler")} ?? log("the channel refused the push"),`,
    `    timeout: config.${key("timeout_handler")} ?? log("the channel did not answer"),`,
    "  };",
    `  const push = channel.push(${target}, payload, timeout);`,
    '  for (const status of ["ok", "error", "timeout"] as const) {',
    "    push.receive(status, async (reply?: unknown) => {",
    afterHook && `      await ${afterHook}(payload["${action}"], status, reply, prepared);`,
    "      handlers[status]?.(reply);",
    "    });",
    "  }",
    "}",
  );
}
