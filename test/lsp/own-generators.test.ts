import fs from "node:fs";
import { expect, test } from "vitest";
import { replaceIn, scratchFolder, writeFiles } from "../support/disk";
import { linkPackage, LUA_APP } from "../support/lua-app";
import { isExhaustive, sampled } from "../support/seeded";
import { readFolder } from "../support/workspace";
import { connect } from "./client";

const GAME = "lib/game.ex";
const CUSTOMER = "lib/shop/customer.ex";

async function open(files, generator, { choice = "Run It", ...options } = {}) {
  const settings = {
    ".vscode/settings.json": JSON.stringify({ "ashLens.generators": [generator] }),
  };
  const root = linkPackage(scratchFolder({ ...files, ...settings }));
  const client = await connect(root, {
    initializationOptions: { previews: true },
    answer: (method) => (method === "window/showMessageRequest" ? { title: choice } : null),
    ...options,
  });
  const file = GAME in files ? GAME : CUSTOMER;
  await client.open(file);
  const at = (text) => ({ uri: client.uriOf(file), position: client.rangeOf(file, text).start });
  const ask = (method, params) => client.connection.sendRequest(method, params);
  return {
    root,
    client,
    languages: async () => (await ask("ashLens/languages", null)).map(({ id }) => id),
    preview: (language, text = "attribute :") =>
      ask("ashLens/preview", { ...at(text), language, scope: "module" }),
    definition: (language, inPreview) =>
      ask("ashLens/previewDefinition", {
        ...at("attribute :"),
        language,
        scope: "module",
        inPreview,
      }),
    hover: async (text) =>
      (await client.request("textDocument/hover", file, at(text))).contents.value,
  };
}

test("once the user agrees, a generator gets diagnostics, a lens, hover and a preview that follows the text", async () => {
  const { client, preview, hover, definition } = await open(LUA_APP, "lua.mjs");
  await expect.poll(() => client.codes(GAME)).toEqual(["invalid-field-name"]);
  expect(
    client.requests.filter(({ method }) => method === "window/showMessageRequest"),
  ).toHaveLength(1);
  expect((await client.request("textDocument/codeLens", GAME))[0].command).toMatchObject({
    title: "Preview Lua",
    command: "ashLens.previewLanguage",
    arguments: [{ language: "lua" }],
  });
  expect(await hover("done?, :boolean")).toContain(
    "**Lua**\n```lua\n---@field finished boolean?\n```",
  );
  expect(await hover("done?, :boolean")).not.toContain("Clients do not see");

  const { text, highlights } = await preview("lua", "until");
  expect(text).toMatch(/^-- Lua for the whole client/);
  expect(text.split("\n")[highlights[0].start.line]).toBe("---@field until string?");
  expect((await definition("lua", highlights[0].start)).range.start.line).toBe(
    client.rangeOf(GAME, "until").start.line,
  );

  await client.replace(GAME, '"finished"', '"isOver"');
  expect((await preview("lua")).text).toContain("---@field isOver boolean?");
});

test("the actions of its side can be tried", async () => {
  const { client, languages } = await open(LUA_APP, "lua.mjs");
  await expect.poll(languages).toContain("lua");
  const ask = (method, params) => client.connection.sendRequest(method, params);
  await client.open(
    "quests.ashrpc",
    await ask("ashLens/try", { uri: client.uriOf(GAME), action: "list_quests", side: "lua" }),
  );
  const request = {
    uri: client.uriOf("quests.ashrpc"),
    position: client.rangeOf("quests.ashrpc", '"action"').start,
  };
  expect(await ask("ashLens/run", { ...request, purpose: "run" })).toMatch(
    /"success": true[^]*"finished"/,
  );
});

test("it follows the disk, its own module and the setting", async () => {
  const { root, client, preview, languages } = await open(LUA_APP, "lua.mjs");
  await expect.poll(languages).toContain("lua");
  const shown = async () => (await preview("lua")).text;
  expect(await shown()).toContain('"/rpc/run"');
  fs.appendFileSync(`${root}/config/config.exs`, 'config :ash_lua, run_endpoint: "/lua"\n');
  await expect.poll(shown).toContain('"/lua"');

  replaceIn(`${root}/lua.mjs`, "|until)", ")");
  await expect.poll(() => client.codes(GAME)).toEqual([]);

  writeFiles(root, { ".vscode/settings.json": "{}" });
  await expect.poll(languages).toEqual(["typescript", "kotlin", "swift"]);
});

const TRAP = 'import fs from "node:fs"; fs.writeFileSync(new URL("ran", import.meta.url), "");';

test.each(
  sampled(
    [
      ["the user declines", "window/showMessageRequest", { choice: "Not Now" }],
      ["the editor has no such question", "window/showMessageRequest", { answer: () => null }],
      [
        "the extension says no",
        "ashLens/mayRun",
        { initializationOptions: { asksConsent: true }, answer: () => false },
      ],
    ],
    1,
  ),
)("it is not run when %s", async (_, question, options) => {
  const { root, client, languages, hover, preview } = await open(
    { ...readFolder("examples"), "trap.mjs": TRAP },
    "trap.mjs",
    options,
  );
  await expect.poll(() => client.requests.map(({ method }) => method)).toContain(question);
  await client.replace(CUSTOMER, "born_on", "born_at");
  expect(await hover("born_at")).toContain("bornAt");
  expect(await preview("trap")).toBeNull();
  expect(await languages()).toEqual(["typescript", "kotlin", "swift"]);
  expect(client.requests.filter(({ method }) => method === question)).toHaveLength(1);
  expect(fs.existsSync(`${root}/ran`)).toBe(false);
});

/** It does what the name of an attribute tells it to. */
const MOODY = `export default { id: "moody", name: "Moody", describe() { throw new Error("no hover") }, generate(project) {
  const names = project.resource("Shop.Customer").fields.map(({ name }) => name);
  console.log("Content-Length: 1");
  if (names.includes("throws")) throw new Error("oops");
  if (names.includes("exits")) process.exit(3);
  while (names.includes("hangs"));
  return { files: [{ path: "moody.txt", text: names.join() }] };
} }`;

test.each(
  sampled(
    [
      ["throws", "failed: Error: oops"],
      ["exits", "ended before it answered"],
      // This case spends ten seconds waiting.
      ...(isExhaustive ? [["hangs", "was stopped after 10 seconds"]] : []),
    ],
    1,
  ),
)("a generator that %s costs one preview", async (fault, why) => {
  const { client, preview, hover, languages } = await open(
    { ...readFolder("examples"), "moody.mjs": MOODY },
    "moody.mjs",
  );
  await expect.poll(languages).toContain("moody");
  await client.replace(CUSTOMER, "born_on", fault);
  const failing = preview("moody");
  expect((await preview("typescript")).text).toContain(`${fault}: AshDate`);
  expect(await hover(fault)).toMatch(/\*\*TypeScript\*\*[^]*\*\*Moody\*\*: its generator/);
  expect((await failing).text).toContain(why);

  await client.replace(CUSTOMER, fault, "is_calm");
  expect((await preview("moody")).text).toContain("is_calm");
  await expect.poll(() => client.log.join()).toContain("Content-Length: 1");
});

test.each(
  sampled(
    [
      ["none.mjs", "", "names none.mjs, which does not exist"],
      ["own.mjs", "export default {", "could not be loaded: "],
      ["own.mjs", "export default { generate() {} }", "needs an `id`"],
      [
        "own.mjs",
        'export default { id: "x", name: "[a](b)", generate() {} }',
        "needs a short `name`",
      ],
      [
        "own.mjs",
        'export default { id: "swift", name: "Mine", generate() {} }',
        "another language has its id",
      ],
    ],
    2,
  ),
)("%s, holding %j, is refused with a reason", async (file, source, reason) => {
  const { client, languages } = await open({ ...readFolder("examples"), "own.mjs": source }, file);
  await expect.poll(() => client.messages.join()).toContain(reason);
  expect(await languages()).toHaveLength(3);
});
