// Suites whose cases are an app and a few edits to it: `{name, app, edits: [{file, find, replace}]}`.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { cli, readLines, scratch, write } from "./product.mjs";

function edit(root, edits) {
  for (const { file, find, replace } of edits) {
    const at = path.join(root, file);
    write(
      at,
      find === undefined ? replace : fs.readFileSync(at, "utf8").replace(find, () => replace),
    );
  }
}

/** `diff` calls the edit breaking, or does not. `before` holds edits that are committed first. */
export function changes(caseFile, appDir) {
  return readLines(caseFile).map(({ name, app, before = [], edits, breaking }) => {
    const root = scratch();
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
        cwd: root,
      });
    // The scripts in `expected/` would count as a front end, whose calls `diff` would trace.
    fs.cpSync(appDir(app), root, {
      recursive: true,
      filter: (file) => path.basename(file) !== "expected",
    });
    edit(root, before);
    git("init", "-q");
    git("add", "-A");
    git("commit", "-qm", "before");
    edit(root, edits);
    const got = JSON.parse(cli("diff", root, "--format", "json")).changes.some(
      (change) => change.breaking,
    );
    return got === breaking ? null : `${app}, ${name}: ${breaking ? "is" : "is not"} breaking`;
  });
}
