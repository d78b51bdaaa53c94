import { defineConfig } from "vitest/config";

const slow = { testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // By default one core is left idle, which on a small machine is half of them.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "node",
          include: ["{shared,server,client}/src/**/*.test.ts", "test/**/*.test.ts"],
          exclude: ["test/editor/**", "test/kotlin/**", "test/install/**"],
          testTimeout: 60_000,
          expect: { poll: { timeout: 15_000 } },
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
