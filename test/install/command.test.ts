import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { NODE_24 } from "../../scripts/code-server.mjs";
import { envForOtherInstalls } from "../../scripts/npm-env.mjs";
import { commitAll, git, replaceIn, writeFiles } from "../support/disk";
import { LUA_APP } from "../support/lua-app";
import { connectToMcp } from "../support/mcp.mjs";
import { BOOK, SHOP_FILES } from "../support/shop-app";
import { readFolder } from "../support/workspace";

let env = envForOtherInstalls;

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const install = (cwd, ...args) =>
  run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);

/** A folder with the example app, and a repository that holds the source as it stands, with nothing built. */
function elsewhere() {
  const top = fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-install-"));
  onTestFinished(() => fs.rmSync(top, { recursive: true, force: true }));
  const files = run(
    ".",
    "git",
    "ls-files",
    "--cached",
    "--others",
    "--exclude-standard",
    "-z",
  ).split("\0");
  for (const file of files.filter((name) => name && fs.existsSync(name)))
    fs.cpSync(file, `${top}/source/${file}`);
  commitAll(`${top}/source`);
  writeFiles(`${top}/app`, { ...readFolder("examples"), "package.json": "{}" });
  return top;
}

/** Uses each bundle and both WebAssembly files. */
function expectItWorks(command, app) {
  const ashLens = (...args) => spawnSync(command, args, { cwd: app, env, encoding: "utf8" });
  expect(ashLens("check")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("invalid-field-name"),
  });
  expect(ashLens("check", "--fix").status).toBe(0);
  expect(ashLens("generate", "--target", "typescript").status).toBe(0);
  writeFiles(app, {
    "assets/js/empty.ts":
      'import { listCustomers } from "./ash_rpc";\nlistCustomers({ fields: [] });\n',
  });
  expect(ashLens("check", "--front-end").stdout).toContain("assets/js/empty.ts:2");
}

/** What a team does in CI, and what an agent asks. */
async function expectGateAndAnswers(command, app) {
  const ashLens = (...args) => spawnSync(command, args, { cwd: app, env, encoding: "utf8" });
  const edit = (from, to) => replaceIn(`${app}/${BOOK}`, from, to);
  writeFiles(app, SHOP_FILES);
  commitAll(app);
  expect(ashLens("describe", "Book.reprice").stdout).toContain("Who may run it");
  expect(ashLens("references", "Book.price").stdout).toContain("accept [:price]");
  expect(ashLens("rename", "Book.stock", "shelve", "--write").status).toBe(0);
  expect(git(app, "diff")).toContain("+      post :shelve");

  edit("authorize_if actor_present()", "authorize_if always()");
  expect(ashLens("diff", "--against", "main...HEAD", "--fail-on", "wider-access")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Shop.Book.read: more actors may run it"),
  });

  edit("action(:everything)", "action(:everythng)");
  expect(ashLens("check", "--fail-on", "warning").status).toBe(1);
  expect(ashLens("check", "--write-baseline").status).toBe(0);
  edit("accept [:price]", "accept [:prise]");
  const gate = ashLens("check", BOOK, "--fail-on", "warning", "--format", "sarif");
  expect(gate.status).toBe(1);
  expect(JSON.parse(gate.stdout).runs[0].results.map(({ message }) => message.text)).toEqual([
    expect.stringContaining("prise"),
  ]);

  const mcp = await connectToMcp(command, ["mcp"], { cwd: app, env });
  onTestFinished(mcp.close);
  expect(await mcp.call("check", { paths: [BOOK] })).toMatch(/^1 finding:\n.*prise/);
}

/** The package holds the build, the manual and the schemas, and no source, test or picture. */
function expectOnlyWhatShips(installed) {
  const files = Object.keys(readFolder(installed));
  const ships = /^(dist|schemas|docs\/examples)\/|^(docs\/)?[\w-]+\.md$|^(LICENSE|package\.json)$/;
  expect(files.filter((file) => !ships.test(file))).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(["LICENSE", "README.md", "docs/cli.md"]));
}

/** Runs the generators that the installed package brings with its manual. */
function expectExamplesWork(app) {
  const examples = `${app}/node_modules/ash-lens/docs/examples`;
  const ashLens = (cwd, ...args) => run(cwd, `${app}/node_modules/.bin/ash-lens`, ...args);
  expect(ashLens(app, "generate", "--target", `${examples}/python.mjs`)).toContain(
    "Wrote clients/ash_rpc.py",
  );

  const game = writeFiles(`${app}/../game`, LUA_APP);
  ashLens(game, "check", "--fix", "--generator", `${examples}/lua.mjs`);
  ashLens(game, "generate", "--target", `${examples}/lua.mjs`);
  const call = `io.write(dofile("clients/ash_rpc.lua").listQuests(function(path, action) return path .. " " .. action end, {}))`;
  expect(
    run(
      game,
      "nvim",
      "--headless",
      "-n",
      "-i",
      "NONE",
      "-u",
      "NONE",
      "-c",
      `lua ${call}`,
      "-c",
      "qall!",
    ),
  ).toBe("/rpc/run list_quests");
}

/** Puts npm 12 first on the PATH, with the newer Node that it needs. Returns what undoes that. */
function useNpm12() {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-npm-"));
  writeFiles(home, { "package.json": "{}" });
  install(home, "--ignore-scripts", "npm@12", `node@npm:${NODE_24}`);
  const folders = ["node/bin", ".bin"].map((folder) => path.join(home, "node_modules", folder));
  env = { ...env, PATH: [...folders, env.PATH].join(path.delimiter) };
  expect(run(home, "npm", "--version")).toMatch(/^12\./);
  return () => {
    env = envForOtherInstalls;
    fs.rmSync(home, { recursive: true, force: true });
  };
}

describe.each([
  ["this machine's npm", () => undefined],
  ["npm 12", useNpm12],
])("with %s", (_, chooseNpm) => {
  beforeAll(chooseNpm, 300_000);

  test("the command works when installed globally from the tarball", async () => {
    const top = elsewhere();
    const tarball = run(
      `${top}/source`,
      "npm",
      "pack",
      "--silent",
      "--pack-destination",
      top,
    ).trim();
    fs.rmSync(`${top}/source`, { recursive: true });
    install(top, "--global", "--prefix", `${top}/global`, `./${tarball}`);
    expectOnlyWhatShips(`${top}/global/lib/node_modules/ash-lens`);
    expectItWorks(`${top}/global/bin/ash-lens`, `${top}/app`);
    await expectGateAndAnswers(`${top}/global/bin/ash-lens`, `${top}/shop`);
  });

  test("the command works when installed globally from a git URL", () => {
    const top = elsewhere();
    install(
      top,
      "--global",
      "--allow-git=root",
      "--prefix",
      `${top}/global`,
      `git+file://${top}/source`,
    );
    fs.rmSync(`${top}/source`, { recursive: true });
    expectItWorks(`${top}/global/bin/ash-lens`, `${top}/app`);
  });

  test("the command and the library work when a project depends on a git URL", () => {
    const top = elsewhere();
    writeFiles(`${top}/app`, { ".npmrc": "allow-git=root\n" });
    install(`${top}/app`, "--save-dev", `git+file://${top}/source`);
    fs.rmSync(`${top}/source`, { recursive: true });
    expectItWorks(`${top}/app/node_modules/.bin/ash-lens`, `${top}/app`);
    expect(run(`${top}/app`, "node", "--print", 'typeof require("ash-lens").openProjects')).toBe(
      "function\n",
    );
    expect(fs.existsSync(`${top}/app/node_modules/ash-lens/dist/types/server/src/api.d.ts`)).toBe(
      true,
    );
    expectExamplesWork(`${top}/app`);
  });
});
