import { clientNames, type Project } from "../../api/index";
import { httpKeys, settingsOf } from "./settings";

const SEGMENT = `// A URL takes a segment of dots as a step up, even when they are encoded.
function $segment(value: unknown): string {
  const text = String(value);
  if (text === "." || text === "..")
    throw new RangeError(\`"\${text}" cannot be a segment of a path.\`);
  return encodeURIComponent(text);
}`;

const BEFORE_GLOB = `// The last segment of such a path is a glob, as in /files/*rest.
function $beforeGlob(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}`;

const GLOB = `// Plug reads a glob as a list, with one item for each segment.
function $glob(value: unknown): string {
  const parts = Array.isArray(value) ? value : String(value ?? "").split("/");
  return parts
    .filter((part) => part !== "")
    .map($segment)
    .join("/");
}`;

const SEARCH = `// Plug reads \`tags[]=a\` as a list, and \`size[width]=1\` as a map.
function $search(query: object | undefined): string {
  const search = new URLSearchParams();
  function add(key: string, value: any): void {
    if (value === undefined || value === null) return;
    if (Array.isArray(value)) value.forEach((item) => add(\`\${key}[]\`, item));
    else if (typeof value !== "object") search.append(key, String(value));
    else
      for (const inner of Object.keys(value))
        add(key ? \`\${key}[\${inner}]\` : inner, value[inner]);
  }
  add("", query);
  return search.toString() && \`?\${search.toString()}\`;
}`;

const TYPED_RESPONSE = `/** A response whose body has a known type once \`ok\` has been checked. */
export type TypedControllerResponse<Body> = Omit<Response, "ok" | "json"> &
  (
    | { readonly ok: true; json(): Promise<Body> }
    | { readonly ok: false; json(): Promise<unknown> }
  );`;

function requests(project: Project): (string | false)[] {
  const { beforeHook, afterHook, contextType } = settingsOf(project).routes;
  const { headers, fetchOptions, customFetch } = httpKeys(project, true);
  const hasHooks = (beforeHook ?? afterHook) !== undefined;
  const context = hasHooks
    ? `\n  ${clientNames(project, "typescript").format("hook_ctx")}?: TypedControllerHookContext;`
    : "";
  return [
    hasHooks && `export type TypedControllerHookContext = ${contextType};`,
    `export interface TypedControllerConfig {
  ${headers}?: Record<string, string>;
  ${fetchOptions}?: RequestInit;
  ${customFetch}?: (
    input: RequestInfo | URL,
    init?: RequestInit,
  ) => Promise<Response>;${context}
}`,
    project.supports("routeResults") && TYPED_RESPONSE,
    `/** Sends the request of a route. The headers of \`config\` win over \`routeHeaders\`. */
export async function executeTypedControllerRequest(
  url: string,
  method: string,
  ${hasHooks ? "" : "_"}actionName: string,
  body: string | undefined,
  config: TypedControllerConfig = {},
  routeHeaders: Record<string, string> = {},
): Promise<Response> {
  const prepared = ${beforeHook ? `await ${beforeHook}(actionName, config)` : "config"};
  const init: RequestInit = { ...prepared.${fetchOptions}, method };
  init.headers = {
    ...(method !== "GET" && { "Content-Type": "application/json" }),
    ...routeHeaders,
    ...prepared.${headers},
  };
  if (body !== undefined) init.body = body;
  const response = await (prepared.${customFetch} ?? fetch)(url, init);${afterHook ? `\n  await ${afterHook}(actionName, response, prepared);` : ""}
  return response;
}`,
  ];
}

/** The shared code of the routes file. A helper is included only if the text `routes` calls it. */
export function routeRuntime(project: Project, routes: string): string[] {
  const { basePath, isPathsOnly } = settingsOf(project).routes;
  return [
    routes.includes("${$basePath}") && `const $basePath = ${basePath ?? '""'};`,
    ...(isPathsOnly ? [] : requests(project)),
    /\$(segment|glob)\(/.test(routes) && SEGMENT,
    routes.includes("$beforeGlob(") && BEFORE_GLOB,
    routes.includes("$glob(") && GLOB,
    routes.includes("$search(") && SEARCH,
  ].filter((part) => part !== false);
}
