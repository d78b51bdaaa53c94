import { expect, test } from "vitest";
import { openWorkspace } from "../support/workspace";
import { filesOf, recordingServer, relayFiles, writeClient } from "./client";

const ROUTES = "assets/js/routes.ts";
const routesOf = (changes, beside) => writeClient(openWorkspace(relayFiles(changes)), beside);

test("a path helper encodes its parameters, and leaves out what is null", () => {
  const edits = [
    ["argument :page_number,", "argument :tags, {:array, :string}\nargument :page_number,"],
  ];
  const { trackPath, findPath, homePath, signInPath } = routesOf({ edits }).load(ROUTES);
  expect([homePath(), signInPath()]).toEqual(["/", "/account"]);
  expect(trackPath({ trackingCode: "a/b?c#d é" }, { showMap: null })).toBe(
    "/track/a%2Fb%3Fc%23d%20%C3%A9",
  );
  expect(findPath({ term: "a&b", tags: ["x", "y"], pageNumber: 0 })).toBe(
    "/find?term=a%26b&tags%5B%5D=x&tags%5B%5D=y&pageNumber=0",
  );
  expect(() => trackPath({ trackingCode: ".." })).toThrow("cannot be a segment");
});

test("a route function makes its request, with the hooks around it", async () => {
  const server = await recordingServer();
  const hooks = `export const seen: unknown[] = [];
export const before = async (name: string, config: any) => ({ ...config, headers: { ...config.headers, "X-Route": name } });
export const after = async (name: string, response: Response, config: any) => void config.hookCtx?.push(name, response.status);`;
  const client = routesOf(
    {
      options: `typed_controller_base_path: "${server.url}", typed_controller_before_request_hook: "Hooks.before",
        typed_controller_after_request_hook: "Hooks.after", typed_controller_hook_context_type: "unknown[]",
        typed_controller_import_into_generated: [%{import_name: "Hooks", file: "assets/js/hooks.ts"}]`,
    },
    { "assets/js/hooks.ts": hooks },
  );
  const { staffAmendLabel, signOut } = client.load(ROUTES);
  const hookCtx = [];
  const response = await staffAmendLabel(
    { parcelId: "a b" },
    { shipOn: "2026-01-02" },
    { headers: { "X-Own": "1" }, hookCtx },
  );
  await signOut();
  expect([response.status, hookCtx]).toEqual([200, ["amendLabel", 200]]);
  expect(server.requests).toMatchObject([
    {
      method: "PATCH",
      url: "/staff/labels/a%20b",
      headers: { "content-type": "application/json", "x-own": "1", "x-route": "amendLabel" },
      body: { shipOn: "2026-01-02" },
    },
    { method: "DELETE", url: "/account", body: null },
  ]);
  expect(client.typeErrors()).toEqual([]);
});

test("a GET route with `returns` has a function, whose body is typed once it is ok", async () => {
  const server = await recordingServer();
  const usage = `import { find } from "./routes";
export async function hits() {
  const response = await find({ term: "a" });
  return response.ok ? (await response.json()).hitCount.toFixed() : undefined;
}`;
  const client = routesOf(
    {
      version: "0.19.4",
      options: `typed_controller_base_path: "${server.url}"`,
      edits: [
        [
          "get :find do",
          "get :find do\nreturns :map\nconstraints fields: [hit_count: [type: :integer, allow_nil?: false]]",
        ],
      ],
    },
    { "assets/js/usage.ts": usage },
  );
  server.reply.body = { hitCount: 3 };
  expect(await client.load("assets/js/usage.ts").hits()).toBe("3");
  expect(server.requests[0]).toMatchObject({
    method: "GET",
    url: "/find?term=a",
    headers: { accept: "application/json" },
  });
  expect(client.typeErrors()).toEqual([]);
  expect(client.files["assets/js/ash_valibot.ts"]).toContain("findValibotSchema");
});

test.each([
  [
    'scope path: "/a/", alias: RelayWeb do\n  scope "/b" do\n get "/c/", PageController, :home\n end\nend',
    { homePath: "/a/b/c" },
  ],
  [
    'scope "/x", Other do\n  get "/", RelayWeb.PageController, :home, alias: false\nend',
    { homePath: "/x" },
  ],
  [
    'live_session :s do\n  match :get, "/m", RelayWeb.PageController, :home\nend',
    { homePath: "/m" },
  ],
  [
    'get "/a", RelayWeb.PageController, :home, as: :old_page\nget "/b", RelayWeb.PageController, :home, as: :new_page',
    { oldHomePath: "/a", newHomePath: "/b" },
  ],
  [
    'for lang <- ["en"] do\n  get "/#{lang}", RelayWeb.PageController, :home\nend',
    { homePath: "/en" },
  ],
  [
    'resources "/shops", Other, singleton: true do\n  get "/home", RelayWeb.PageController, :home\nend',
    { homePath: "/shops/home" },
  ],
  ["", { homePath: "" }],
])("the router %j", (routes, expected) => {
  const files = {
    ...relayFiles(),
    "lib/relay_web/router.ex": `defmodule RelayWeb.Router do\nuse Phoenix.Router\n${routes}\nend`,
  };
  const client = writeClient(openWorkspace(files)).load(ROUTES);
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, client[name]()]))).toEqual(
    expected,
  );
});

test("settings choose paths alone, plain parameters and namespace files", () => {
  const files = filesOf(
    openWorkspace(
      relayFiles({
        options:
          "typed_controller_mode: :paths_only, typed_controller_path_params_style: :args, enable_controller_namespace_files: true",
        edits: [
          [
            "module_name RelayWeb.LabelController",
            'module_name RelayWeb.LabelController\nnamespace "labels"',
          ],
        ],
      }),
    ),
  );
  expect(files[ROUTES]).toContain("staffPrintLabelPath(parcelId: UUID): string");
  expect(files[ROUTES]).not.toContain("async function");
  expect(files["assets/js/labels.ts"]).toMatch(
    /staffPrintLabelPath,\n\} from ".\/routes"[^]*staffAmendLabelZodSchema/,
  );
});
