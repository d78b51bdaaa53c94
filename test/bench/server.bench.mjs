// Drives the built server over LSP, and measures a floor beside it. docs/performance.md has the method.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-jsonrpc/node";
import { cliPath, scratch, write } from "../conformance/lib/product.mjs";
import { scaledDesk } from "../support/scaled-desk.mjs";

const EDITED = "lib/desk_a/support/ticket.ex";
const [STARTS, PLAIN_FILES, LONG_RUN] = [7, 2000, Number(process.env.EDITS ?? 10_000)];
const [ROUNDS, KEYSTROKES_A_ROUND, PAUSE_MS] = [10, 30, 10];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const medians = (lists) =>
  Object.fromEntries(Object.entries(lists).map(([key, values]) => [key, median(values)]));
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

async function startFloor({ root }) {
  const started = performance.now();
  const child = spawn(process.execPath, ["test/bench/floor.cjs", root, EDITED]);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  await lines.next();
  return {
    start: performance.now() - started,
    async parse(count, pause) {
      child.stdin.write(`${JSON.stringify({ count, pause })}\n`);
      return JSON.parse((await lines.next()).value);
    },
    async stop() {
      child.kill();
      await once(child, "exit");
    },
  };
}

async function startServer({ root, text }, initializationOptions) {
  const started = performance.now();
  const child = spawn(process.execPath, [
    "--expose-gc",
    "--require",
    "./test/bench/live-heap.cjs",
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
  // VS Code watches the files for the server.
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  connection.onRequest(() => null);
  connection.listen();
  const first = diagnosticsFor(letters(0));
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(root).href,
    capabilities,
    initializationOptions: { watchesFiles: true, ...initializationOptions },
  });
  void connection.sendNotification("initialized", {});
  void connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "elixir", version, text },
  });

  return {
    first: (await first) - started,
    all: (await checked) - started,

    /** The time until the diagnostics show a keystroke, or until the preview in a language does. */
    async type(language) {
      const range = { start, end: { ...start, character: start.character + name.length } };
      // Its length changes, so that all below it moves, as it does when one types.
      name = letters(++version) + (version % 2 ? "" : "s");
      const [typed, shown] = [performance.now(), diagnosticsFor(name)];
      void connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ range, text: name }],
      });
      const diagnosed = await shown;
      if (!language) return diagnosed - typed;
      const preview = await connection.sendRequest("ashLens/preview", {
        uri,
        position: start,
        language,
        scope: "module",
      });
      if (!preview.text.includes(name)) throw new Error("The preview is behind the text.");
      return performance.now() - typed;
    },

    /** The time until the server next says how the client on disk differs. */
    async compared() {
      const since = performance.now();
      await new Promise((resolve) => connection.onNotification("ashLens/drift", resolve));
      return performance.now() - since;
    },

    megabytes: () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024,

    async liveMegabytes() {
      child.kill("SIGUSR2");
      return Number(String(await once(child.stderr, "data")));
    },

    async stop() {
      await connection.sendRequest("shutdown");
      void connection.sendNotification("exit");
      await once(child, "exit");
      connection.dispose();
    },
  };
}

/** Projects take turns, so that a slow spell of the machine falls on each alike. */
async function measureStarts(apps) {
  const runs = apps.map(() => ({ floor: [], first: [], all: [] }));
  for (let run = 0; run < STARTS; run++)
    for (const [index, app] of apps.entries()) {
      const floor = await startFloor(app);
      await floor.stop();
      const server = await startServer(app);
      await server.stop();
      runs[index].floor.push(floor.start);
      runs[index].first.push(server.first);
      runs[index].all.push(server.all);
    }
  return runs;
}

/** So do keystrokes and their floors. */
async function measureKeystrokes(server, floor, language) {
  const times = { keystroke: [], paced: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (let count = 0; count < KEYSTROKES_A_ROUND; count++) {
      times.keystroke.push(await server.type(language));
      await pause(PAUSE_MS);
    }
    times.paced.push(...(await floor.parse(KEYSTROKES_A_ROUND, PAUSE_MS)));
  }
  return medians(times);
}

const against = (time, floor) =>
  `${time.toFixed(time < 100 ? 1 : 0)} ms${floor ? ` (${(time / floor).toFixed(1)}×)` : ""}`;

const table = {};
const record = (row, column, value) => Object.assign((table[row] ??= {}), { [column]: value });

/** By name, for each size: what the budgets are checked against. */
const figures = {};

for (const copies of [10, 100]) {
  const measured = (figures[copies * 8] = {});
  const column = `${copies * 8} resources`;
  const app = project(copies);
  const [runs, padded] = await measureStarts([app, project(copies, PLAIN_FILES)]);
  const bare = medians(runs);
  measured.start = bare.first / bare.floor;
  measured.all = bare.all / bare.floor;
  const added = (key) => against(median(padded[key].map((time, run) => time - runs[key][run])));
  record("Floor: start Node and parse every file", column, against(bare.floor));
  record("Start to the open file's diagnostics", column, against(bare.first, bare.floor));
  record("Start to every file's diagnostics", column, against(bare.all, bare.floor));
  record("2,000 files without Ash add to the floor", column, added("floor"));
  record("They add to the start", column, added("all"));

  const [floor, server] = [await startFloor(app), await startServer(app)];
  for (const language of [undefined, "typescript", "kotlin"]) {
    const what = language ?? "diagnostics";
    const { keystroke, paced } = await measureKeystrokes(server, floor, language);
    measured[what] = keystroke / paced;
    record(`Floor for ${what}: the paced parse`, column, against(paced));
    record(`Keystroke to ${what}`, column, against(keystroke, paced));
  }
  await floor.stop();
  const memory = [server.megabytes()];
  for (let count = 1; count <= LONG_RUN; count++) {
    await server.type(count % 10 === 0 && "typescript");
    if (count % (LONG_RUN / 2) === 0) memory.push(server.megabytes());
  }
  measured.memory = Math.max(...memory);
  measured.growth = memory[2] / memory[1];
  record(
    `Memory after 0, ${LONG_RUN / 2} and ${LONG_RUN} more edits`,
    column,
    `${memory.map((size) => size.toFixed(0)).join(", ")} MB`,
  );
  await server.stop();

  const fresh = await startServer(app);
  await fresh.type();
  measured.heap = await fresh.liveMegabytes();
  record("Live heap after a start and a collection", column, `${measured.heap.toFixed(0)} MB`);
  await fresh.stop();
}

// The client of 800 resources is too large to be compared.
const app = project(10);
write(`${app.root}/${EDITED}`, app.text.replace(`${letters(0)}?`, letters(0)));
execFileSync(process.execPath, [cliPath, "generate", app.root, "--target", "typescript"]);
const server = await startServer(app, { drift: true });
await server.compared();
const comparisons = [];
while (comparisons.length < 15) {
  await server.type();
  comparisons.push(await server.compared());
}
record("Diagnostics to a compared client", "80 resources", against(median(comparisons)));
record("Memory while comparing", "80 resources", `${server.megabytes().toFixed(0)} MB`);
await server.stop();
console.table(table);

const [small, large] = [figures[80], figures[800]];
const budgets = [
  ["Keystroke to diagnostics ÷ paced parse", large.diagnostics, 5],
  ["That ratio at 800 ÷ at 80", large.diagnostics / small.diagnostics, 1.5],
  ["Keystroke to the TypeScript preview ÷ paced parse", large.typescript, 30],
  ["Keystroke to the Kotlin preview ÷ paced parse", large.kotlin, 30],
  ["Start to the open file's diagnostics ÷ its floor", large.start, 2],
  ["Start to every file's diagnostics ÷ that floor", large.all, 4],
  ["Live heap, MB", large.heap, 70],
  ["Resident memory, MB", large.memory, 300],
  ["Memory after all edits ÷ after half", large.growth, 1.05],
].map(([budget, figure, limit]) => ({
  budget,
  figure: Number(figure.toFixed(2)),
  limit,
  met: figure <= limit,
}));
console.table(budgets);
if (budgets.some(({ met }) => !met)) process.exitCode = 1;
