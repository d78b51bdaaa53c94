import { describe, expect, test } from "vitest";
import { itemApp } from "../../../test/support/item-app";
import { apiChanges } from "./compare";

function changes(before, after) {
  return apiChanges(itemApp(before).project, itemApp(after).project).map(
    ({ breaking, subject, message }) => `${breaking ? "breaking" : "safe"} ${subject}: ${message}`,
  );
}

const attribute = (text) => ({
  resource: `attributes do\n  uuid_primary_key :id\n  ${text && `attribute :a, ${text}, public?: true`}\nend`,
});
const argument = (text) => ({
  resource: `actions do\n  defaults []\n  read :read do\n    ${text && `argument :a, ${text}`}\n  end\nend`,
});
const REQUIRED = ":string, allow_nil?: false";
const oneOf = (values) => `:atom, constraints: [one_of: [${values}]]`;
const verdicts = (...args) => [...new Set(changes(...args).map((line) => line.split(" ")[0]))];

describe("inputs and outputs vary in opposite directions", () => {
  test.each([
    ["", ":string", "safe", "safe"],
    ["", REQUIRED, "breaking", "safe"],
    [":string", "", "breaking", "breaking"],
    [":string", REQUIRED, "breaking", "safe"],
    [REQUIRED, ":string", "safe", "breaking"],
    [":integer", ":float", "safe", "breaking"],
    [":string", ":integer", "breaking", "breaking"],
    [oneOf(":x"), oneOf(":x, :y"), "safe", "breaking"],
    [oneOf(":x, :y"), oneOf(":x"), "breaking", "safe"],
  ])("%j to %j is %s going in, and %s coming out", (from, to, input, output) => {
    expect(verdicts(argument(from), argument(to))).toEqual([input]);
    expect(verdicts(attribute(from), attribute(to))).toEqual([output]);
  });
});

test.each([
  [
    "rpc_action :all, :read",
    ["breaking listItems: the action was removed", "safe all: the action was added"],
  ],
  [
    "rpc_action :list_items, :read, enable_sort?: false",
    ["breaking listItems: the option `sort` was removed"],
  ],
])("the RPC action becomes %s", (rpc, expected) => {
  expect(changes({}, { rpc })).toEqual(expected);
});

test("a rename that a mapping hides is no change", () => {
  const mapped = `typescript do\n  type_name "Item"\n  field_names a?: "a"\nend\n${attribute(":string").resource.replace(":a,", ":a?,")}`;
  expect(changes(attribute(":string"), { resource: mapped })).toEqual([]);
});

test("what is unknown is no change", () => {
  expect(changes(attribute(":string"), attribute("Elsewhere.type()"))).toEqual([]);
  expect(changes(attribute(":string"), { ...attribute(""), use: "fragments: [Absent]" })).toEqual(
    [],
  );
});

test("the key of getBy ignores mappings, so a rename behind one still breaks the lookup", () => {
  const lookup = (name) => ({
    resource: `typescript do\n  type_name "Item"\n  field_names ${name}: "phone"\nend\n\nattributes do\n  attribute :${name}, :string, public?: true\nend`,
    rpc: `rpc_action :by_phone, :read, get_by: [:${name}]`,
  });
  expect(changes(lookup("phone_1"), lookup("phone_2"))).toEqual([
    "breaking byPhone: the key `phone1` was removed",
    "breaking byPhone: the key `phone2` was added, and is required",
  ]);
});
