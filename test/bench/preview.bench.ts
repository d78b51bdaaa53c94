// The first preview of one resource at 800 resources, in each language. Each is timed in a new
// process that has checked the project, as the server has by the time that a pane opens.
import { execFileSync } from "node:child_process";
import { preview } from "../../server/src/features/preview";
import { allDiagnostics } from "../support/diagnostics";
import { scaledDesk } from "../support/scaled-desk.mjs";
import { openWorkspace, ROOT } from "../support/workspace";

const [RUNS, BUDGET] = [5, 2];
// The last copy of desk is the worst case: its `Status` is numbered after those of all the others.
const FILE = `${ROOT}/lib/desk_jj/support/ticket.ex`;

function timeFirstPreview(language) {
  const { workspace } = openWorkspace(scaledDesk(100));
  allDiagnostics(workspace);
  const started = performance.now();
  const position = { line: 5, character: 0 };
  const { text } = preview(workspace, { file: FILE, position, language, scope: "module" });
  if (!text.includes("TicketXjj")) throw new Error("The preview lacks the resource.");
  return performance.now() - started;
}

function compareLanguages() {
  const times = { typescript: [], kotlin: [], swift: [] };
  for (let run = 0; run < RUNS; run++)
    for (const [language, list] of Object.entries(times))
      list.push(Number(execFileSync(process.execPath, [process.argv[1], language])));
  const median = (list) => list.toSorted((a, b) => a - b)[RUNS >> 1];
  const rows = Object.entries(times).map(([language, list]) => {
    const ratio = Number((median(list) / median(times.typescript)).toFixed(2));
    return { language, ms: Math.round(median(list)), ratio, limit: BUDGET, met: ratio <= BUDGET };
  });
  console.table(rows);
  if (rows.some(({ met }) => !met)) process.exitCode = 1;
}

if (process.argv[2]) console.log(timeFirstPreview(process.argv[2]));
else compareLanguages();
