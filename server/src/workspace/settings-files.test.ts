import { expect, test } from "vitest";
import { below } from "../../../test/support/disk";
import { itemFiles } from "../../../test/support/item-app";
import { mixFile, openWorkspace, ROOT } from "../../../test/support/workspace";

const INVALID = { resource: "attributes do\n  attribute :a_1, :string, public?: true\nend" };

test("flags win over ash-lens.json, and that over the editor and .vscode, setting by setting", () => {
  const { workspace } = openWorkspace({
    "ash-lens.json":
      '{ "version": 1, /* ours */ "env": "test", "rules": { "unknown-name": "error" } }',
    ".vscode/settings.json": JSON.stringify({
      "ashLens.env": "dev",
      "ashLens.ashKotlin": "0.1",
      "ashLens.manifest": "stored.json",
      "ashLens.rules": { "unknown-name": "off", "dangling-name": "off" },
    }),
  });
  const given = { env: "prod", manifest: "given.json" };
  const inEffect = {
    manifest: "given.json",
    ashKotlin: "0.1",
    rules: { "unknown-name": "error", "dangling-name": "off" },
  };
  workspace.settings.set({ ...given, isFromEditor: true });
  expect(workspace.settingsFor(ROOT)).toMatchObject({ ...inEffect, env: "test" });
  workspace.settings.set(given);
  expect(workspace.settingsFor(ROOT)).toMatchObject({ ...inEffect, env: "prod" });
});

test.each([
  [["/backend/lib/item.ex"], 0],
  [["./backend/lib/"], 0],
  [["item.ex"], 0],
  [["*.ex", "!item.ex"], 1],
  [["/lib/"], 1],
])(
  "excluding %j above the project leaves %i findings, and the files are still read",
  (exclude, count) => {
    const app = openWorkspace(below("backend", { "mix.exs": mixFile(), ...itemFiles(INVALID) }));
    expect(app.findings()).toHaveLength(1);
    app.write("ash-lens.json", JSON.stringify({ exclude }));
    expect(app.findings()).toHaveLength(count);
    expect(app.project.resourceNames()).toEqual(["App.Item"]);
  },
);

test.each([
  [
    '{ "version": 2, "env": "test" }',
    "its version is 2, and this Ash Lens reads version 1",
    undefined,
  ],
  [
    '{ "env": "test", "exclued": [] }',
    "The setting exclued is ignored: this file takes only",
    "test",
  ],
  ['{ "env": "test", "rules": { "a": "off" } }', "The setting rules.a is ignored: no rule", "test"],
  ['{ "env": "test"\n "rules": {} }', "comma expected on line 2", "test"],
  ["", "This file is ignored: value expected on line 1", undefined],
])("%j is reported, and what is valid holds", (text, message, env) => {
  const { workspace } = openWorkspace({ "ash-lens.json": text });
  expect(workspace.storedSettingsProblems()).toEqual([
    { file: `${ROOT}/ash-lens.json`, message: expect.stringContaining(message) },
  ]);
  expect(workspace.settingsFor(ROOT).env).toBe(env);
});
