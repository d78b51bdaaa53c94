import { expect, test } from "vitest";
import { declarationsIn } from "../../server/src/script-checker/worker/declarations";
import { referencesInTypedModule } from "../../shared/src/references/typescript/in-typed-modules";
import { openWorkspace } from "../support/workspace";
import { filesOf, recordingServer, relayFiles, writeClient } from "./client";

const ROUTES = "assets/js/routes.ts";
const REST = "argument :file_path, {:array, :string}\n";
const EDITS = [
  ['get "/find"', 'get "/find/*file_path"'],
  ["argument :term,", `${REST}argument :term,`],
  ['post "/"', 'post "/in/*file_path"'],
  ["argument :pass_code,", `${REST}argument :pass_code,`],
  ['get "/", ', 'get "/*anything", '],
];
const appWith = (options) => openWorkspace(relayFiles({ edits: EDITS, options }));

test("a glob is filled from its argument, which then goes nowhere else", async () => {
  const server = await recordingServer();
  const client = writeClient(appWith(`typed_controller_base_path: "${server.url}"`));
  const { findPath, homePath, signIn } = client.load(ROUTES);
  expect([
    findPath({ term: "t", filePath: ["a b", "c/d"] }),
    findPath({ term: "t" }),
    homePath(),
  ]).toEqual(["/find/a%20b/c%2Fd?term=t", "/find/?term=t", "/"].map((path) => server.url + path));
  expect(() => findPath({ term: "t", filePath: [".."] })).toThrow("cannot be a segment");

  await signIn({ passCode: "1234", filePath: ["x", "y"] });
  expect(server.requests.map(({ url, body }) => [url, body])).toEqual([
    ["/account/in/x/y", { passCode: "1234" }],
  ]);
  expect(client.typeErrors()).toEqual([]);
});

test("the argument of a glob is told that ash_typescript does not fill it", () => {
  const findings = appWith()
    .findings()
    .filter((finding) => finding.includes("route"));
  expect(findings).toEqual(Array(2).fill("information route-mount file_path"));
});

test("a glob in the router is a use of its argument", () => {
  const app = appWith();
  const globs = referencesInTypedModule(app.project, "RelayWeb.Router")
    .filter(({ to }) => to.declared.name === "file_path")
    .map(({ at }) => app.text(at.file).slice(at.start - 1, at.end));
  expect(globs).toEqual(["*file_path", "*file_path"]);
});

test("a helper that leaves the glob in its URL does not count as out of date", () => {
  const helperIn = (text) => new Map(declarationsIn(text)).get("homePath");
  expect(helperIn(filesOf(appWith())[ROUTES])).toEqual(
    helperIn('export function homePath(): string { return "/*anything"; }'),
  );
});
