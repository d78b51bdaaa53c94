import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { ashLens, replaceIn, scratchFolder, writeFiles } from "../support/disk";
import { linkPackage, LUA_APP } from "../support/lua-app";
import { startMock } from "../support/mock";

const WITH_LUA = ["--generator", "./lua.mjs"];
const luaApp = (more = {}) => linkPackage(scratchFolder({ ...LUA_APP, ...more }));
const findings = (folder, ...args) =>
  JSON.parse(ashLens(folder, "check", "--format", "json", ...args).stdout).diagnostics;

test("a side's own rule for names is checked, fixed and followed by its generator", () => {
  const folder = luaApp();
  expect(findings(folder, ...WITH_LUA)).toMatchObject([
    {
      code: "invalid-field-name",
      severity: "error",
      message: expect.stringMatching(/`until`.*cannot follow a dot in Lua/),
    },
  ]);
  expect(ashLens(folder, "generate", "--target", "./lua.mjs").status).toBe(1);

  expect(ashLens(folder, "check", "--fix", ...WITH_LUA).status).toBe(0);
  const [, mapped] = /field_names done\?: "finished", until: "(\w+)"/.exec(
    fs.readFileSync(`${folder}/lib/game.ex`, "utf8"),
  );
  expect(ashLens(folder, "generate", "--target", "./lua.mjs").status).toBe(0);
  const lua = fs.readFileSync(`${folder}/clients/ash_rpc.lua`, "utf8");
  expect(lua).toContain(`---@field finished boolean?\n---@field ${mapped} string?`);
  expect(lua).toContain(
    'M["addQuest"] = function(post, request) return post("/rpc/run", "add_quest", request) end',
  );
});

test.each([
  ["type_name", "type_nme", "unknown-word"],
  [":list_quests, :read", ":list_quests, :reed", "unknown-action"],
  ['done?: "finished"', 'done?: "id"', "duplicate-client-name"],
])("in its sections, %j written as %j is %s", (right, wrong, code) => {
  const folder = luaApp();
  replaceIn(`${folder}/lib/game.ex`, right, wrong);
  expect(findings(folder, ...WITH_LUA).map((one) => one.code)).toContain(code);
});

test("a generator that only a setting names is not run, and its sections raise no alarm", () => {
  const folder = luaApp({
    ".vscode/settings.json": '{ "ashLens.generators": ["trap.mjs"] }',
    "trap.mjs": 'import fs from "node:fs"; fs.writeFileSync("ran", "");',
  });
  expect(
    findings(folder).filter(({ severity }) => ["error", "warning"].includes(severity)),
  ).toEqual([]);
  expect(fs.existsSync(`${folder}/ran`)).toBe(false);
});

test("the mock serves its actions, by its mappings, callbacks and config", async () => {
  const folder = luaApp();
  replaceIn(
    `${folder}/lib/game.ex`,
    "attribute :until, :date",
    "attribute :main_reward, Game.Reward",
  );
  writeFiles(folder, {
    "config/config.exs": `${LUA_APP["config/config.exs"]}config :ash_lua, run_endpoint: "/lua", output_field_formatter: :snake_case\n`,
    "lib/reward.ex": `defmodule Game.Reward do
      use Ash.Type.NewType, subtype_of: :map, constraints: [fields: [rare?: [type: :boolean]]]
      def lua_field_names, do: [rare?: "scarce"]
    end`,
  });
  const mock = await startMock(folder, ...WITH_LUA, "--target", "lua");
  onTestFinished(mock.stop);
  const body = {
    action: "add_quest",
    input: { finished: true, main_reward: { scarce: true } },
    fields: ["finished", { main_reward: ["scarce"] }],
  };
  const reply = await fetch(`${mock.url}/lua`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  expect(await reply.json()).toEqual({
    success: true,
    data: { finished: true, main_reward: { scarce: true } },
  });
});
