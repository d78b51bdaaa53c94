// The server's resident memory over many edits, each followed by a preview from a workspace generator.
// `COPIES` of desk make the project, and `EDITS` is the number of edits.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { openEditor, positionOf, uriOf } from "../conformance/lib/editor.mjs";
import { cliPath, scratch, write } from "../conformance/lib/product.mjs";
import { scaledDesk } from "../support/scaled-desk.mjs";

const COPIES = Number(process.env.COPIES ?? 100);
const EDITS = Number(process.env.EDITS ?? 1000);
const READINGS = 10;
/** How much the second half of the edits may add to the peak of the first half. */
const MAX_GROWTH = 1.15;

/** Its hover text is the live heap of its thread. Resident memory also holds garbage, which would hide a slow leak. */
const MEASURING = `import v8 from "node:v8";
import vm from "node:vm";
import python from "./python.mjs";
v8.setFlagsFromString("--expose-gc");
const collect = vm.runInNewContext("gc");
export default { ...python, describe: () => (collect(), \`live \${v8.getHeapStatistics().used_heap_size}\`) };`;

const root = scratch();
const files = {
  ...scaledDesk(COPIES),
  "python.mjs": fs.readFileSync("docs/examples/python.mjs"),
  "measuring.mjs": MEASURING,
  ".vscode/settings.json": JSON.stringify({ "ashLens.generators": ["measuring.mjs"] }),
};
for (const [file, text] of Object.entries(files)) write(`${root}/${file}`, text);
fs.mkdirSync(`${root}/node_modules`);
fs.symlinkSync(path.resolve(cliPath, "../.."), `${root}/node_modules/ash-lens`, "junction");

const editor = await openEditor(root, { patience: 120_000, answer: { title: "Run It" } });
const TICKET = "lib/desk_a/support/ticket.ex";
editor.edit(`${root}/${TICKET}`, files[TICKET]);
while (!(await editor.request("ashLens/languages", null)).some(({ id }) => id === "python"))
  await pause(100);

async function liveMegabytes() {
  const { contents } = await editor.request("textDocument/hover", {
    textDocument: { uri: uriOf(`${root}/${TICKET}`) },
    position: positionOf(files[TICKET], "attribute :subject", "attribute :s".length),
  });
  // A hover does not wait long for a generator, and a collection may take longer.
  const bytes = /live (\d+)/.exec(contents.value ?? contents)?.[1];
  return bytes ? Number((bytes / 2 ** 20).toFixed(1)) : liveMegabytes();
}

const rows = [];
let started = performance.now();
for (let edit = 1; edit <= EDITS; edit++) {
  const name = `extra${edit}`;
  const added = `attribute :${name}, :string, public?: true\n    attribute :due_on`;
  editor.edit(`${root}/${TICKET}`, files[TICKET].replace("attribute :due_on", added));
  const { text } = await editor.request("ashLens/preview", {
    uri: uriOf(`${root}/${TICKET}`),
    position: { line: 0, character: 0 },
    language: "python",
    scope: "client",
  });
  if (!text.includes(`"${name}"`))
    throw new Error(`The preview lacks ${name}:\n${text.slice(0, 500)}`);
  if (edit < ((rows.length + 1) * EDITS) / READINGS) continue;
  const kilobytes = Number(execFileSync("ps", ["-o", "rss=", "-p", String(editor.pid)]));
  const ms = (performance.now() - started) / (edit - (rows.at(-1)?.edits ?? 0));
  const endsHalf = (rows.length + 1) % (READINGS / 2) === 0;
  rows.push({
    edits: edit,
    "resident MB": Math.round(kilobytes / 1024),
    "ms an edit": Math.round(ms),
    ...(endsHalf && { "thread's live MB": await liveMegabytes() }),
  });
  started = performance.now();
}
editor.close();

console.table(rows);
for (const column of ["resident MB", "thread's live MB"]) {
  const peak = (some) => Math.max(...some.map((row) => row[column] ?? 0));
  const growth = peak(rows.slice(READINGS / 2)) / peak(rows.slice(0, READINGS / 2));
  console.log(`${column}, second half over first: ${growth.toFixed(2)}, of at most ${MAX_GROWTH}`);
  if (growth > MAX_GROWTH) process.exitCode = 1;
}
