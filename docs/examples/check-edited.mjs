// A PostToolUse hook for Claude Code. Exit status 2 shows the agent what is on standard error.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const file = JSON.parse(readFileSync(0, "utf8")).tool_input?.file_path ?? "";
if (/\.exs?$/.test(file)) {
  const check = spawnSync("ash-lens", ["check", "--fail-on", "warning", "--", file], {
    encoding: "utf8",
  });
  if (check.status !== 0) {
    console.error(check.error?.message ?? check.stdout + check.stderr);
    process.exitCode = check.status === 1 ? 2 : 1;
  }
}
