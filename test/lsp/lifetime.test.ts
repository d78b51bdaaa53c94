import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { CLI, scratchFolder } from "../support/disk";
import { readFolder } from "../support/workspace";

test("a server that watches files ends when its client goes without a word", async () => {
  const child = spawn(process.execPath, [CLI, "lsp", "--stdio"]);
  onTestFinished(() => child.kill());
  const connection = createMessageConnection(child.stdout, child.stdin);
  const published = new Promise((resolve) =>
    connection.onNotification("textDocument/publishDiagnostics", resolve),
  );
  connection.listen();
  const rootUri = pathToFileURL(scratchFolder(readFolder("examples"))).href;
  await connection.sendRequest("initialize", { processId: null, rootUri, capabilities: {} });
  await connection.sendNotification("initialized", {});
  await published;

  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});
