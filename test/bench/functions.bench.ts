// `check` beside the parse of all Elixir files, and a keystroke in a function. docs/functions.md has the method.
// The project is the folder in ASH_LENS_BENCH_PROJECT. By default it is the library app with many callers.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Language, Parser } from "web-tree-sitter";
import { filesWithFunctions } from "../../server/src/features/function-checks";
import { nodeFileSystem } from "../../server/src/workspace/file-system";
import { Workspace } from "../../server/src/workspace/workspace";
import { checkFunctions } from "../../shared/src/rules/functions/check";
import { cliPath, readLines, scratch, write } from "../conformance/lib/product.mjs";
import { parse } from "../support/workspace";

const GRAMMAR = "node_modules/tree-sitter-elixir/tree-sitter-elixir.wasm";
const [CALLERS, RUNS, KEYSTROKES] = [600, 3, 40];

function libraryWithCallers() {
  const [root, app] = [scratch(), "test/conformance/data/apps/lend"];
  fs.cpSync(app, root, { recursive: true });
  const [{ around }, ...cases] = readLines(`${app}/expected/calls.jsonl`);
  const body = cases.map(({ code }) => code.replace(/\[\[[\w?!]+\|([\w?!]+)\]\]/, "$1"));
  for (let index = 0; index < CALLERS; index++) {
    const text = around.replace("Caller", `Caller${index}`).replace("BODY", () => body.join("\n"));
    write(`${root}/lib/caller${index}.ex`, text);
  }
  return root;
}

const root = path.resolve(process.env.ASH_LENS_BENCH_PROJECT ?? libraryWithCallers());
const workspace = new Workspace(nodeFileSystem, parse);
workspace.folders.set([root]);

/** The floor runs in a process of its own, as `check` does. It makes each tree and drops it. */
const PARSE_ALL = `
import fs from "node:fs";
import { Language, Parser } from "web-tree-sitter";
import { allDiagnostics } from "../support/diagnostics";
await Parser.init();
const language = await Language.load("${GRAMMAR}");
const parser = new Parser().setLanguage(language);
for (const file of fs.readFileSync(0, "utf8").split("\\n"))
  parser.parse(fs.readFileSync(file, "utf8")).delete();`;

function timed(run) {
  const started = performance.now();
  run();
  return performance.now() - started;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function medianRun(args, input = "") {
  const run = () => {
    const { status, stderr } = spawnSync(process.execPath, args, { input, maxBuffer: 2 ** 28 });
    if (status === null || status > 1 || (input && status !== 0)) throw new Error(String(stderr));
  };
  return median(Array.from({ length: RUNS }, () => timed(run)));
}

const files = workspace.elixirFilesAndScripts();
const floor = medianRun(["--input-type=module", "-e", PARSE_ALL], files.join("\n"));
const check = medianRun([cliPath, "check", root, "--format", "json"]);

// The keystrokes go into the file of median size among the plain modules that call Ash.
const textOf = (file) => workspace.files.text(file);
const callers = workspace
  .projects()
  .flatMap((one) => [...filesWithFunctions(workspace, one)])
  .filter((file) => /\bAsh\.(read|Query|Changeset)/.test(textOf(file)))
  .filter((file) => !workspace.projectOf(file).index.dslFiles().includes(file))
  .filter((file) => /^ *defp? .* do$/m.test(textOf(file)))
  .sort((a, b) => textOf(a).length - textOf(b).length);
const file = callers[callers.length >> 1];
const [text, project] = [textOf(file), workspace.projectOf(file)];
allDiagnostics(workspace);
const keystrokes = Array.from({ length: KEYSTROKES }, (_, index) =>
  timed(() => {
    workspace.files.open(file, text.replace(/^ *defp? .* do\n/m, `$&    _typed = ${index}\n`));
    allDiagnostics(
      workspace,
      (one) => new Map(one === project ? [[file, checkFunctions(one, file)]] : []),
    );
  }),
);

const parser = new Parser().setLanguage(await Language.load(GRAMMAR));
const parses = keystrokes.map(() => timed(() => parser.parse(text).delete()));

function beside(what, ms, floorMs, limit) {
  const ratio = Number((ms / floorMs).toFixed(2));
  return {
    what,
    ms: Math.round(ms),
    floor: Number(floorMs.toFixed(1)),
    ratio,
    met: ratio <= limit,
  };
}

const rows = [
  beside(`check of ${files.length} files`, check, floor, 4),
  beside(`keystroke in ${path.relative(root, file)}`, median(keystrokes), median(parses), 8),
];
console.table(rows);
if (rows.some(({ met }) => !met)) process.exitCode = 1;
