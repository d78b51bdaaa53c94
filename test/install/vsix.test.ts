import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";

const unzip = (...args) => execFileSync("unzip", args, { encoding: "utf8" });

const VSIX = "ash-lens.vsix";
const text = (file) => unzip("-p", VSIX, `extension/${file}`);
const entries = () => unzip("-Z1", VSIX).trim().split("\n");

beforeAll(() => void execFileSync("npx", ["vsce", "package", "--out", VSIX]), 600_000);

test("the extension is under 4 MB, and holds each file that its manifest names", () => {
  expect(fs.statSync(VSIX).size).toBeLessThan(4_000_000);

  // `exports` names the npm package's library, and `vsce` the source of readme.md.
  const notForVsCode = { exports: undefined, vsce: undefined };
  const manifest = JSON.stringify({ ...JSON.parse(text("package.json")), ...notForVsCode });
  const named = [
    ...manifest.matchAll(/"(?:\.\/)?((?:dist|media|schemas|syntaxes)\/[^"]+\.\w+)"/g),
  ].map(([, file]) => file);
  expect(named).toContain("media/icon.png");
  expect(entries()).toEqual(
    expect.arrayContaining(
      [...named, "LICENSE.txt", "readme.md"].map((file) => `extension/${file}`),
    ),
  );
  for (const bundled of [
    "typescript",
    "ts-morph",
    "tree-sitter-elixir",
    "web-tree-sitter",
    "vscode-languageclient",
  ])
    expect(text("dist/ThirdPartyNotices.txt")).toContain(`\n${bundled} (`);
  // VS Code gives up on a search with `**` in a large folder, and looks a plain name up directly.
  expect(JSON.parse(manifest).activationEvents).toContain("workspaceContains:mix.exs");
  for (const setting of Object.values(JSON.parse(manifest).contributes.configuration.properties))
    expect(setting).toHaveProperty("markdownDescription");
});

test("it holds each bundle that it runs, and no source, test or library", () => {
  const files = entries().flatMap((entry) => /^extension\/(.+)/.exec(entry)?.[1] ?? []);
  expect(files.filter((file) => file.startsWith("dist/")).sort()).toEqual([
    "dist/ThirdPartyNotices.txt",
    "dist/cli.js",
    "dist/extension.js",
    "dist/generator-worker.js",
    "dist/mcp.js",
    "dist/script-checker.js",
    "dist/tree-sitter-elixir.wasm",
    "dist/web-tree-sitter.wasm",
    "dist/webview/diagram.css",
    "dist/webview/diagram.js",
  ]);
  const expected =
    /^(dist|media|schemas|syntaxes)\/|^(package.json|LICENSE.txt|readme.md|changelog.md)$/;
  expect(files.filter((file) => !expected.test(file))).toEqual([]);
});

test("each link and picture of its page is on the web, or is a heading of the page", () => {
  const page = text("readme.md");
  expect(page).toMatch(/^# Ash Lens\n/);
  const headings = [...page.matchAll(/^#+ (.+)/gm)].map(
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-")}`,
  );
  const targets = [...page.matchAll(/(?:\]\(|^\[.+\]: |(?:src|href)=")([^)"\s]+)/gm)].map(
    ([, target]) => target,
  );
  expect(targets).toContain("https://ash-hq.org");
  expect(
    targets.filter((target) => !target.startsWith("https://") && !headings.includes(target)),
  ).toEqual([]);
});
