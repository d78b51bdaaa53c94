// Reaches the product under test: its CLI and its copy of ts-morph, both from the current folder.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

export const cliPath = path.resolve(process.env.ASH_LENS_CLI ?? "dist/cli.js");

export const tsMorph = () => createRequire(path.resolve("package.json"))("ts-morph");

export const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

/** Runs the CLI and returns its output. Exit status 1 means "problems found" and is not a failure. */
export function cli(...args) {
  const run = spawnSync(process.execPath, [cliPath, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (run.status === 0 || (run.status === 1 && args[0] === "check" && run.stdout))
    return run.stdout;
  throw new Error(`ash-lens ${args[0]} exited ${run.status}: ${run.stderr.trim().split("\n")[0]}`);
}

/** Starts the mock server on a free loopback port. */
export function startMock(app) {
  const child = spawn(process.execPath, [cliPath, "mock", app, "--port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  process.on("exit", () => child.kill());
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
  process.on("exit", () => fs.rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}
