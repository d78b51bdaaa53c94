import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { GENERATORS } from "../../../shared/src/generators/index";
import { scratchFolder } from "../../../test/support/disk";
import { itemApp, itemFiles } from "../../../test/support/item-app";
import {
  conformanceApp,
  mixFile,
  openWorkspace,
  parse,
  readFolder,
} from "../../../test/support/workspace";
import { hover } from "../features/hover";
import { preview } from "../features/preview";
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
  test.each(["attribute :b, [", 'attribute :b, "', "attribute :b, "])(
    "after %j the findings stay, on their names",
    (half) => {
      const app = itemApp({ resource: INVALID });
      app.type(
        "lib/item.ex",
        app.text("lib/item.ex").replace("attribute :a_1", `${half}\n    attribute :a_1`),
      );
      expect(app.findings()).toEqual(["invalid-field-name a_1"]);
      expect(app.fixes()).toEqual([]);
    },
  );

  test("typing a resource one character at a time never throws, nor blames a file that does not parse on another", () => {
    const files = readFolder("examples");
    const app = openWorkspace(files);
    const text = files["lib/shop/order.ex"];
    for (let length = 0; length <= text.length; length += 1) {
      app.type("lib/shop/order.ex", text.slice(0, length));
      const position = { line: text.slice(0, length).split("\n").length - 1, character: 6 };
      hover(app.workspace, "/project/lib/shop/order.ex", position);
      preview(app.workspace, {
        file: "/project/lib/shop/order.ex",
        position,
        language: length % 2 ? "kotlin" : "typescript",
        scope: "module",
      });
      expect(app.findings().filter((finding) => /^(unknown|missing)-/.test(finding))).toEqual([]);
    }
    expect(app.findings()).toEqual(openWorkspace(files).findings());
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

test("after any edits, creations and deletions, the incremental result equals a fresh one", () => {
  const original = conformanceApp("fleet");
  const names = Object.keys(original).filter((file) => /^(lib|config)\//.test(file));
  const EDITS = [
    (text) => text,
    () => undefined,
    (text) => text.replace("attribute :", "attribute :x_1"),
    (text) => text.replace("public?: true", "public?: false"),
    (text) => text.replace(/defmodule (\S+)/, "defmodule $1Old"),
    (text) => text.replace(":snake_case", ":camel_case").replace(":read", ":gone"),
    (text) => text.slice(0, text.length / 2),
  ];
  const outcome = (app) => [
    app.findings(),
    ...Object.values(GENERATORS).map((generator) =>
      generator.generate(app.project, (path) => path),
    ),
  ];

  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(EDITS.length - 1)), {
        minLength: 1,
        maxLength: 6,
      }),
      (steps) => {
        const [app, files] = [openWorkspace(original), { ...original }];
        for (const [file, edit] of steps) {
          outcome(app);
          app.write(file, (files[file] = EDITS[edit](original[file])));
        }
        expect(outcome(app)).toEqual(
          outcome(
            openWorkspace(
              Object.fromEntries(Object.entries(files).filter(([, text]) => text !== undefined)),
            ),
          ),
        );
      },
    ),
    { seed: 20261220, numRuns: 40 },
  );
});
