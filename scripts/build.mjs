// Bundles the command line, which is also the server, its workers, the library and the VS Code client.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { thirdPartyNotices } from "./notices.mjs";

const require = createRequire(import.meta.url);
const root = path.dirname(path.dirname(require.resolve("./build.mjs")));

// The ES module entry of web-tree-sitter does not survive being bundled as CommonJS.
const alias = { "web-tree-sitter": require.resolve("web-tree-sitter") };

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  metafile: true,
  logLevel: "warning",
  // Less to parse at start-up. Names stay, for the stack traces in the log.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

const results = await Promise.all([
  build({
    ...common,
    entryPoints: ["server/src/cli/main.ts"],
    outfile: "dist/cli.js",
    banner: { js: "#!/usr/bin/env node" },
    alias,
  }),
  build({
    ...common,
    entryPoints: ["server/src/script-checker/worker/main.ts"],
    outfile: "dist/script-checker.js",
    minify: true,
  }),
  build({
    ...common,
    entryPoints: ["server/src/own-generators/worker.ts"],
    outfile: "dist/generator-worker.js",
    alias,
  }),
  build({ ...common, entryPoints: ["server/src/mcp/server.ts"], outfile: "dist/mcp.js" }),
  build({ ...common, entryPoints: ["server/src/api.ts"], outfile: "dist/api.js", alias }),
  build({
    ...common,
    entryPoints: ["client/src/extension.ts"],
    outfile: "dist/extension.js",
    external: ["vscode"],
  }),
  // The diagram's page, with its layout library. Nothing loads it until a diagram is opened.
  build({
    ...common,
    entryPoints: ["client/webview/diagram.ts", "client/webview/diagram.css"],
    outdir: "dist/webview",
    platform: "browser",
    target: "chrome122",
    format: "iife",
    minify: true,
  }),
]);

for (const wasm of [
  "web-tree-sitter/web-tree-sitter.wasm",
  "tree-sitter-elixir/tree-sitter-elixir.wasm",
])
  fs.copyFileSync(
    path.join(root, "node_modules", wasm),
    path.join(root, "dist", path.basename(wasm)),
  );

const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
fs.writeFileSync(path.join(root, "dist/ThirdPartyNotices.txt"), thirdPartyNotices(root, bundled));
