// Runs each benchmark in a process of its own. They are bundled first, since Node 20 cannot run TypeScript.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";

const wanted = process.argv[2] ?? "";
for (const name of fs
  .readdirSync("test/bench")
  .filter((file) => file.includes(".bench.") && file.includes(wanted))) {
  const outfile = `node_modules/.cache/bench/${name}.mjs`;
  buildSync({
    entryPoints: [`test/bench/${name}`],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
  });
  console.log(name);
  // A missed budget fails the run, and the other benchmarks still get their turn.
  if (spawnSync(process.execPath, [outfile], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
