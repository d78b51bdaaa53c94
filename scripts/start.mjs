// Opens examples/ with the extension loaded: in desktop VS Code if there is one, else in code-server.
import { execSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import path from "node:path";
import { addressOf, startCodeServer } from "./code-server.mjs";

const examples = path.resolve("examples");
const firstFile = path.join(examples, "lib/shop/customer.ex");

/** On Windows `code` is a batch file, which only a shell runs. */
function code(...args) {
  const shell = process.platform === "win32";
  return spawnSync("code", shell ? args.map((arg) => `"${arg}"`) : args, { shell });
}

if (code("--version").status === 0) {
  console.log("Opening examples/ in VS Code.");
  process.exitCode = code(
    "--new-window",
    `--extensionDevelopmentPath=${path.resolve(".")}`,
    examples,
    firstFile,
  ).status;
} else {
  execSync("npm run --silent package");
  const password = randomBytes(12).toString("base64url");
  const { url, stop } = await startCodeServer({ vsix: "ash-lens.vsix", password });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, stop);
  console.log(`
  Address:  ${addressOf(url, examples, firstFile)}
  Password: ${password}

Ctrl+C stops the editor.`);
}
