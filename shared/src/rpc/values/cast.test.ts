import { expect, test } from "vitest";
import { serveItems } from "../../../../test/support/backend";
import { parseJson, stringifyJson } from "../json";

const add = (type, value) =>
  serveItems({ attributes: [`:it, ${type}`] }).send("add", {
    input: { it: value },
    fields: ["it"],
  });

test.each([
  [":integer", "-9223372036854775807", -9223372036854775807n],
  [":integer", "", null],
  [":decimal", "0.10", "0.10"],
  [
    ":decimal",
    "123456789012345678901234567890.000000001",
    "123456789012345678901234567890.000000001",
  ],
  [":decimal", 1e-7, "0.0000001"],
  [":uuid", "A0000000-0000-4000-8000-000000000001", "a0000000-0000-4000-8000-000000000001"],
  [":utc_datetime_usec", "2026-03-01T00:30:00.123456789-01:30", "2026-03-01T02:00:00.123456Z"],
  [":utc_datetime", "2026-03-01", "2026-03-01T00:00:00Z"],
  [":date", "1969-12-31T23:59:59Z", "1969-12-31"],
  [":time_usec", "09:00", "09:00:00.000000"],
  [":ci_string, constraints: [casing: :lower]", " MiXed ", "mixed"],
  [":string, constraints: [allow_empty?: true, trim?: false]", " ", " "],
  [":string, constraints: [max_length: 1]", "👩‍👩‍👧", "👩‍👩‍👧"],
  ["{:array, :integer}, constraints: [remove_nil_items?: true]", [1, null, "2"], [1, 2]],
  [
    "AshMoney.Types.Money",
    { amount: "1.50", currency: "usd" },
    { amount: "1.50", currency: "USD" },
  ],
])("%s casts %j", async (type, sent, stored) => {
  expect((await add(type, sent)).data).toEqual({ it: stored });
});

test.each([
  [":integer", 1e300],
  [":float", "NaN"],
  [":decimal", "1e999999999"],
  [':decimal, constraints: [min: Decimal.new("0.5")]', "0.49"],
  [":decimal, constraints: [scale: 2]", "0.001"],
  [":float, constraints: [greater_than: 0]", 0],
  [":date", "2025-02-29"],
  [":naive_datetime", "2026-03-01"],
  [String.raw`:string, constraints: [match: ~r/\A\d+\z/]`, "12a"],
  ["{:array, :string}", ["a", null]],
  ["{:array, :string}, constraints: [max_length: 1]", ["a", "b"]],
])("%s refuses %j", async (type, sent) => {
  expect((await add(type, sent)).errors).toMatchObject([
    { type: "invalid_attribute", fields: ["it"] },
  ]);
});

test("a union member is found by its tag too, and is given its tag", async () => {
  const member = (name) =>
    `${name}: [type: :map, tag: :kind, tag_value: "${name}", constraints: [fields: [kind: [type: :string], size: [type: :integer]]]]`;
  const { data } = serveItems({
    attributes: [`:shape, :union, constraints: [types: [${member("box")}, ${member("ball")}]]`],
  });
  const fields = [{ shape: [{ ball: ["kind", "size"] }] }];
  for (const shape of [{ kind: "ball", size: 2 }, { ball: { size: 2 } }])
    expect(await data("add", { input: { shape }, fields })).toEqual({
      shape: { ball: { kind: "ball", size: 2 } },
    });
});

test("the names of Object's own members are ordinary keys", async () => {
  const { backend, errors } = serveItems({ attributes: [":extra, :map"] });
  const extra =
    '{"__proto__":{"polluted":1},"constructor":2,"toJSON":3,"big":12345678901234567890}';
  const request = parseJson(`{"action":"add","input":{"extra":${extra}},"fields":["extra"]}`);
  const { body } = await backend.respond(request, { side: "typescript", purpose: "run" });
  expect(stringifyJson(body.data)).toBe(`{"extra":${extra}}`);
  expect({}.polluted).toBeUndefined();

  expect(await errors("constructor")).toEqual(["action_not_found"]);
  expect(await errors("list", { fields: ["__proto__"] })).toEqual([
    expect.stringMatching(/^unknown_field/),
  ]);
  expect(await errors("add", { input: { toString: 1 } })).toEqual(["unknown_input toString"]);
  expect(await errors("list", { fields: ["id"], filter: { id: { constructor: 1 } } })).toEqual([
    "unknown_filter_operator filter",
  ]);
});

test("a value of the wrong type is told what was expected", async () => {
  expect((await add(":date", "10/03/2026")).errors[0].message).toBe(
    "is not a date such as 2026-01-31",
  );
  const { errors } = serveItems({
    attributes: [":it, :map, constraints: [fields: [size: [type: :integer]]]"],
  });
  expect(await errors("add", { input: { it: { size: "big" } } })).toEqual(["invalid_attribute it"]);
});

test("a union member's tag may be a private attribute", async () => {
  const { data } = serveItems({
    attributes: [
      ":shape, :union, constraints: [types: [ball: [type: App.Ball, tag: :kind, tag_value: :ball]]]",
    ],
    files: {
      "lib/ball.ex": `defmodule App.Ball do
        use Ash.Resource, data_layer: :embedded
        attributes do
          attribute :kind, :atom, allow_nil?: false
          attribute :size, :integer, public?: true
        end
      end`,
    },
  });
  const shape = { ball: { size: 2 } };
  expect(
    await data("add", { input: { shape }, fields: [{ shape: [{ ball: ["size"] }] }] }),
  ).toEqual({ shape });
});
