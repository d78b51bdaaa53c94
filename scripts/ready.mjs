// Installs the dependencies unless they are those of the lock file, then builds.
import { execSync } from "node:child_process";
import fs from "node:fs";

const packagesIn = (lock) =>
  fs.existsSync(lock) ? JSON.parse(fs.readFileSync(lock, "utf8")).packages : {};
const installed = packagesIn("node_modules/.package-lock.json");
const isCurrent = Object.entries(packagesIn("package-lock.json")).every(
  ([folder, { version, optional }]) =>
    !folder || optional || installed[folder]?.version === version,
);

// No dependency needs its install script, and the Elixir grammar's would want a C compiler.
// The flags of an outer `npm install --global` must not apply.
if (!isCurrent)
  execSync(
    "npm ci --global=false --location=project --prefix . --dry-run=false --ignore-scripts --include=dev --no-audit --no-fund",
    {
      stdio: ["ignore", process.stderr, "inherit"],
    },
  );
await import("./build.mjs");
