// How much work the generated TypeScript client gives the compiler: desk's client with usage.ts.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { generateTypeScript } from "../conformance/lib/suites.mjs";

const RUNS = 7;
const desk = path.resolve("test/conformance/data/apps/desk");
const folder = path.dirname(generateTypeScript(desk)[0]);
fs.copyFileSync(`${desk}/expected/usage.ts`, `${folder}/usage.ts`);

function measure(file) {
  const options =
    "--noEmit --strict --skipLibCheck --extendedDiagnostics --target es2022 --module preserve";
  const report = execFileSync(
    process.execPath,
    [path.resolve("node_modules/typescript/bin/tsc"), ...options.split(" "), file],
    { cwd: folder, encoding: "utf8" },
  );
  const figure = (name) => Number(new RegExp(`^${name}: +([\\d.]+)`, "m").exec(report)[1]);
  return { seconds: figure("Check time"), instantiations: figure("Instantiations") };
}

function median(file) {
  const runs = Array.from({ length: RUNS }, () => measure(file));
  return runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
}

console.table({ "the client alone": median("ash_rpc.ts"), "with usage.ts": median("usage.ts") });
