import { spawn } from "node:child_process";
import { CLI, SHORT_LIVED } from "./command.mjs";

/** Runs `ash-lens mock` in a folder, on a free port. */
export async function startMock(cwd, ...args) {
  const child = spawn(process.execPath, [...SHORT_LIVED, CLI, "mock", "--port", "0", ...args], {
    cwd,
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const url = await new Promise((resolve, reject) => {
    child.stdout.once("data", (chunk) => resolve(String(chunk).trim()));
    child.once("exit", () => reject(new Error(log)));
  });
  return { url, log: () => log, stop: () => void child.kill() };
}
