// Reaches the product under test: its CLI and its copy of ts-morph, both from the current folder.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { CLI, runCommand, SHORT_LIVED } from "../../support/command.mjs";

export const cliPath = CLI;

export const tsMorph = () => createRequire(path.resolve("package.json"))("ts-morph");

export const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

export const readLines = (file) =>
  fs
    .readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

const cleanUps = [];
process.on("exit", () => cleanUps.forEach((cleanUp) => cleanUp()));
export const atExit = (cleanUp) => cleanUps.push(cleanUp);

/** Runs the CLI and returns its output. Exit status 1 means "problems found" and is not a failure. */
export function cli(...args) {
  const run = runCommand(args);
  if (run.status === 0 || (run.status === 1 && ["check", "diff"].includes(args[0]) && run.stdout))
    return run.stdout;
  throw new Error(`ash-lens ${args[0]} exited ${run.status}: ${run.stderr.trim().split("\n")[0]}`);
}

/** The errors and warnings of every project at or below `root`. */
export const findings = (root) =>
  JSON.parse(cli("check", root, "--format", "json")).diagnostics.filter((d) =>
    ["error", "warning"].includes(d.severity),
  );

/** Starts the mock server on a free loopback port. */
export function startMock(app, flags = []) {
  const child = spawn(
    process.execPath,
    [...SHORT_LIVED, cliPath, "mock", app, "--port", "0", ...flags],
    {
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  atExit(() => child.kill());
  return new Promise((resolve, reject) => {
    let output = "";
    child.on("exit", (status) => reject(new Error(`ash-lens mock exited ${status}`)));
    child.stdout.on("data", (chunk) => {
      const url = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((output += chunk))?.[0];
      if (url) resolve({ url, stop: () => child.kill() });
    });
  });
}

/** A new empty folder, removed when the process ends. */
export function scratch() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "conformance-"));
  atExit(() => fs.rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** The `mix.exs` and config of a one-file project on ash_typescript 0.17.3. */
export function writeProject(root, domains) {
  write(
    path.join(root, "mix.exs"),
    `defmodule App.MixProject do\n  use Mix.Project\n  def project, do: [app: :app, version: "0.1.0", deps: [{:ash_typescript, "~> 0.17.3"}]]\nend\n`,
  );
  write(
    path.join(root, "config/config.exs"),
    `import Config
config :app, ash_domains: [${domains.join(", ")}]

config :ash_typescript,
  output_file: "assets/js/ash_rpc.ts",
  run_endpoint: "/rpc/run",
  validate_endpoint: "/rpc/validate",
  input_field_formatter: :camel_case,
  output_field_formatter: :camel_case
`,
  );
}
