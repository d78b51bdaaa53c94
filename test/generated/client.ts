import http from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import { text } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { onTestFinished } from "vitest";
import { typescriptGenerator } from "../../shared/src/generators/typescript";
import { scratchFolder } from "../support/disk";
import { typeErrors } from "../support/type-errors.mjs";
import { conformanceApp, openWorkspace } from "../support/workspace";

const require = createRequire(import.meta.url);

export const LIBRARY_PATHS = {
  zod: [path.resolve("node_modules/zod")],
  valibot: [path.resolve("node_modules/valibot/dist/index.d.mts")],
};

/** The files of relay, with some of its text replaced and more in its `config :ash_typescript`. */
export function relayFiles({ options, edits = [], version } = {}) {
  const files = conformanceApp("relay");
  if (options) files["config/config.exs"] += `\nconfig :ash_typescript, ${options}\n`;
  if (version)
    files[".vscode/settings.json"] = JSON.stringify({ "ashLens.ashTypescript": version });
  for (const [from, to] of edits) {
    const file = Object.keys(files).find((one) => one.endsWith(".ex") && files[one].includes(from));
    files[file] = files[file].replace(from, () => to);
  }
  return files;
}

/** Desk, with more in its `config :ash_typescript`. */
export function deskWith(options = "") {
  const files = conformanceApp("desk");
  if (options) files["config/config.exs"] += `\nconfig :ash_typescript, ${options}\n`;
  return openWorkspace(files);
}

export const filesOf = (app) =>
  Object.fromEntries(
    typescriptGenerator
      .generate(app.project, (configured) => configured)
      .files.map((file) => [file.path, file.text]),
  );

/** Writes an app's TypeScript client to disk, with some front-end files beside it. */
export function writeClient(app, beside = {}) {
  const files = { ...filesOf(app), ...beside };
  const folder = scratchFolder(files);
  return {
    files,

    typeErrors: () =>
      typeErrors(
        Object.keys(files).map((file) => path.join(folder, file)),
        { exactOptionalPropertyTypes: true, paths: LIBRARY_PATHS },
      ),

    load(file = "assets/js/ash_rpc.ts") {
      const { outputFiles } = buildSync({
        entryPoints: [path.join(folder, file)],
        bundle: true,
        format: "cjs",
        packages: "external",
        write: false,
      });
      const module = { exports: {} };
      new Function("module", "require", outputFiles[0].text)(module, require);
      return module.exports;
    },
  };
}

/** A server on loopback that keeps each request, and answers with whatever `reply` holds. */
export async function recordingServer() {
  const recorder = { requests: [], reply: { status: 200, body: { success: true, data: [] } } };
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    recorder.requests.push({
      method,
      url,
      headers,
      body: JSON.parse((await text(request)) || "null"),
    });
    response.writeHead(recorder.reply.status).end(JSON.stringify(recorder.reply.body));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(recorder, {
    url,
    endpoints: `run_endpoint: "${url}/rpc/run", validate_endpoint: "${url}/rpc/validate"`,
  });
}
