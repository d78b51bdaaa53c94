import { spawn } from "node:child_process";
import fs from "node:fs";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageWriter } from "vscode-jsonrpc/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { openConnection } from "../../server/src/lsp/connection";
import { serve } from "../../server/src/lsp/server";
import { CLI, SHORT_LIVED } from "../support/command.mjs";
import { UnhurriedReader } from "./unhurried-reader";

/** The options of a client that reports every change on disk itself. */
export const WATCHES = {
  capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  initializationOptions: { watchesFiles: true },
};

/** What nearly every editor declares, and most tests therefore take for granted. */
const USUAL = {
  hover: { contentFormat: ["markdown"] },
  publishDiagnostics: { relatedInformation: true },
  codeAction: {
    codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } },
    isPreferredSupport: true,
    dataSupport: true,
  },
};

function withUsual({ textDocument = {}, ...others }) {
  const codeAction = { ...USUAL.codeAction, ...textDocument.codeAction };
  return { ...others, textDocument: { ...USUAL, ...textDocument, codeAction } };
}

/** The server in the test's own process, where a test can choose its disk or make a part of it fail. */
function serveHere(workspace, frontEnd) {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  serve(openConnection(stdin, stdout), workspace, "0.0.0", frontEnd);
  return { stdin, stdout, kill() {} };
}

/**
 * Speaks LSP to the built server over stdio, or to one in this process if given its `workspace`.
 * It declares the usual capabilities beside those that it is given, unless it is `bare`.
 */
export async function connect(
  root,
  {
    capabilities = {},
    bare = false,
    clientInfo,
    initializationOptions = {},
    settings = {},
    answer = (method) => (method === "workspace/configuration" ? [settings] : null),
    workspace,
    frontEnd,
    rootUri = pathToFileURL(root).href,
  } = {},
) {
  const child = workspace
    ? serveHere(workspace, frontEnd)
    : spawn(process.execPath, [...SHORT_LIVED, CLI, "lsp", "--stdio"]);
  const connection = createMessageConnection(
    new UnhurriedReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });

  const uriOf = (file) => `${rootUri}/${file.split("/").map(encodeURIComponent).join("/")}`;
  const published = new Map();
  const documents = new Map();
  const received = { statuses: [], log: [], messages: [], requests: [] };
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params) => void published.set(decodeURIComponent(params.uri), params),
  );
  connection.onNotification("ashLens/status", (status) => void received.statuses.push(status));
  connection.onNotification("window/logMessage", ({ message }) => void received.log.push(message));
  connection.onNotification(
    "window/showMessage",
    ({ message }) => void received.messages.push(message),
  );
  connection.onRequest((method, params) => {
    received.requests.push({ method, params });
    return answer(method);
  });
  connection.listen();
  const { capabilities: served } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri,
    capabilities: bare ? capabilities : withUsual(capabilities),
    clientInfo,
    initializationOptions,
  });
  await connection.sendNotification("initialized", {});

  const client = {
    ...received,
    served,
    child,
    connection,
    uriOf,
    published: (file) => published.get(decodeURIComponent(uriOf(file))),
    codes: (file) => client.published(file)?.diagnostics.map(({ code }) => code),
    resources: () => received.statuses.findLast((status) => !status.indexing)?.resources,
    text: (file) => documents.get(file).getText(),

    open(file, text = fs.readFileSync(`${root}/${file}`, "utf8")) {
      const textDocument = {
        uri: uriOf(file),
        languageId: file.endsWith(".ex") ? "elixir" : "",
        version: 1,
        text,
      };
      documents.set(file, TextDocument.create(textDocument.uri, "elixir", 1, textDocument.text));
      return connection.sendNotification("textDocument/didOpen", { textDocument });
    },

    edit(file, edits) {
      const document = documents.get(file);
      const contentChanges = edits
        .toReversed()
        .map(({ range, newText }) => ({ range, text: newText }));
      TextDocument.update(document, contentChanges, document.version + 1);
      return connection.sendNotification("textDocument/didChange", {
        textDocument: { uri: document.uri, version: document.version },
        contentChanges,
      });
    },

    rangeOf(file, text) {
      const document = documents.get(file);
      const start = document.getText().indexOf(text);
      return { start: document.positionAt(start), end: document.positionAt(start + text.length) };
    },

    replace: (file, text, newText) =>
      client.edit(file, [{ range: client.rangeOf(file, text), newText }]),

    request: (method, file, params) =>
      connection.sendRequest(method, { textDocument: { uri: uriOf(file) }, ...params }),
  };
  return client;
}
