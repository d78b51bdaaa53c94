// Drives the built server over LSP, and measures a floor beside it. docs/performance.md has the method.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-jsonrpc/node";
import { cliPath, scratch, write } from "../conformance/lib/product.mjs";
import { scaledDesk } from "../support/scaled-desk.mjs";

const EDITED = "lib/desk_a/support/ticket.ex";
const [STARTS, KEYSTROKES, LONG_RUN] = [7, 300, Number(process.env.EDITS ?? 10_000)];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const letters = (number) =>
  String(number)
    .padStart(6, "0")
    .replace(/\d/g, (digit) => "abcdefghij"[digit]);

/** Ticket gets an invalid attribute, whose name is what each keystroke changes. */
function project(copies, plainFiles = 0) {
  const files = scaledDesk(copies);
  files[EDITED] = files[EDITED].replace(
    /^ *attribute :due_on/m,
    `    attribute :${letters(0)}?, :string, public?: true\n$&`,
  );
  const functions = "  def call(conn, opts), do: conn |> assign(:opts, opts) |> halt()\n".repeat(
    60,
  );
  for (let index = 0; index < plainFiles; index++)
    files[`lib/web/part_${index % 40}/plain_${index}.ex`] =
      `defmodule Web.Plain${index} do\n  use Web, :controller\n${functions}end\n`;
  const root = scratch();
  for (const [file, text] of Object.entries(files)) write(`${root}/${file}`, text);
  return { root, text: files[EDITED] };
}

async function floorOf({ root }) {
  const started = performance.now();
  const child = spawn(process.execPath, ["test/bench/floor.cjs", root, EDITED]);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  await lines.next();
  const start = performance.now() - started;
  return { start, parse: Number((await lines.next()).value) };
}

async function startServer({ root, text }) {
  const started = performance.now();
  const child = spawn(process.execPath, [
    ...(process.env.NODE_FLAGS?.split(" ") ?? []),
    cliPath,
    "lsp",
    "--stdio",
  ]);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uri = pathToFileURL(`${root}/${EDITED}`).href;
  const before = text.slice(0, text.indexOf(letters(0))).split("\n");
  const start = { line: before.length - 1, character: before.at(-1).length };

  let [version, name, onDiagnostics] = [1, letters(0)];
  const diagnosticsFor = (quoted) =>
    new Promise((resolve) => {
      onDiagnostics = ({ diagnostics }) =>
        diagnostics.some(({ message }) => message.includes(quoted)) && resolve(performance.now());
    });
  connection.onNotification("textDocument/publishDiagnostics", (params) => onDiagnostics(params));
  const checked = new Promise((resolve) =>
    connection.onNotification(
      "ashLens/status",
      ({ indexing }) => indexing || resolve(performance.now()),
    ),
  );
  // A real editor watches the files for the server.
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  connection.onRequest(() => null);
  connection.listen();
  const first = diagnosticsFor(letters(0));
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(root).href,
    capabilities,
  });
  void connection.sendNotification("initialized", {});
  void connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "elixir", version, text },
  });

  return {
    first: (await first) - started,
    all: (await checked) - started,

    /** The time until the diagnostics show a keystroke, and until the preview does if one is asked for. */
    async type(withPreview) {
      const range = { start, end: { ...start, character: start.character + name.length } };
      // Its length changes, so that all below it moves, as it does when one types.
      name = letters(++version) + (version % 2 ? "" : "s");
      const [typed, shown] = [performance.now(), diagnosticsFor(name)];
      void connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ range, text: name }],
      });
      const diagnosed = await shown;
      if (!withPreview) return diagnosed - typed;
      const preview = await connection.sendRequest("ashLens/preview", {
        uri,
        position: start,
        language: "typescript",
        scope: "module",
      });
      if (!preview.text.includes(name)) throw new Error("The preview is behind the text.");
      return performance.now() - typed;
    },

    megabytes: () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024,

    async stop() {
      await connection.sendRequest("shutdown");
      void connection.sendNotification("exit");
      await once(child, "exit");
      connection.dispose();
    },
  };
}

async function measureStart(app) {
  const runs = [];
  for (let run = 0; run < STARTS; run++) {
    const floor = await floorOf(app);
    const server = await startServer(app);
    await server.stop();
    runs.push({ ...floor, first: server.first, all: server.all });
  }
  return Object.fromEntries(
    Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
  );
}

async function medianKeystroke(server, withPreview) {
  const times = [];
  for (let count = 0; count < KEYSTROKES; count++) {
    times.push(await server.type(withPreview));
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  return median(times);
}

const against = (time, floor) =>
  `${time.toFixed(time < 100 ? 1 : 0)} ms (${(time / floor).toFixed(1)}×)`;
const table = {};
const record = (row, column, value) => Object.assign((table[row] ??= {}), { [column]: value });

for (const copies of [10, 100]) {
  const column = `${copies * 8} resources`;
  const app = project(copies);
  const { start, parse, first, all } = await measureStart(app);
  record("Floor: start Node and parse every file", column, `${start.toFixed(0)} ms`);
  record("Start to the open file's diagnostics", column, against(first, start));
  record("Start to every file's diagnostics", column, against(all, start));
  const padded = project(copies, 2000);
  const starts = [];
  for (let run = 0; run < STARTS; run++) {
    const server = await startServer(padded);
    starts.push(server.all);
    await server.stop();
  }
  record("The same with 2,000 files without Ash", column, `${median(starts).toFixed(0)} ms`);

  const server = await startServer(app);
  record("Floor: parse the edited file", column, `${parse.toFixed(2)} ms`);
  record("Keystroke to diagnostics", column, against(await medianKeystroke(server, false), parse));
  record("Keystroke to preview", column, against(await medianKeystroke(server, true), parse));
  const memory = [server.megabytes()];
  for (let count = 1; count <= LONG_RUN; count++) {
    await server.type(count % 10 === 0);
    if (count % (LONG_RUN / 2) === 0) memory.push(server.megabytes());
  }
  record(
    `Memory after 0, ${LONG_RUN / 2} and ${LONG_RUN} more edits`,
    column,
    `${memory.map((size) => size.toFixed(0)).join(", ")} MB`,
  );
  await server.stop();
}
console.table(table);
