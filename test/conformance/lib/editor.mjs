// A bare LSP client over stdio: no settings, no file watching, pushed diagnostics.
import { spawn } from "node:child_process";
import { EventEmitter, on } from "node:events";
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { SHORT_LIVED } from "../../support/command.mjs";
import { atExit, cliPath } from "./product.mjs";

export const uriOf = (file) => pathToFileURL(file).href;

export function positionOf(text, needle, into = 1) {
  if (!text.includes(needle)) throw new Error(`no ${needle} in the fixture`);
  const lines = text.slice(0, text.indexOf(needle) + into).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** Applies a WorkspaceEdit to the files on disk. */
export function apply({ changes = {}, documentChanges = [] }) {
  const byUri = [
    ...Object.entries(changes),
    ...documentChanges.filter((c) => c.edits).map((c) => [c.textDocument.uri, c.edits]),
  ];
  for (const [uri, edits] of byUri) {
    const file = fileURLToPath(uri);
    const text = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
    const offset = ({ line, character }) =>
      text
        .split("\n")
        .slice(0, line)
        .reduce((n, l) => n + l.length + 1, character);
    const lastFirst = [...edits]
      .reverse()
      .sort((a, b) => offset(b.range.start) - offset(a.range.start));
    fs.writeFileSync(
      file,
      lastFirst.reduce(
        (t, e) => t.slice(0, offset(e.range.start)) + e.newText + t.slice(offset(e.range.end)),
        text,
      ),
    );
  }
}

export async function openEditor(
  root,
  { nodeFlags = [], capabilities = {}, patience = 20_000, answer = null, neverAnswers = [] } = {},
) {
  const child = spawn(process.execPath, [...SHORT_LIVED, ...nodeFlags, cliPath, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  atExit(() => child.kill());
  const events = new EventEmitter();
  child.on(
    "exit",
    (status) =>
      events.listenerCount("error") &&
      events.emit("error", new Error(`the server exited ${status}`)),
  );
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  let pending = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    for (let head; (head = pending.indexOf("\r\n\r\n")) >= 0;) {
      const end =
        head + 4 + Number(/Content-Length: (\d+)/i.exec(pending.subarray(0, head).toString())[1]);
      if (pending.length < end) break;
      const message = JSON.parse(pending.subarray(head + 4, end).toString());
      pending = pending.subarray(end);
      if (!(message.method && "id" in message)) events.emit("message", message);
      else if (!neverAnswers.includes(message.method)) send({ id: message.id, result: answer });
    }
  });
  const next = async (fits) => {
    for await (const [message] of on(events, "message", { signal: AbortSignal.timeout(patience) }))
      if (fits(message)) return message;
  };
  let [lastId, version] = [0, 0];
  const request = async (method, params) => {
    const id = ++lastId;
    const reply = next((message) => message.id === id);
    send({ id, method, params });
    const { result, error } = await reply;
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  };
  const opened = new Set();
  /** Opens or changes a buffer. */
  const edit = (file, text) => {
    const textDocument = { uri: uriOf(file), version: ++version };
    if (opened.has(file))
      send({
        method: "textDocument/didChange",
        params: { textDocument, contentChanges: [{ text }] },
      });
    else
      send({
        method: "textDocument/didOpen",
        params: {
          textDocument: {
            ...textDocument,
            languageId: file.endsWith(".ashrpc") ? "ashrpc" : "elixir",
            text,
          },
        },
      });
    opened.add(file);
  };
  /** Edits, and waits for diagnostics on the buffer that satisfy `until`. */
  const type = async (file, text, until = () => true) => {
    const reply = next(
      (m) =>
        m.method === "textDocument/publishDiagnostics" &&
        m.params.uri === uriOf(file) &&
        until(m.params.diagnostics),
    );
    edit(file, text);
    return (await reply).params.diagnostics;
  };
  await request("initialize", {
    processId: process.pid,
    rootUri: uriOf(root),
    workspaceFolders: [{ uri: uriOf(root), name: "root" }],
    capabilities: {
      textDocument: {
        codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
      },
      ...capabilities,
    },
  });
  send({ method: "initialized", params: {} });
  return { request, edit, type, pid: child.pid, close: () => child.kill() };
}

export const hasCode = (code) => (diagnostics) => diagnostics.some((d) => d.code === code);
export const noErrors = (diagnostics) => diagnostics.every((d) => d.severity !== 1);
