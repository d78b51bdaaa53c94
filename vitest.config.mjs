import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const isExhaustive = process.env.EXHAUSTIVE === "1";
const slow = { testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // By default one core is left idle. Many tests wait for a server, so one worker more than cores is best.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        test: {
          name: "node",
          include: [
            "{shared,server,client}/src/**/*.test.ts",
            "client/webview/*.test.ts",
            "test/**/*.test.ts",
          ],
          exclude: ["test/editor/**", "test/kotlin/**", "test/install/**"],
          // Loading the core and the TypeScript compiler anew for each file would add a minute.
          isolate: false,
          // Optimising code costs a worker more CPU time than it saves, unless the sweeps run whole.
          execArgv: isExhaustive ? [] : ["--no-opt", "--min-semi-space-size=64"],
          // These only bound a test that hangs, so they leave room for a busy machine.
          testTimeout: isExhaustive ? 1_200_000 : 180_000,
          expect: { poll: { timeout: 60_000 } },
        },
      },
      {
        test: {
          name: "install",
          include: ["test/install/*.test.ts"],
          fileParallelism: false,
          testTimeout: 600_000,
        },
      },
      {
        test: {
          name: "editor",
          include: ["test/editor/*.test.ts"],
          fileParallelism: false,
          ...slow,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
