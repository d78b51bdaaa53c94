// The server's resident memory over many edits, each followed by a preview from a workspace generator.
// `COPIES` of desk make the project, and `EDITS` is the number of edits.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { openEditor, uriOf } from "../conformance/lib/editor.mjs";
import { cliPath, scratch, write } from "../conformance/lib/product.mjs";
import { scaledDesk } from "../support/scaled-desk.mjs";

const COPIES = Number(process.env.COPIES ?? 100);
const EDITS = Number(process.env.EDITS ?? 1000);
const READINGS = 10;
/** How much the second half of the edits may add to the peak of the first half. */
const MAX_GROWTH = 1.15;

const root = scratch();
const files = {
  ...scaledDesk(COPIES),
  "python.mjs": fs.readFileSync("docs/examples/python.mjs"),
  ".vscode/settings.json": JSON.stringify({ "ashLens.generators": ["python.mjs"] }),
};
for (const [file, text] of Object.entries(files)) write(`${root}/${file}`, text);
fs.mkdirSync(`${root}/node_modules`);
fs.symlinkSync(path.resolve(cliPath, "../.."), `${root}/node_modules/ash-lens`, "junction");

const editor = await openEditor(root, { patience: 120_000, answer: { title: "Run It" } });
const TICKET = "lib/desk_a/support/ticket.ex";
editor.edit(`${root}/${TICKET}`, files[TICKET]);
while (!(await editor.request("ashLens/languages", null)).some(({ id }) => id === "python"))
  await pause(100);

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
  rows.push({
    edits: edit,
    "resident MB": Math.round(kilobytes / 1024),
    "ms an edit": Math.round((performance.now() - started) / (edit - (rows.at(-1)?.edits ?? 0))),
  });
  started = performance.now();
}
editor.close();

const peak = (some) => Math.max(...some.map((row) => row["resident MB"]));
const growth = peak(rows.slice(READINGS / 2)) / peak(rows.slice(0, READINGS / 2));
console.table(rows);
console.log(
  `Peak of the second half over the first: ${growth.toFixed(2)}, of at most ${MAX_GROWTH}`,
);
if (growth > MAX_GROWTH) process.exitCode = 1;
