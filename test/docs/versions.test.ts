import fs from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { CAPABILITIES } from "../../shared/src/sides/typescript/capabilities";

const MARKER =
  "<!-- Generated from shared/src/sides/typescript/capabilities.ts by `npm run docs`. -->\n";

const BASES = { recorded: "Compared", source: "Source", notes: "Notes" };

test("the table in docs/versions.md is up to date", async () => {
  const [prose] = fs.readFileSync("docs/versions.md", "utf8").split(MARKER);
  const rows = Object.values(CAPABILITIES).map(
    ({ since, basis, change }) => `| ${since} | ${change} | ${BASES[basis]} |`,
  );
  const page = [prose + MARKER, "| From | Change | Basis |", "|---|---|---|", ...rows].join("\n");
  await expect(await format(page, { parser: "markdown" })).toMatchFileSnapshot(
    "../../docs/versions.md",
  );
});
