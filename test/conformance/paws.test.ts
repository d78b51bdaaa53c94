import { expect, test } from "vitest";
import { conformanceApp, openWorkspace } from "../support/workspace";
import { readLines } from "./lib/product.mjs";

/** The severities of which a real verdict wants one. */
const WANTED = { fails: ["error"], warns: ["error", "warning"], silent: ["warning"] };

const files = conformanceApp("paws");
const app = openWorkspace(files);

/** The severities of the errors and warnings after some edits, which are then undone. */
function severitiesAfter(edits) {
  for (const { file, find, replace } of edits)
    app.write(file, find === undefined ? replace : app.text(file).replace(find, () => replace));
  const found = app.diagnostics().map(({ severity }) => severity);
  for (const { file } of edits) app.write(file, files[file]);
  return found.filter((severity) => severity === "error" || severity === "warning");
}

test.each(readLines("test/conformance/data/apps/paws/expected/mistakes.jsonl"))(
  "$name: $real",
  ({ edits, real }) => {
    const found = severitiesAfter(edits);
    if (real === "fine") return expect(found).toEqual([]);
    expect(found.some((severity) => WANTED[real].includes(severity))).toBe(true);
    // An error would stop `generate` on a project that builds.
    if (real !== "fails") expect(found).not.toContain("error");
  },
);
