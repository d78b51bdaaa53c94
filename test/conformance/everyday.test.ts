import path from "node:path";
import { test } from "vitest";
import { checks } from "./lib/everyday.mjs";

test.each(Object.entries(checks))("%s", (_, check) =>
  check(path.resolve("test/conformance/data/apps/lend")),
);
