import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serveDesk } from "../../../test/support/backend";
import { storedResources } from "./store/sample-rows";
import { toText } from "./values/value";

const RECORDED = fs
  .readFileSync("test/conformance/data/apps/desk/expected/rpc.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const pathsIn = (json) =>
  typeof json === "object" && json !== null
    ? Object.keys(json).flatMap((key) => [
        [key],
        ...pathsIn(json[key]).map((rest) => [key, ...rest]),
      ])
    : [];

const ODD = [
  null,
  true,
  -1,
  0.5,
  1e21,
  "",
  " ",
  "-",
  "a.b",
  "__proto__",
  [],
  [[]],
  [null],
  {},
  { "": {} },
  { args: 1 },
  { fields: [] },
];

test("a request with any one part replaced is answered, and changes nothing if it is refused", async () => {
  const { backend, send } = serveDesk();
  await backend.sample(3);
  const stored = () =>
    storedResources(backend.project).map(({ name }) => toText([...backend.store.rows(name)]));
  const replacement = fc.oneof(fc.constantFrom(...ODD), fc.jsonValue({ maxDepth: 2 }));

  const holds = async ({ request, endpoint }, pick, value) => {
    const changed = structuredClone(request);
    const paths = pathsIn(changed);
    const path = paths[pick % paths.length];
    path.slice(0, -1).reduce((at, key) => at[key], changed)[path.at(-1)] = value;

    const before = stored();
    const { success, errors = [] } = await send(changed.action, changed, { purpose: endpoint });
    expect(errors.filter(({ type }) => type === "internal_error")).toEqual([]);
    expect(errors.length === 0).toBe(success);
    if (!success) expect(stored()).toEqual(before);
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...RECORDED), fc.nat(), replacement, holds), {
    seed: 1,
    numRuns: 3000,
  });
});
