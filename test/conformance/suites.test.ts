import path from "node:path";
import { describe, expect, test } from "vitest";
import { LIBRARY_PATHS } from "../generated/client";
import { scratchFolder } from "../support/disk";
import { sampled } from "../support/seeded";
import { readFolder } from "../support/workspace";
import { changes } from "./lib/edits.mjs";
import { hosts } from "./lib/hosts.mjs";
import { readJson, readLines } from "./lib/product.mjs";
import { renames } from "./lib/renames.mjs";
import { samples } from "./lib/samples.mjs";
import {
  generateTypeScript,
  model,
  rpc,
  typeErrors,
  typescript,
  typescriptByFile,
  usage,
  verifiers,
} from "./lib/suites.mjs";

const data = (...parts) => path.resolve("test/conformance/data", ...parts);

function expectAllToHold(results) {
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(Boolean)).toEqual([]);
}

test("verifiers", () => expectAllToHold(verifiers(data("verifiers"))));

test("samples", () => expectAllToHold(samples(data("samples"))));

describe.each(["desk", "fleet"])("%s", (name) => {
  const expected = (file) => data("apps", name, "expected", file);

  test("model", () => expectAllToHold(model(data("apps", name), expected("model.json"))));

  test("the model stays as it is beside its own manifest dump", () =>
    expectAllToHold(
      model(data("apps", name), expected("model.json"), [
        "--manifest",
        data("manifests", `${name}.json`),
      ]),
    ));

  test("typescript", () =>
    expectAllToHold(typescript(data("apps", name), readJson(expected("typescript.json")))));
});

test("usage", () => expectAllToHold(usage(data("apps/desk"), data("apps/desk/expected/usage.ts"))));

test("relay", () =>
  expectAllToHold(
    typescriptByFile(
      data("apps/relay"),
      readJson(data("apps/relay/expected/typescript-by-file.json")),
    ),
  ));

test("the declarations of kiosk", () =>
  expectAllToHold(
    typescript(data("apps/kiosk"), readJson(data("apps/kiosk/expected/typescript.json"))),
  ));

test.each([
  ["desk", "rpc.jsonl", []],
  ["kiosk", "rpc.jsonl", []],
  ["kiosk", "kotlin-rpc.jsonl", ["--target", "kotlin"]],
])("the replies of %s in %s", async (app, file, flags) => {
  const own = readLines(data("own-replies.jsonl")).filter(
    ({ recording }) => recording === `${app}/${file}`,
  );
  expectAllToHold(await rpc(data("apps", app), data("apps", app, "expected", file), flags, own));
});

test("changes", () =>
  expectAllToHold(changes(data("changes.jsonl"), (name) => data("apps", name))));

test("renames", async () => {
  const cases = sampled(Object.entries(readFolder(data("renames"))), 4);
  expectAllToHold(await renames(scratchFolder(Object.fromEntries(cases))));
});

test("hosts", async () => expectAllToHold(await hosts(data("apps/desk"))));

test.each(sampled(["desk", "relay"], 1))(
  "the client of %s compiles under the strictest options",
  (name) => {
    const options = {
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      noPropertyAccessFromIndexSignature: true,
      noUnusedLocals: true,
      verbatimModuleSyntax: true,
      paths: LIBRARY_PATHS,
    };
    expect(typeErrors(generateTypeScript(data("apps", name)), options)).toEqual([]);
  },
);
