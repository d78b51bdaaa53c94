// Reads what a build offers by name, and what it makes of the stored files. Given a folder with a
// build, `node test/released/surface.mjs FOLDER` prints the record that a release is held to.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "jsonc-parser";
import ts from "typescript";

const here = (...parts) => path.join(path.dirname(fileURLToPath(import.meta.url)), ...parts);
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");
const matches = (text, pattern) => [
  ...new Set([...text.matchAll(pattern)].map(([, name]) => name)),
];

const run = (build, cwd, ...args) =>
  spawnSync(process.execPath, [`${build}/dist/cli.js`, ...args], { cwd, encoding: "utf8" }).stdout;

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

async function inDesk(use) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-released-"));
  try {
    fs.cpSync(here("../conformance/data/apps/desk"), folder, { recursive: true });
    fs.cpSync(here("stored"), folder, { recursive: true });
    fs.renameSync(`${folder}/silenced.ex`, `${folder}/lib/silenced.ex`);
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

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
    for (const target of ["typescript", "kotlin"])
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
    };
  });
}

/** The replies of a mock that has the stored seed and handlers, to the stored requests. */
async function replies(build, desk) {
  const flags = ["--port", "0", "--seed", "seed.json", "--handlers", "handlers.mjs"];
  const mock = spawn(process.execPath, [`${build}/dist/cli.js`, "mock", ...flags], { cwd: desk });
  try {
    const [address] = await Promise.race([once(mock.stdout, "data"), once(mock, "exit")]);
    const send = async (route, request, headers = { authorization: "oak" }) => {
      const body = JSON.stringify(request);
      const url = new URL(route, String(address).trim());
      const options = {
        method: "POST",
        body,
        headers: { "content-type": "application/json", ...headers },
      };
      const { data, errors, success } = await (await fetch(url, options)).json();
      return { success, data, errors: errors?.map(({ type }) => type) };
    };
    const requests = parse(`[${read(desk, "requests.ashrpc").replace(/^(\}|\{.*\})$/gm, "$&,")}]`);
    return await Promise.all([
      ...requests.map((request) => send("/rpc/run", request)),
      send("/rpc/run", requests[0], {}),
      send("/rpc/validate", { action: "open_ticket", input: { number: "x" } }),
    ]);
  } finally {
    mock.kill();
  }
}

export function outcomesOf(build) {
  return inDesk(async (desk) => {
    fs.mkdirSync(`${desk}/node_modules`);
    fs.symlinkSync(build, `${desk}/node_modules/ash-lens`, "junction");
    run(build, desk, "generate", "--target", "./generator.mjs");
    const { diagnostics } = JSON.parse(run(build, desk, "check", "--format", "json"));
    return {
      diagnostics: diagnostics.map(({ file, line, code, severity }) => ({
        file,
        line,
        code,
        severity,
      })),
      generated: createHash("sha256").update(read(desk, "clients/ash_rpc.py")).digest("hex"),
      replies: await replies(build, desk),
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const build = path.resolve(process.argv[2]);
  console.log(JSON.stringify({ names: await namesOf(build), outcomes: await outcomesOf(build) }));
}
