// Reads what a build offers by name, and what it makes of the stored files. Given a folder with a
// build, `node test/released/surface.mjs FOLDER` prints the record that a release is held to.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "jsonc-parser";
import { ts } from "ts-morph";
import { runCommand } from "../support/command.mjs";

const here = (...parts) => path.join(path.dirname(fileURLToPath(import.meta.url)), ...parts);
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");
const matches = (text, pattern) => [
  ...new Set([...text.matchAll(pattern)].map(([, name]) => name)),
];

const run = (build, cwd, ...args) =>
  runCommand(args, { cwd, bundle: path.join(build, "dist/cli.js") }).stdout;

function exportsOf(file) {
  const options = { module: ts.ModuleKind.Preserve, noLib: true, types: [] };
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return checker
    .getExportsOfModule(module)
    .map(({ name }) => name)
    .sort();
}

/** The path of each key in a JSON value. */
function keyPaths(value, prefix) {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, prefix));
  return Object.entries(typeof value === "object" ? (value ?? {}) : {}).flatMap(([key, inner]) => [
    `${prefix}.${key}`,
    ...keyPaths(inner, `${prefix}.${key}`),
  ]);
}

async function inCopyOf(sources, use) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-released-"));
  try {
    for (const source of sources) fs.cpSync(here(source), folder, { recursive: true });
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

const inDesk = (use) =>
  inCopyOf(["../conformance/data/apps/desk", "stored"], (folder) => {
    fs.renameSync(`${folder}/silenced.ex`, `${folder}/lib/silenced.ex`);
    return use(folder);
  });

/** Lets a stored generator import the build as `ash-lens`. */
function install(build, folder) {
  fs.mkdirSync(`${folder}/node_modules`);
  fs.symlinkSync(build, `${folder}/node_modules/ash-lens`, "junction");
}

const findings = (build, folder, ...flags) =>
  JSON.parse(run(build, folder, "check", "--format", "json", ...flags)).diagnostics.map(
    ({ file, line, code, severity }) => ({ file, line, code, severity }),
  );

export function namesOf(build) {
  const { contributes } = JSON.parse(read(build, "package.json"));
  const commands = matches(run(build, build, "--help"), /^ {2}([a-z]+) /gm).filter(
    (name) => name !== "help",
  );
  const flagsOf = (command) =>
    matches(run(build, build, command, "--help"), /^ {2}(?:-\w, )?(--[\w-]+)/gm).map(
      (flag) => `${command} ${flag}`,
    );
  return inDesk((desk) => {
    for (const target of ["typescript", "kotlin", "swift"])
      run(build, desk, "generate", "--target", target, "--out", "out");
    const generated = (extension) =>
      fs
        .readdirSync(`${desk}/out`, { recursive: true })
        .filter((file) => file.endsWith(extension))
        .map((file) => read(desk, "out", file))
        .join("\n");
    const report = JSON.parse(run(build, desk, "check", "--format", "json"));
    return {
      exports: exportsOf(`${build}/server/src/api.ts`),
      commandLine: [...commands, ...commands.flatMap(flagsOf)],
      reportKeys: [...new Set(keyPaths(report, "check"))],
      codes: ["docs/rules.md", "docs/front-end.md"].flatMap((page) =>
        matches(read(build, page), /^(?:## |\| `)([a-z]+-[a-z-]+)/gm),
      ),
      settings: Object.keys(contributes.configuration.properties),
      commandIds: contributes.commands.map(({ command }) => command),
      typescriptClient: matches(
        generated(".ts"),
        /^export (?:async )?(?:type|interface|const|function) (\w+)/gm,
      ),
      kotlinClient: matches(
        generated(".kt"),
        /^(?!internal|private)[a-z ]*(?:class|interface|object|fun) (\w+)/gm,
      ),
      swiftClient: matches(
        generated(".swift"),
        /^ {0,4}public [a-z ]*(?:struct|class|enum|protocol|typealias|func) (\w+)/gm,
      ),
    };
  });
}

/** Starts a mock, and gives `use` a function that posts a request to it. */
async function withMock(build, cwd, flags, use) {
  const mock = spawn(process.execPath, [`${build}/dist/cli.js`, "mock", "--port", "0", ...flags], {
    cwd,
  });
  try {
    const [address] = await Promise.race([once(mock.stdout, "data"), once(mock, "exit")]);
    return await use(async (route, request, headers = { authorization: "oak" }) => {
      const body = JSON.stringify(request);
      const url = new URL(route, String(address).trim());
      const options = {
        method: "POST",
        body,
        headers: { "content-type": "application/json", ...headers },
      };
      const { data, errors, success } = await (await fetch(url, options)).json();
      return { success, data, errors: errors?.map(({ type }) => type) };
    });
  } finally {
    mock.kill();
  }
}

/** The replies of a mock that has the stored seed and handlers, to the stored requests. */
function replies(build, desk) {
  const requests = parse(`[${read(desk, "requests.ashrpc").replace(/^(\}|\{.*\})$/gm, "$&,")}]`);
  return withMock(build, desk, ["--seed", "seed.json", "--handlers", "handlers.mjs"], (send) =>
    Promise.all([
      ...requests.map((request) => send("/rpc/run", request)),
      send("/rpc/run", requests[0], {}),
      send("/rpc/validate", { action: "open_ticket", input: { number: "x" } }),
    ]),
  );
}

export function outcomesOf(build) {
  return inDesk(async (desk) => {
    install(build, desk);
    run(build, desk, "generate", "--target", "./generator.mjs");
    return {
      diagnostics: findings(build, desk),
      generated: createHash("sha256").update(read(desk, "clients/ash_rpc.py")).digest("hex"),
      replies: await replies(build, desk),
    };
  });
}

/** What a build makes of `stored-side/`, an app whose generator brings a DSL section of its own. */
export function ownSideOf(build) {
  return inCopyOf(["stored-side"], async (game) => {
    install(build, game);
    const generator = ["--generator", "./generator.mjs"];
    const diagnostics = findings(build, game, ...generator);
    run(build, game, "check", "--fix", ...generator);
    run(build, game, "generate", "--target", "./generator.mjs");
    const fields = ["finished"];
    return {
      diagnostics,
      fixed: read(game, "lib/game.ex").split("\n"),
      generated: read(game, "clients/ash_rpc.lua").split("\n"),
      replies: await withMock(build, game, generator, async (send) => [
        await send("/lua/run", { action: "add_quest", input: { finished: true }, fields }),
        await send("/lua/run", { action: "list_quests", fields }),
        await send("/lua/run", { action: "list_quests", fields: ["colour"] }),
      ]),
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const build = path.resolve(process.argv[2]);
  const [names, outcomes] = [await namesOf(build), await outcomesOf(build)];
  console.log(JSON.stringify({ names, outcomes, ownSide: await ownSideOf(build) }));
}
