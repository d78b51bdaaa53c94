import { expect, test } from "vitest";
import { preview } from "../../server/src/features/preview";
import { ashLens, scratchFolder } from "../support/disk";
import { itemApp, itemFiles } from "../support/item-app";
import { mixFile, openWorkspace } from "../support/workspace";

const lock = (version) =>
  `%{\n  "ash": {:hex, :ash, "3.1.0"},\n  "ash_typescript": {:hex, :ash_typescript, "${version}", "ab12"},\n}\n`;
const requiring = (requirement) => mixFile("app", `deps: [{:ash_typescript, ${requirement}}]`);

test.each([
  [{ "mix.exs": requiring('"~> 0.16"'), "mix.lock": lock("0.18.1") }, "0.18.1 mix.lock"],
  [{ "mix.exs": requiring('"~> 0.17.3"') }, "0.17.3 mix.exs"],
  [{ "mix.exs": requiring('"~> 0.17.0"') }, "0.17 mix.exs"],
  [{ "mix.exs": requiring('"0.17.0"') }, "0.17.0 mix.exs"],
  [{ "mix.exs": requiring('">= 0.12.0 and < 0.16.0"') }, "0.12 mix.exs"],
  [{ "mix.exs": requiring('"~> 0.9 or ~> 0.18"') }, "0.18 mix.exs"],
  [{ "mix.exs": requiring('">= 0.0.0"') }, "0.20 default"],
  [{ "mix.exs": requiring('github: "a/b"') }, "0.20 default"],
  [
    {
      "mix.exs": requiring('github: "a/b"'),
      "mix.lock": '%{"ash_typescript": {:git, "https://example.com/a.git", "ab12", []}}',
      "deps/ash_typescript/mix.exs": '@version "0.15.1"',
    },
    "0.15.1 mix.lock",
  ],
  [
    { "mix.exs": mixFile("all", 'apps_path: "apps"'), "apps/web/mix.exs": requiring('"~> 0.16"') },
    "0.16 mix.exs",
  ],
  [
    { "mix.lock": lock("0.17.3"), ".vscode/settings.json": '{ "ashLens.ashTypescript": "0.18" }' },
    "0.18 setting",
  ],
])("%j is %s", (files, expected) => {
  const { number, from } = openWorkspace(files).project.version();
  expect(`${number} ${from}`).toBe(expected);
});

test("the rules move with the lock file, and each project has its own", () => {
  const files = Object.entries({ "mix.exs": mixFile(), ...itemFiles({}) });
  const app = openWorkspace(
    Object.fromEntries(
      ["a", "b"].flatMap((root) => files.map(([file, text]) => [`${root}/${file}`, text])),
    ),
  );
  expect(app.findings()).toEqual([]);
  app.write("b/mix.lock", lock("0.18.0"));
  expect(app.diagnostics().map(({ file, finding }) => `${file} ${finding.code}`)).toEqual([
    "/project/b/lib/domain.ex missing-manifest-module",
  ]);
});

test.each([
  ["0.20.7", []],
  ["0.21.0", ["information unknown-version :ash_typescript"]],
  ["1.0.0-rc.1", ["information unknown-version :ash_typescript"]],
])("%s gets the newest rules, and the notes %j", (version, notes) => {
  const app = itemApp({ version });
  expect([app.findings(), app.project.supports("exactKeys")]).toEqual([notes, true]);
});

test.each([
  ["0.18.0", "// For ash_typescript 0.18.0, from mix.exs.\n"],
  ["0.15.3", "// For ash_typescript 0.15.3, from mix.exs.\n"],
])("the header of a preview names %s", (version, line) => {
  const app = itemApp({ version });
  const [file, position] = app.at("lib/item.ex", "App.It‸em");
  expect(
    preview(app.workspace, { file, position, language: "typescript", scope: "module" }).text,
  ).toContain(line);
});

test("inspect shows the version, which the flag overrides", () => {
  const root = scratchFolder({ "mix.exs": mixFile(), ...itemFiles({}) });
  expect(ashLens(root, "inspect").stdout).toContain("ash_typescript 0.17.3, from mix.exs");
  const { projects } = JSON.parse(
    ashLens(root, "inspect", "--format", "json", "--ash-typescript", "0.20").stdout,
  );
  expect(projects[0].ashTypescript).toEqual({ version: "0.20", from: "setting" });
  expect(ashLens(root, "check", "--ash-typescript", "new")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("must be a version"),
  });
});
