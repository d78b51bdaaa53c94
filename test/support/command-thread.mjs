// The thread in which command.mjs runs the built command line. The bundle is compiled once and
// evaluated again for each call, so that no call sees the module state of another.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { workerData } from "node:worker_threads";

const { bundle, port, finished } = workerData;
const source = fs.readFileSync(bundle, "utf8").replace(/^#!.*/, "");
const evaluate = new Function("require", "module", "exports", "__filename", "__dirname", source);

let output;
for (const name of ["stdout", "stderr"])
  process[name].write = (text) => Boolean((output[name] += text));

port.on("message", ({ args, env }) => {
  output = { stdout: "", stderr: "" };
  process.argv = [process.execPath, bundle, ...args];
  process.env = env;
  process.exitCode = 0;
  // As a process does, the command ends when nothing is left for its event loop.
  port.unref();
  const module = { exports: {} };
  evaluate(createRequire(bundle), module, module.exports, bundle, path.dirname(bundle));
});

process.on("uncaughtException", (error) => {
  output.stderr += `${error.stack}\n`;
  process.exitCode = 1;
});

// An idle worker, such as the one that reads the front end, would end with the command's process.
const workers = [];
process.on("worker", (worker) => workers.push(worker));

process.on("beforeExit", () => {
  port.ref();
  for (const worker of workers.splice(0)) void worker.terminate();
  for (const name of ["stdout", "stderr"]) process[name].removeAllListeners("error");
  port.postMessage({ status: process.exitCode, ...output });
  Atomics.store(finished, 0, 1);
  Atomics.notify(finished, 0);
});
