import fs from "node:fs";
import { expect, test } from "vitest";
import { openWorkspace, ROOT } from "../../../test/support/workspace";
import { readSettings } from "./settings";

test.each([
  [{ env: "staging" }, 'ashLens.env is ignored: it must be dev, test or prod, and is "staging"'],
  [{ ashTypescript: 0.2 }, "ashLens.ashTypescript is ignored: it must be a version in quotes"],
  [{ manifest: true }, "it must be a path"],
  [{ rules: ["dangling-name"] }, "it must be an object of codes and levels"],
  [{ rules: { "dangling-name": "warn" } }, "it must be error, warning, information, hint or off"],
  [{ rules: { "dangling-names": "off" } }, "ashLens.rules.dangling-names is ignored: no rule has"],
  [{ languages: ["java"] }, "it must be a list that holds typescript, kotlin or swift"],
  [{ lenses: { try: true } }, "ashLens.lenses.try is ignored: it must be resource, action or off"],
  [{ rule: { a: "off" } }, "ashLens.rule.a is ignored: there is no such setting"],
])("%j is reported", (section, message) => {
  const { settings, problems } = readSettings({ ...section, "lenses.preview": false });
  expect(problems).toEqual([{ message: expect.stringContaining(message) }]);
  expect(settings).toEqual({ previewLenses: false, rules: {} });
});

test("the default of every setting is valid, and so are what other editors send for none", () => {
  const { properties } = JSON.parse(fs.readFileSync("package.json", "utf8")).contributes
    .configuration;
  const defaults = Object.entries(properties).map(([name, one]) => [
    name.replace("ashLens.", ""),
    one.default,
  ]);
  const others = [
    null,
    [],
    { rules: [] },
    { rules: { "empty-selection": "off" }, trace: { server: "verbose" } },
  ];
  for (const section of [Object.fromEntries(defaults), ...others])
    expect(readSettings(section).problems).toEqual([]);
});

test("stored settings may be nested, and a file that does not parse is reported", () => {
  const stored = (text) => openWorkspace({ ".vscode/settings.json": text }).workspace;
  const nested = stored(
    '{ "ashLens": { "env": "test" }, /* fine */ "ashLens.lenses": { "try": "off" }, }',
  );
  expect(nested.settingsFor(ROOT)).toMatchObject({ env: "test", tryLenses: "off" });
  expect(nested.storedSettingsProblems()).toEqual([]);
  expect(stored('{\n  "a": 1\n  "ashLens.env": "test" }').storedSettingsProblems()).toEqual([
    {
      file: `${ROOT}/.vscode/settings.json`,
      message: "Some settings may be ignored: comma expected on line 3.",
    },
  ]);
});
