import { execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { typeErrors } from "../conformance/lib/suites.mjs";
import { ashLens, scratchFolder } from "../support/disk";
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

test.each([
  ["rust", "", /takes typescript, kotlin, swift or the path/],
  [
    "./own.mjs",
    "export default { generate() {}, side: { id: 'x' } }",
    /own.mjs: This side cannot be used: it needs `language`/,
  ],
  ["./own.mjs", "export default { generate() {}, sides: ['x'] }", /name x, which is not a side/],
  ["./none.mjs", "", /none.mjs does not exist/],
  ["./own.mjs", "export default {}", /has no `generate` function/],
  ["./own.mjs", "export const generate = () => ({ files: [{}] })", /must return \{ files/],
  [
    "./own.mjs",
    "export function generate() { throw new Error('oops') }",
    /own.mjs failed: Error: oops/,
  ],
])("--target %s, holding %j, is refused", (target, source, message) => {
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

test("the package gives the core to a program outside the checkout, with types", () => {
  const program = `
    import { clientFields, openProjects, typescriptGenerator } from "ash-lens";
    import python from "./python.mjs";
    /** @type {import("ash-lens").Generator[]} */
    const generators = [typescriptGenerator, python];
    const [project] = await openProjects(".");
    const resource = project.resource("Desk.Support.Tag");
    if (!resource) throw new Error("No tag");
    const field = clientFields(resource)[0];
    // @ts-expect-error A resource has no such member.
    void resource.colour;
    for (const generator of generators) console.log(generator.describe(project, { kind: "field", resource, declared: field }));`;
  const folder = scratchFolder({
    ...conformanceApp("desk"),
    "main.mjs": program,
    "python.mjs": fs.readFileSync(EXAMPLE),
  });
  const installed = `${folder}/node_modules/ash-lens`;
  fs.mkdirSync(installed, { recursive: true });
  // Not through `npm pack`, whose build would rewrite dist/ under the other tests.
  execSync("npx tsc --project tsconfig.api.json");
  for (const entry of ["package.json", "dist"])
    fs.cpSync(entry, `${installed}/${entry}`, { recursive: true });

  expect(
    spawnSync(process.execPath, ["main.mjs"], { cwd: folder, encoding: "utf8" }),
  ).toMatchObject({ stdout: 'slug: string\n"slug": str\n' });
  expect(
    typeErrors([`${folder}/main.mjs`], {
      allowJs: true,
      checkJs: true,
      noImplicitAny: false,
      skipLibCheck: false,
      types: [],
    }),
  ).toEqual([]);
});
