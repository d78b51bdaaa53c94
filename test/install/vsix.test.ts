import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";

const unzip = (...args) => execFileSync("unzip", args, { encoding: "utf8" });

test("the extension is under 4 MB, and holds each file that its manifest names", () => {
  execFileSync(process.execPath, ["scripts/package.mjs"]);
  expect(fs.statSync("ash-lens.vsix").size).toBeLessThan(4_000_000);

  const text = (file) => unzip("-p", "ash-lens.vsix", `extension/${file}`);
  const manifest = text("package.json");
  const named = [...manifest.matchAll(/"(?:\.\/)?((?:dist|media|syntaxes)\/[^"]+\.\w+)"/g)].map(
    ([, file]) => file,
  );
  expect(named).toContain("media/icon.png");
  expect(unzip("-Z1", "ash-lens.vsix").split("\n")).toEqual(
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
