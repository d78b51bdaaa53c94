import path from "node:path";
import { expect, test } from "vitest";
import { typescriptGenerator } from "../../shared/src/generators/typescript/index";
import { typeErrors } from "../conformance/lib/suites.mjs";
import { openWorkspace, readFolder } from "../support/workspace";

const { project } = openWorkspace(readFolder("examples"));

test("the example holds the client of its source as it stands, bad names and all", async () => {
  const { files } = typescriptGenerator.generate(project, (configured) => configured);
  expect(files).toHaveLength(2);
  for (const file of files)
    await expect(file.text).toMatchFileSnapshot(`../../examples/${file.path}`);
});

test("the example's script compiles against that client", () => {
  expect(typeErrors([path.resolve("examples/assets/js/customers.ts")])).toEqual([]);
});

test.each([
  "output_file",
  "run_endpoint",
  "validate_endpoint",
  "input_field_formatter",
  "output_field_formatter",
])("the example sets %s, for which ash_typescript 0.17.3 has no default", (key) =>
  expect(project.setting("ash_typescript", key)).toBeDefined(),
);
