import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serve, serveDesk } from "../../../test/support/backend";
import { itemApp } from "../../../test/support/item-app";
import { seeded } from "../../../test/support/seeded";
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
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...RECORDED), fc.nat(), replacement, holds),
    seeded(400, 3000),
  );
});

test("getBy takes the key that the client sends, which ignores a mapping", async () => {
  const { plant, send, errors } = serve(
    itemApp({
      resource: `typescript do\n  type_name "Item"\n  field_names phone_1: "phone"\nend\n\nattributes do\n  attribute :phone_1, :string, public?: true\nend`,
      rpc: "rpc_action :by_phone, :read, get_by: [:phone_1]",
    }),
  );
  await plant({ Item: [{ phone: "12" }] });
  expect(await send("by_phone", { getBy: { phone1: "12" }, fields: ["phone"] })).toMatchObject({
    data: { phone: "12" },
    skipped: ["The real server refuses the key `phone1`; it takes `phone_1`."],
  });
  expect(await errors("by_phone", { getBy: { phone: "12" }, fields: ["phone"] })).toEqual([
    "unexpected_get_by_fields get_by.phone",
  ]);
});
