import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { runCommand } from "./command.mjs";

export { CLI } from "./command.mjs";

export function writeFiles(folder, files) {
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  }
  return folder;
}

/** A folder that holds `files` until the test ends. Its name is awkward on purpose. */
export function scratchFolder(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "ash lens é#-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}

/** Runs a command of the built `ash-lens`, in a thread unless it needs a process. */
export const ashLens = (cwd, ...args) => runCommand(args, { cwd });

export const ashLensWith = (env, cwd, ...args) => runCommand(args, { cwd, env });

export function git(cwd, ...args) {
  const settings = ["user.name=test", "user.email=test@example.com", "protocol.file.allow=always"];
  return execFileSync("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  }).trim();
}

/** Makes a folder a git repository with one commit. */
export function commitAll(root) {
  for (const args of [
    ["init", "--initial-branch=main"],
    ["add", "."],
    ["commit", "-m", "first"],
  ])
    git(root, ...args);
}

export function replaceIn(file, from, to) {
  const text = fs.readFileSync(file, "utf8");
  if (!text.includes(from)) throw new Error(`${file} does not hold ${from}`);
  fs.writeFileSync(file, text.replace(from, to));
}

/** The same files, below a folder. */
export const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [`${folder}/${file}`, text]));
