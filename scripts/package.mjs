// Writes ash-lens.vsix, and with --publish sends it to the marketplace.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createVSIX, publishVSIX } from "@vscode/vsce";

const VSIX = path.resolve("ash-lens.vsix");
const publishes = process.argv.includes("--publish");

/** The npm package has other contents: the library and its types, and nothing for VS Code. */
const CONTENTS = [
  "README.md",
  "LICENSE",
  "syntaxes",
  "media/icon.png",
  "media/walkthrough",
  ...[
    "cli.js",
    "extension.js",
    "script-checker.js",
    "generator-worker.js",
    "web-tree-sitter.wasm",
    "tree-sitter-elixir.wasm",
    "ThirdPartyNotices.txt",
  ].map((file) => `dist/${file}`),
];

/** The marketplace page takes the README's pictures and links from the public repository. */
function publicRepository() {
  try {
    const origin = execFileSync("git", ["remote", "get-url", "origin"], {
      encoding: "utf8",
      stdio: "pipe",
    });
    const [, host, name] = /(github\.com|gitlab\.com)[:/](.+?)(?:\.git)?\s*$/.exec(origin) ?? [];
    return host && `https://${host}/${name}`;
  } catch {
    return undefined;
  }
}

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
for (const key of ["scripts", "devDependencies", "exports", "bin"]) delete manifest[key];
const repository = manifest.repository ?? publicRepository();
if (publishes && !repository) {
  console.error(
    "The marketplace page needs a public repository. Set `repository` in package.json, or a GitHub or GitLab `origin`.",
  );
  process.exit(1);
}

const stage = fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-vsix-"));
try {
  for (const entry of CONTENTS) fs.cpSync(entry, path.join(stage, entry), { recursive: true });
  fs.writeFileSync(
    path.join(stage, "package.json"),
    JSON.stringify({ ...manifest, repository, files: CONTENTS }, null, 2),
  );
  await createVSIX({
    cwd: stage,
    packagePath: VSIX,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: repository !== undefined,
  });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
if (publishes) await publishVSIX(VSIX);
