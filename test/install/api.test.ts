import { execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { typeErrors } from "../conformance/lib/suites.mjs";
import { scratchFolder } from "../support/disk";
import { conformanceApp } from "../support/workspace";

const EXAMPLE = path.resolve("docs/examples/python.mjs");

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
