import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/disk";
import { itemApp, itemFiles } from "../../../test/support/item-app";
import { mixFile, openWorkspace, parse } from "../../../test/support/workspace";
import { nodeFileSystem } from "./file-system";
import { findElixirFiles } from "./walk";
import { Workspace } from "./workspace";

const resource = (name) => `defmodule ${name} do\n  use Ash.Resource\nend\n`;
const INVALID = "attributes do\n  attribute :a_1, :string, public?: true\nend";

test("build folders and ignored files are skipped, and a namespace called deps is not", () => {
  const { project, workspace } = openWorkspace({
    "mix.exs": mixFile(),
    ".gitignore": "/tmp/\n*.gen.ex\n",
    "lib/.gitignore": "!kept.gen.ex\nscratch/\n",
    "lib/deps/a.ex": resource("A"),
    "lib/kept.gen.ex": resource("Kept"),
    "lib/b.gen.ex": resource("B"),
    "lib/scratch/c.ex": resource("C"),
    ...Object.fromEntries(
      ["deps/d", "_build/d", "assets/node_modules/d", "tmp/d"].map((folder) => [
        `${folder}/mix.exs`,
        mixFile("d"),
      ]),
    ),
  });
  expect([workspace.projects().length, project.resourceNames()]).toEqual([1, ["A", "Kept"]]);
});

test("symlinked folders are followed, and a cycle ends", () => {
  const root = scratchFolder({ "app/lib/a.ex": "", "elsewhere/b.ex": "" });
  fs.symlinkSync(`${root}/elsewhere`, `${root}/app/lib/linked`);
  fs.symlinkSync(`${root}/app`, `${root}/app/lib/loop`);
  expect(findElixirFiles(nodeFileSystem, `${root}/app`)).toEqual([
    `${root}/app/lib/a.ex`,
    `${root}/app/lib/linked/b.ex`,
  ]);
});

test("a folder inside a project stands for the project", () => {
  const workspace = new Workspace(nodeFileSystem, parse);
  workspace.folders.set([
    `${scratchFolder({ "mix.exs": mixFile(), "lib/a.ex": resource("A"), "lib/sub/b.ex": resource("B") })}/lib/sub`,
  ]);
  expect(workspace.projects().map((project) => project.resourceNames())).toEqual([["A", "B"]]);
});

test("a file without Ash in it is never parsed", () => {
  const parsed = [];
  const workspace = new Workspace(
    nodeFileSystem,
    (file, text) => (parsed.push(file.split("/").at(-1)), parse(file, text)),
  );
  workspace.folders.set([
    scratchFolder({
      "mix.exs": mixFile(),
      "lib/a.ex": resource("A"),
      "lib/web.ex": "defmodule Web do\n  use GenServer\nend",
    }),
  ]);
  expect(workspace.projects()[0].resourceNames()).toEqual(["A"]);
  expect(parsed.sort()).toEqual(["a.ex", "mix.exs"]);
});

test("a buffer counts over the disk until it closes, also one that was never saved", () => {
  const app = openWorkspace({ "lib/a.ex": resource("A") });
  app.type("lib/a.ex", resource("B"));
  app.type("lib/new.ex", resource("New"));
  app.write("lib/a.ex", resource("C"));
  expect(app.project.resourceNames()).toEqual(["B", "New"]);
  for (const file of ["a", "new"]) app.workspace.files.close(`/project/lib/${file}.ex`);
  expect(app.project.resourceNames()).toEqual(["C"]);
});

describe("while a buffer is broken", () => {
  test.each([
    "attribute :b, [",
    'attribute :b, "',
    "attribute :b, ",
    "attribute :b, Ash.",
    "@",
    "end",
  ])("after %j the findings stay, on their names", (half) => {
    const app = itemApp({ resource: INVALID });
    app.type(
      "lib/item.ex",
      app.text("lib/item.ex").replace("attribute :a_1", `${half}\n    attribute :a_1`),
    );
    expect(app.findings()).toEqual(["invalid-field-name a_1"]);
    expect(app.fixes()).toEqual([]);
  });
});

describe("the form of a file", () => {
  const files = itemFiles({ resource: INVALID.replace("attribute :a_1", '"😀"; attribute :a_1') });
  const open = (change) => openWorkspace({ ...files, "lib/item.ex": change(files["lib/item.ex"]) });

  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["tabs", (text) => text.replaceAll("  ", "\t")],
  ])("%s changes nothing, nor does an emoji before the name", (_, change) => {
    const app = open(change);
    expect(app.findings()).toEqual(["invalid-field-name a_1"]);
    app.fix();
    expect(app.findings()).toEqual([]);
  });

  test.each([
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le"), "encoded as UTF-16"],
    ["Latin-1", (text) => Buffer.from(text.replace("😀", "é"), "latin1"), "another encoding"],
    ["size", (text) => text + " ".repeat(6 << 20), "larger than 5 MB"],
    ["nesting", (text) => text.replace('"😀"', "[".repeat(600) + "]".repeat(600)), "500 levels"],
  ])("a refusal for %s names the cause", (_, change, cause) => {
    expect(
      open(change)
        .diagnostics()
        .map(({ finding }) => finding.message),
    ).toEqual([expect.stringContaining(cause)]);
  });
});
