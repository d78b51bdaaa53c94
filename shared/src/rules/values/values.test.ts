import { expect, test } from "vitest";
import { bookApp } from "../../../../test/support/dsl-app";
import {
  actions,
  attribute,
  create,
  read,
  testMistakes,
} from "../../../../test/support/mistake-table";

const type = (use) => `---defmodule App.T do; use Ash.Type.${use}; end`;

testMistakes([
  [attribute(':string, public?: "true"'), 'malformed-statement "true"', "public?: true"],
  [attribute(":integer, constraints: %{min: 1}"), "malformed-statement %{min: 1}", "[min: 1]"],
  [attribute(":string, [:public?]"), "malformed-statement [:public?]"],
  [attribute(":string, description: :short"), "malformed-statement short", '"short"'],
  [create('accept ["title"]'), 'malformed-statement "title"', "accept [:title]"],
  [create("accept ~w(title)"), "malformed-statement title"],
  [
    create("allow_nil_input :title; accept [:title]"),
    "malformed-statement title",
    "input [:title]",
  ],
  [create("change [load(:title)]"), "malformed-statement [load(:title)]"],
  [create("validate expr(title > 1)"), "malformed-statement expr(title > 1)"],
  [read("pagination offset?: true, default_limit: 0"), "malformed-statement 0"],
  [attribute(":string, public?: Flags.on?(), description: nil"), []],

  [attribute("[:string]"), "invalid-type [:string]", "{:array, :string}"],
  [attribute('"string"'), 'invalid-type "string"', ":a, :string"],
  [attribute("{:array, App.Loan}"), "invalid-type App.Loan"],
  [`${attribute("App.T")}---defmodule App.T do; defstruct [:a]; end`, "invalid-type App.T"],
  [`${attribute("App.T")}---defmodule App.T do; use Other.Type; end`, []],
  [type("Enum, [:a, :b]"), "invalid-type use Ash.Type.Enum, [:a, :b]", "[values: [:a, :b]]"],
  [type("Enum, values: [:a, 1]"), "invalid-type 1"],
  [type('Enum, values: [a: [title: "A"]]'), "invalid-type title"],
  [type('Enum, values: ["a", {"b", "B"}, c: nil, d: [label: "D"]]'), []],
  [type("NewType, constraints: []"), "invalid-type use Ash.Type.NewType, constraints: []"],
  [type("NewType, subtype_of: :union"), []],

  [attribute(':string, constraints: [max_length: "6"]'), 'invalid-constraint "6"', "max_length: 6"],
  [attribute(":integer, constraints: [min: 0.5]"), "invalid-constraint 0.5"],
  [attribute(":atom, constraints: [one_of: :a]"), "warning invalid-constraint a", "one_of: [:a]"],
  [attribute("{:array, :string}, constraints: [items: [trim?: 1]]"), "invalid-constraint 1"],
  [attribute(":union"), "invalid-constraint union"],
  [
    attribute(":map, constraints: [fields: [b: :string]]"),
    "invalid-constraint string",
    "b: [type: :string]",
  ],
  [attribute(":map, constraints: [fields: [b: [allow_nil?: true]]]"), "invalid-constraint b"],
  [attribute(':decimal, constraints: [min: "0.5", max: Decimal.new(9), scale: :arbitrary]'), []],
  [attribute(':integer, update_default: "none"'), 'invalid-default "none"'],

  [create("validate present(:title, :format)"), "invalid-argument format"],
  [
    create('validate string_length("title", min: 1)'),
    'warning invalid-argument "title"',
    "(:title,",
  ],
  [create("validate negate(string_length(:title, min: -1))"), "warning invalid-argument -1"],
  [
    create("argument :loans, :map; change manage_relationship(:loans, on_match: :merge)"),
    "warning invalid-argument merge",
  ],
  [actions("read :list do; argument :n, :integer; prepare build(limit: arg(:n)); end"), []],

  [create("change set_attribute(:format, 1)"), "warning invalid-argument 1"],
  [attribute("String"), "invalid-type String", ":a, :string"],
  [attribute("{:array, :integer}, default: [1, :b]"), "invalid-default [1, :b]"],
  [attribute(":string, default: %{}"), "invalid-default %{}"],
  [attribute(":integer, default: 0, constraints: [min: 1]"), "warning invalid-default 0"],
  [
    attribute(":union, constraints: [storage: :map_with_tag, types: [b: [type: :map]]]"),
    "warning invalid-constraint b",
  ],
  [
    attribute(":date, default: Date.utc_today()"),
    "warning frozen-value Date.utc_today()",
    "&Date.utc_today/0",
  ],
  ["relationships do; belongs_to :shelf; end", "incomplete-statement belongs_to"],
]);

test.each([
  ["attribute :a, App.Loan", "invalid-type App.Loan"],
  ["attribute :a, :string, :b", "malformed-statement b"],
  ["attribute :a, :string, description: 1", "malformed-statement 1"],
])("what a newer Ash might allow is a warning: %s", (line, finding) => {
  const app = bookApp(`attributes do\n${line}\nend`, { versions: { ash: "3.99.0" } });
  expect(app.findings()).toEqual([`warning ${finding}`]);
});
