import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { PAGE_CHARACTERS, pagesOf } from "../../server/src/mcp/pages";
import { folderWithCommand } from "../support/command-on-path";
import { CLI, SHORT_LIVED } from "../support/command.mjs";
import { ashLens, below, commitAll, git, replaceIn, writeFiles } from "../support/disk";
import { connectToMcp } from "../support/mcp.mjs";
import { BOOK, SHOP, SHOP_FILES } from "../support/shop-app";

let top, root, mcp;

beforeAll(async () => {
  top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "ash lens mcp-")));
  root = `${top}/shop`;
  writeFiles(top, {
    ...below("shop", SHOP_FILES),
    "outside.json": "{}",
    "shop/.vscode/settings.json": '{ "ashLens.generators": ["generator.mjs"] }',
    "shop/generator.mjs":
      'import fs from "node:fs";\nfs.writeFileSync(new URL("ran", import.meta.url), "");\n',
  });
  commitAll(root);
  mcp = await connectToMcp(process.execPath, [...SHORT_LIVED, CLI, "mcp"], { cwd: root });
});

afterEach(() => {
  git(root, "checkout", ".");
  git(root, "clean", "-fd");
});

afterAll(async () => {
  await mcp.close();
  fs.rmSync(top, { recursive: true, force: true });
});

const edit = (from, to, file = BOOK) => replaceIn(`${root}/${file}`, from, to);

test("each tool answers, and none writes a file or runs the workspace's generator", async () => {
  const { tools } = await mcp.client.listTools();
  const calls = {
    list: [{}, /^domain Shop lib\/shop.ex:1\nresource Shop.Author /],
    describe: [{ name: "Book.reprice" }, /Who may run it[^]*:admin/],
    references: [{ name: "Book.price" }, /lib\/book.ex:\d+:\d+: accept \[:price\]/],
    check: [{ paths: [BOOK] }, /^No findings\.$|^\d findings?:\n(.*: (information|hint) .*\n?)+$/],
    preview: [{ name: "Shop" }, /export async function listBooks/],
    run: [{ action: "list_books" }, /example[^]*"fields"/],
    diff: [{}, /as it was at HEAD/],
    plan_rename: [
      { name: "Book.stock", newName: "shelve" },
      /changes 1 file[^]*\+ {4}create :shelve do/,
    ],
  };
  expect(tools.map(({ name }) => name)).toEqual(Object.keys(calls));
  expect(JSON.stringify(tools).length).toBeLessThan(PAGE_CHARACTERS);
  for (const [name, [args, expected]] of Object.entries(calls))
    expect(await mcp.call(name, args), name).toMatch(expected);
  expect(await mcp.call("describe", { name: "Shop", diagram: true })).toMatch(/^erDiagram/);
  expect(await mcp.call("list", { match: "listbooks" })).toBe("rpc Shop.list_books lib/shop.ex:6");
  expect(git(root, "status", "--short")).toBe("");
  expect(ashLens(root, "mcp", "--generator", "generator.mjs").stderr).toContain("unknown option");
});

test("the call right after a write sees it, even if the file's size stays", async () => {
  let last = "price";
  for (const name of ["pricf", "pricg", "prich", "prici", "pricj"]) {
    edit(`accept [:${last}]`, `accept [:${name}]`);
    expect(await mcp.call("check", { paths: [BOOK] })).toMatch(
      new RegExp(`lib/book.ex:\\d+:\\d+: error .*${name}`),
    );
    last = name;
  }
  expect(await mcp.call("check", { paths: [SHOP] })).toContain(
    "Other files have errors or warnings: lib/book.ex.",
  );
});

test("check says which resources it could only partly check", async () => {
  edit("uuid_primary_key :id", "$&\n for name <- Extra.names(), do: attribute(name, :string)");
  expect(await mcp.call("check", { paths: [BOOK] })).toContain("Only partly checked: Shop.Book (");
  expect(await mcp.call("check", { paths: [SHOP] })).not.toContain("partly");
});

test("it follows files that come, are replaced and go", async () => {
  const module = (name) =>
    `defmodule Shop.${name} do\n  use Ash.Resource, data_layer: :embedded\nend\n`;
  const resources = () => mcp.call("list", { kind: "resource" });
  writeFiles(root, { "lib/new/deep/tag.ex": module("Tag") });
  expect(await resources()).toContain("Shop.Tag");
  writeFiles(root, { "lib/new/deep/tag.tmp": module("Label") });
  fs.renameSync(`${root}/lib/new/deep/tag.tmp`, `${root}/lib/new/deep/tag.ex`);
  expect(await resources()).toContain("Shop.Label");
  fs.rmSync(`${root}/lib/new`, { recursive: true });
  expect(await resources()).not.toMatch(/Tag|Label/);
  edit("attributes do", "attributes do [");
  expect(await resources()).toMatch(/^⚠ lib\/book.ex does not parse/);
});

test("a request runs as an actor, with the policy that decided", async () => {
  const run = (actor) =>
    mcp.call("run", { action: "listBooks", request: { fields: ["price"] }, actor });
  expect(await run(null)).toMatch(/Run as nobody[^]*lib\/book.ex:\d+[^]*"success": false/);
  expect(await run({ literal: { role: "guest" } })).toContain('"price": null');
  expect(await run({ literal: { role: "admin" } })).toMatch(/"price": \d/);
});

test("diff sees an edit to access", async () => {
  edit("authorize_if actor_present()", "authorize_if always()");
  expect(await mcp.call("diff", { against: "main...HEAD" })).toContain("wider     Shop.Book.read");
  expect(await mcp.call("diff", { against: "nowhere" })).toBe(
    "ERROR Git knows no revision nowhere.",
  );
});

test("a long reply comes in pages that add up to the whole", async () => {
  const fields = Array.from({ length: 400 }, (_, index) => `many_${index}x`);
  edit(
    "uuid_primary_key :id",
    `$&${fields.map((name) => `\n attribute :${name}, :string`).join("")}`,
  );
  const pages = [];
  do pages.push(await mcp.call("list", { match: "many_", page: pages.length + 1 }));
  while (pages.at(-1).includes(`"page": ${pages.length + 1}`));
  expect(pages.length).toBeGreaterThan(2);
  expect(Math.max(...pages.map(({ length }) => length))).toBeLessThan(PAGE_CHARACTERS + 100);
  expect(pages.join("\n").match(/many_\w+/g)).toEqual(fields);
  expect(await mcp.call("list", { match: "many_", page: 99 })).toMatch(
    /^ERROR The reply has only \d pages/,
  );
  expect(await mcp.call("run", { action: "list_books", page: 2 })).toMatch(/^ERROR A later page/);

  const line = `x${"😀".repeat(PAGE_CHARACTERS)}`;
  expect(
    pagesOf(line)
      .map((page) => page.toWellFormed())
      .join(""),
  ).toBe(line);
});

test("a wrong call says what is wrong, and a path outside the project is refused", async () => {
  fs.symlinkSync(`${top}/outside.json`, `${root}/linked.json`);
  const seeded = (seed) =>
    mcp.call("run", { action: "list_books", request: { fields: ["id"] }, seed });
  expect(await seeded("../outside.json")).toBe("ERROR ../outside.json is outside the project.");
  expect(await seeded("linked.json")).toBe("ERROR linked.json is outside the project.");
  expect(
    await mcp.call("run", { action: "list_books", request: { "@seed": "../outside.json" } }),
  ).toMatch(/outside the project/);
  expect(await mcp.call("check", { paths: [".."] })).toBe("ERROR .. is outside the project.");
  expect(await mcp.call("check", { paths: ["lib/boook.ex"] })).toBe(
    "ERROR lib/boook.ex does not exist.",
  );
  expect(await mcp.call("describe", { name: "../outside.ex:1:1" })).toMatch(
    /^ERROR There is no name/,
  );
  expect(await mcp.call("describe", { name: "Bok" })).toMatch(
    /^ERROR Nothing is called[^]*Shop.Book /,
  );
  expect(await mcp.call("describe", { nam: "Book" })).toMatch(/^ERROR .*name/);
  expect(await mcp.call("plan_rename", { name: "Author.role", newName: "rank" })).toContain(
    "Do not apply the diff by itself",
  );
});

test("the hook in the docs shows the agent a mistake in the file that it edited", () => {
  const script = "docs/examples/check-edited.mjs";
  expect(fs.readFileSync("docs/agents.md", "utf8")).toContain(fs.readFileSync(script, "utf8"));
  const hook = (file) =>
    spawnSync(process.execPath, [script], {
      input: JSON.stringify({ tool_input: { file_path: `${root}/${file}` } }),
      env: { PATH: folderWithCommand() },
      encoding: "utf8",
    });
  edit("accept [:price]", "accept [:prise]");
  expect(hook(BOOK)).toMatchObject({ status: 2, stderr: expect.stringContaining("prise") });
  expect(hook(SHOP)).toMatchObject({ status: 0, stderr: "" });
});
