// Warm calls over MCP, beside the editor's keystroke in the same project. docs/agents.md has the method.
import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { openEditor } from "../conformance/lib/editor.mjs";
import { cliPath, scratch, write } from "../conformance/lib/product.mjs";
import { connectToMcp } from "../support/mcp.mjs";
import { scaledDesk } from "../support/scaled-desk.mjs";

const EDITED = "lib/desk_a/support/ticket.ex";
const [WARM_UP, ROUNDS, PAUSE_MS, BUDGET] = [30, 150, 10, 2];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A new invalid name, of another length than the last, so that all below it moves. */
const nameFor = (round) =>
  `${String(round).replace(/\d/g, (digit) => "abcdefghij"[digit])}_${round % 2 ? "x" : "yz"}?`;

async function measure(copies) {
  const files = scaledDesk(copies);
  const [forEditor, forAgent] = [scratch(), scratch()];
  for (const root of [forEditor, forAgent])
    for (const [file, text] of Object.entries(files)) write(`${root}/${file}`, text);
  const textWith = (name) =>
    files[EDITED].replace(
      /^ *attribute :due_on/m,
      `    attribute :${name}, :string, public?: true\n$&`,
    );

  const editor = await openEditor(forEditor, { patience: 300_000 });
  const mcp = await connectToMcp(process.execPath, [cliPath, "mcp", forAgent]);
  async function ask(tool, args, expected) {
    const reply = await mcp.call(tool, args);
    if (!reply.includes(expected)) throw new Error(`${tool} is behind the disk:\n${reply}`);
  }
  const steps = {
    keystroke: (name) =>
      editor.type(`${forEditor}/${EDITED}`, textWith(name), (found) =>
        found.some(({ message }) => message.includes(name)),
      ),
    "write and check": (name) => {
      fs.writeFileSync(`${forAgent}/${EDITED}`, textWith(name));
      return ask("check", { paths: [EDITED] }, name);
    },
    describe: (name) => ask("describe", { name: "Deska.Support.Ticket" }, name),
  };

  // The three take turns, so that a slow spell of the machine falls on each alike.
  const times = Object.fromEntries(Object.keys(steps).map((step) => [step, []]));
  for (let round = 0; round < WARM_UP + ROUNDS; round++)
    for (const [step, run] of Object.entries(steps)) {
      const started = performance.now();
      await run(nameFor(round));
      if (round >= WARM_UP) times[step].push(performance.now() - started);
      await pause(PAUSE_MS);
    }
  editor.close();
  await mcp.close();
  return Object.entries(times).map(([step, all]) => [step, median(all)]);
}

const table = {};
for (const copies of [10, 100]) {
  const medians = await measure(copies);
  const [[, keystroke]] = medians;
  for (const [step, time] of medians) {
    const missed = time > BUDGET * keystroke;
    if (missed) process.exitCode = 1;
    (table[step] ??= {})[`${copies * 8} resources`] =
      `${time.toFixed(1)} ms (${(time / keystroke).toFixed(1)}×)${missed ? ", missed" : ""}`;
  }
}
console.table(table);
