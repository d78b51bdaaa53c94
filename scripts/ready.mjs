// Installs the dependencies if the lock file has changed since they last were, then builds.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";

const stamp = "node_modules/.installed-from";
const lock = createHash("sha256").update(fs.readFileSync("package-lock.json")).digest("hex");

if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== lock) {
  // No dependency needs its install script, and the Elixir grammar's would want a C compiler.
  execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", { stdio: "inherit" });
  fs.writeFileSync(stamp, lock);
}
await import("./build.mjs");
