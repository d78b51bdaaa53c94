// Runs the built command line, and returns `{ status, stdout, stderr }`.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";

export const CLI = path.resolve(process.env.ASH_LENS_CLI ?? "dist/cli.js");

const isExhaustive = process.env.EXHAUSTIVE === "1";

/**
 * Node's flags for a process that lives for one test. It would spend half of its CPU time on optimising
 * code that never runs again. Benchmarks and `EXHAUSTIVE=1` run Node as users do.
 */
export const SHORT_LIVED =
  process.env.VITEST && !isExhaustive ? ["--no-opt", "--liftoff-only"] : [];

/** It only bounds a command that hangs, so it leaves room for a busy machine. */
const PATIENCE_MS = 170_000;

/** A user's module would stay in the import cache, and the others wait for input. */
const NEEDS_PROCESS = /\.[cm]?js$|^(--watch|lsp|mcp)$/;

let thread;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("command-thread.mjs", import.meta.url), {
    workerData: { bundle: CLI, port: port2, finished },
    transferList: [port2],
    execArgv: [],
  });
  worker.unref();
  return { worker, port: port1, finished };
}

function inThread(args, { cwd, env }) {
  const { worker, port, finished } = (thread ??= startThread());
  const home = process.cwd();
  // Threads share one current folder. No test sees the change, since this thread waits.
  process.chdir(cwd);
  Atomics.store(finished, 0, 0);
  port.postMessage({ args, env });
  const outcome = Atomics.wait(finished, 0, 0, PATIENCE_MS);
  process.chdir(home);
  if (outcome !== "timed-out") return receiveMessageOnPort(port).message;
  void worker.terminate();
  thread = undefined;
  throw new Error(`ash-lens ${args.join(" ")} did not end.`);
}

function inOwnProcess(args, options, bundle) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...SHORT_LIVED, bundle, ...args],
    {
      ...options,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    },
  );
  return { status, stdout, stderr };
}

/**
 * Most of a short command's time goes to starting Node and compiling, which a lasting thread does
 * once. With `EXHAUSTIVE=1`, `ownProcess` or another `bundle`, the command gets a process of its own.
 */
export function runCommand(args, { cwd = ".", env = {}, ownProcess = false, bundle = CLI } = {}) {
  const variables = Object.entries({ ...process.env, GITHUB_WORKSPACE: undefined, ...env });
  const options = {
    cwd,
    env: Object.fromEntries(variables.filter(([, value]) => value !== undefined)),
  };
  const needsProcess =
    ownProcess || bundle !== CLI || isExhaustive || args.some((arg) => NEEDS_PROCESS.test(arg));
  return (needsProcess ? inOwnProcess : inThread)(args, options, bundle);
}
