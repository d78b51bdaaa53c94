// From a keystroke to the diagnostics and then a pane's text, at 800 resources, in one process.
// The floor and the budget are those of the previews in server.bench.mjs. The times are CPU time,
// since other work on the machine delays a long task far more than the floor's short one.
import { setTimeout as pause } from "node:timers/promises";
import { Language, Parser } from "web-tree-sitter";
import { diagramOf } from "../../server/src/features/diagram";
import { explanationPane } from "../../server/src/features/explain/pane";
import { preview } from "../../server/src/features/preview";
import { allDiagnostics } from "../support/diagnostics";
import { scaledDesk } from "../support/scaled-desk.mjs";
import { openWorkspace, ROOT } from "../support/workspace";

const [KEYSTROKES, PAUSE_MS, BUDGET] = [100, 10, 30];
const EDITED = "lib/desk_a/support/ticket.ex";

const files = scaledDesk(100);
const app = openWorkspace(files);
const { workspace, project } = app;
allDiagnostics(workspace);

const file = `${ROOT}/${EDITED}`;
const [module] = project.index.modulesIn(file);
const [heading, action] = /^ *create :(\w+) do\n/m.exec(files[EDITED]);
const position = { line: 5, character: 0 };

const PANES = {
  "The action's explanation": () => explanationPane(workspace, { file, module, action }).text,
  "The TypeScript preview": () =>
    preview(workspace, { file, position, language: "typescript", scope: "module" }).text,
  "The resource's diagram": () => JSON.stringify(diagramOf(project, module)),
};

/** Each keystroke renames an attribute and an argument, so that every pane has to change. */
function type(count, pane) {
  const name = `typed${"s".repeat(count % 2)}${[...String(count)].map((digit) => "abcdefghij"[digit]).join("")}`;
  const text = files[EDITED].replace(heading, `$&argument :${name}in, :string\n`).replace(
    /^ *attribute :due_on/m,
    `attribute :${name}, :string, public?: true\n$&`,
  );
  app.type(EDITED, text);
  allDiagnostics(workspace);
  if (!pane().includes(name)) throw new Error("The pane is behind the text.");
}

async function timed(run) {
  await pause(PAUSE_MS);
  const started = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1000;
}

const grammar = await Language.load("node_modules/tree-sitter-elixir/tree-sitter-elixir.wasm");
const parser = new Parser().setLanguage(grammar);
const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1];

const rows = [];
for (const [name, pane] of Object.entries(PANES)) {
  const [times, floors] = [[], []];
  for (let count = 0; count < KEYSTROKES; count++) {
    times.push(await timed(() => type(count, pane)));
    floors.push(await timed(() => parser.parse(files[EDITED]).delete()));
  }
  const [ms, floor] = [median(times), median(floors)].map((time) => Number(time.toFixed(1)));
  const ratio = Number((ms / floor).toFixed(1));
  // The preview is here for comparison. server.bench.mjs holds it to its budget.
  const budget = name.includes("preview") ? {} : { limit: BUDGET, met: ratio <= BUDGET };
  rows.push({ name, ms, floor, ratio, ...budget });
}
console.table(rows);
if (rows.some(({ met }) => met === false)) process.exitCode = 1;
