import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ashLens, scratchFolder } from "../support/disk";
import { sampled } from "../support/seeded";
import { conformanceApp } from "../support/workspace";

const EXAMPLE = path.resolve("docs/examples/python.mjs");

test("the example generator writes a client through --target, which --check then accepts", () => {
  const folder = scratchFolder(conformanceApp("desk"));
  const generate = (...args) => ashLens(folder, "generate", "--target", EXAMPLE, ...args);
  expect(generate()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Wrote clients/ash_rpc.py\n1 type could not"),
  });

  const python = fs.readFileSync(`${folder}/clients/ash_rpc.py`, "utf8");
  expect(python).toContain('    "isUrgent": bool,\n');
  expect(python).toContain('    "comments": list["CommentRecord"],\n');
  expect(python.match(/^def rpc_/gm)).toHaveLength(37);
  expect(generate("--check").status).toBe(0);
});

test.each(
  sampled(
    [
      ["rust", "", /takes typescript, kotlin, swift or the path/],
      [
        "./own.mjs",
        "export default { generate() {}, side: { id: 'x' } }",
        /own.mjs: This side cannot be used: it needs `language`/,
      ],
      [
        "./own.mjs",
        "export default { generate() {}, sides: ['x'] }",
        /name x, which is not a side/,
      ],
      ["./none.mjs", "", /none.mjs does not exist/],
      ["./own.mjs", "export default {}", /has no `generate` function/],
      ["./own.mjs", "export const generate = () => ({ files: [{}] })", /must return \{ files/],
      [
        "./own.mjs",
        "export function generate() { throw new Error('oops') }",
        /own.mjs failed: Error: oops/,
      ],
    ],
    3,
  ),
)("--target %s, holding %j, is refused", (target, source, message) => {
  const folder = scratchFolder({ ...conformanceApp("fleet"), "own.mjs": source });
  expect(ashLens(folder, "generate", "--target", target)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a generator may keep the name of a built-in side in a `side` of its own", () => {
  const source = `export default { side: "kotlin", generate(_, place) { return { files: [{ path: place("side.txt"), text: this.side }] } } }`;
  const folder = scratchFolder({ ...conformanceApp("fleet"), "own.mjs": source });
  expect(ashLens(folder, "generate", "--target", "./own.mjs").status).toBe(0);
  expect(fs.readFileSync(`${folder}/side.txt`, "utf8")).toBe("kotlin");
});
