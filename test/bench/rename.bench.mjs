// A rename in a front end of some size, beside a type check of it. docs/performance.md has the method.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { openEditor, uriOf } from "../conformance/lib/editor.mjs";
import { cliPath, scratch } from "../conformance/lib/product.mjs";

const [COPIES, RUNS] = [40, 3];
const root = scratch();
fs.cpSync("test/conformance/data/apps/desk", root, {
  recursive: true,
  filter: (file) => !file.endsWith("expected"),
});
fs.cpSync("test/front-end/desk", root, { recursive: true });
const own = fs
  .readdirSync(`${root}/assets/js`, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file));
for (let copy = 1; copy < COPIES; copy++)
  for (const file of own) {
    const text = fs.readFileSync(`${root}/assets/js/${file}`, "utf8");
    fs.writeFileSync(`${root}/assets/js/${file.replace(/\.tsx?$/, `_${copy}$&`)}`, text);
  }
execFileSync(process.execPath, [cliPath, "generate", root, "--target", "typescript"]);

async function timed(run) {
  const started = performance.now();
  await run();
  return performance.now() - started;
}

const ticket = `${root}/lib/desk/support/ticket.ex`;
const text = fs.readFileSync(ticket, "utf8");
function positionOf(name) {
  const lines = text
    .slice(0, text.indexOf(`attribute :${name}`) + "attribute :".length)
    .split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

const runs = { tsc: [], first: [], later: [] };
for (let run = 0; run < RUNS; run++) {
  const tsc = [path.resolve("node_modules/typescript/bin/tsc"), "--noEmit", "-p", `${root}/assets`];
  runs.tsc.push(await timed(() => spawnSync(process.execPath, tsc)));
  const editor = await openEditor(root);
  editor.edit(ticket, text);
  const rename = (name) =>
    timed(() =>
      editor.request("textDocument/rename", {
        textDocument: { uri: uriOf(ticket) },
        position: positionOf(name),
        newName: "other",
      }),
    );
  runs.first.push(await rename("due_on"));
  runs.later.push(await rename("subject"));
  editor.close();
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rows = [
  ["tsc", undefined],
  ["first", 1.5],
  ["later", 1 / 3],
].map(([what, limit]) => {
  const ratio = median(runs[what]) / median(runs.tsc);
  return {
    what,
    ms: Math.round(median(runs[what])),
    ratio: Number(ratio.toFixed(2)),
    ...(limit && { met: ratio <= limit }),
  };
});
console.table(rows);
if (rows.some(({ met }) => met === false)) process.exitCode = 1;
