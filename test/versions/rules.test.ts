import { expect, test } from "vitest";
import { itemApp } from "../support/item-app";
import { around, attributes, manifestWith, scalarType, typeFile } from "./support";

const section = (options) => `typescript do\n  type_name "Item"\n  ${options}\nend\n\n`;
const read = (body) => `actions do\n  defaults []\n\n  read :read do\n    ${body}\n  end\nend`;
const list = (options) => `rpc_action :list_items, :read, ${options}`;
const COLORED = attributes(":color, App.Color");
const COUNTED = `${attributes(":name, :string")}relationships do\n  has_many :items, App.Item, no_attributes?: true, public?: true\nend\n\naggregates do\n  count :size, :items, public?: true\nend`;
const UNLISTED = {
  "lib/other.ex": `defmodule App.Other do\n  use Ash.Resource, data_layer: :embedded, extensions: [AshTypescript.Resource]\n${attributes(":a?, :boolean")}end`,
};

// prettier-ignore
test.each([
  ["requiredExtension", { files: { "lib/item.ex": "defmodule App.Item do\n  use Ash.Resource, domain: App.Domain\nend" }, rpc: "" }, [], ["missing-extension App.Item"]],
  ["stringMappings", { resource: section("field_names a?: :is_a") + attributes(":a?, :boolean") }, [], ["invalid-mapping-value is_a"]],
  ["stringMappings", { resource: read("metadata :a?, :boolean"), rpc: list('metadata_field_names: [a?: "a"]') }, ['invalid-mapping-value "a"'], []],
  ["signatureChecks", { resource: read("argument :a, :map, constraints: [fields: [b_1: [type: :string]]]") }, [], ["invalid-type-field-name b_1"]],
  ["publicActions", { resource: read("public? false") }, [], ["private-action read"]],
  ["manifestModule", { hasManifestModule: false }, [], ["missing-manifest-module App.Domain"]],
  ["manifestModule", { hasManifestModule: false, config: "config :ash_typescript, manifest: App.Gone" }, [], ["missing-manifest-module App.Gone"]],
  ["manifestModule", { hasManifestModule: false, config: "config :ash_typescript, manifest: App.Item" }, [], ["missing-manifest-module App.Item"]],
  ["manifestModule", { hasManifestModule: false, config: "config :ash_typescript, manifest: Elsewhere.module()" }, [], []],
  ["manifestModule", { files: { "lib/manifest.ex": "defmodule App.Manifest do\n  use AshTypescript.Manifest\nend" } }, [], ["missing-manifest-module App.Manifest"]],
  ["checkedOptions", { rpc: list("show_metadata: [:gone]") }, ["information dangling-name gone"], ["dangling-name gone"]],
  ["checkedOptions", { resource: COUNTED, use: "data_layer: Ash.DataLayer.Ets", rpc: list("denied_loads: [items: [:gone]]") }, ["information dangling-name gone"], ["dangling-name gone"]],
  ["checkedOptions", { resource: COUNTED, use: "data_layer: Ash.DataLayer.Ets", rpc: list("allowed_loads: [:name, :size]") }, [], ["dangling-name name"]],
  ["manifestTypes", { resource: attributes(":a, :map, constraints: [fields: [on: [type: :date]]]") }, ["warning undeclared-type a"], []],
  ["leafLoadChecks", { resource: COUNTED, use: "data_layer: Ash.DataLayer.Ets", rpc: list("denied_loads: [size: [:x]]") }, [], ["dangling-name x"]],
  ["clientNameChecks", { files: UNLISTED }, ["invalid-field-name a?"], []],
  ["clientNameChecks", { resource: attributes(":a_1, :string") }, ["invalid-field-name a_1"], ["invalid-field-name a_1"]],
  ["clientNameChecks", { resource: attributes(':"due-at", :string') }, ["warning non-identifier due-at"], ["non-identifier due-at"]],
  ["clientNameChecks", { resource: attributes(":größe, :string") }, [], ["non-identifier größe"]],
  ["clientNameChecks", { resource: section('field_names "due-at": "dueAt"') + attributes(':"due-at", :string') }, ["needless-mapping due-at"], []],
  ["clientNameChecks", { resource: section('argument_names read: [line_1: "line_1"]') + read("argument :line_1, :string") }, ["invalid-argument-name line_1"], []],
  ["clientNameChecks", { rpc: "rpc_action :delete, :read" }, ["warning reserved-word delete"], ["reserved-word delete"]],
  ["clientNameChecks", { rpc: 'typed_query :q, :read, fields: [:id], ts_result_type_name: "string"' }, ['warning reserved-word "string"'], ['reserved-word "string"']],
  ["clientNameChecks", { resource: "calculations do\n  calculate :c, :string, expr(1) do\n    public? true\n    argument :a_1, :string\n  end\nend" }, [], ["invalid-argument-name a_1"]],
  ["clientNameChecks", { resource: read("argument :u, :union, constraints: [types: [a_1: [type: :string]]]") }, [], ["invalid-type-field-name a_1"]],
  ["clientNameChecks", { resource: read("metadata :a_1, :string") }, [], ["invalid-metadata-name a_1"]],
  ["clientNameChecks", { resource: read("metadata :id, :string") }, ["information metadata-shadows-field id"], ["metadata-shadows-field id"]],
  ["typedStructsOnly", { resource: attributes(":a, :struct") }, [], ["untyped-struct a"]],
  ["typedStructsOnly", { resource: attributes(":a, :struct, constraints: [instance_of: Unfetched.Thing]") }, [], []],
  ["customTypes", { resource: COLORED, files: scalarType('def typescript_type_name, do: "string"') }, [], ["invalid-type-callback typescript_type_name"]],
  ["customTypes", { resource: COLORED, files: scalarType('def typescript_type, do: "string"') }, ["unsupported-type color"], []],
  ["customTypes", { resource: COLORED, files: { ...scalarType(""), ...manifestWith("scalar App.Color, :string") } }, ["unsupported-type color"], []],
  ["customTypes", { resource: COLORED, files: scalarType('def typescript_type, do: "string"\ndef typescript_type_alias, do: "class"') }, ["unsupported-type color"], ['reserved-word "class"']],
  ["customTypes", { resource: COLORED, files: typeFile("Color", 'use Ash.Type\ndef storage_type(_), do: :map\ndef typescript_type_name, do: "X"') }, [], ["unsupported-type color"]],
  ["customTypes", { resource: COLORED, files: typeFile("Color", 'use Ash.Type.NewType, subtype_of: :map, constraints: [fields: [a: [type: :string]]]\ndef typescript_type, do: "X"') }, [], ["invalid-type-callback typescript_type"]],
  ["manifestSettings", { config: "config :ash_typescript, input_field_formatter: :camel_case, typed_channels: []" }, [], ["warning removed-setting input_field_formatter", "warning removed-setting typed_channels"]],
])("%s: %j", (capability, parts, before, after) => {
  expect(around(capability).map((version) => itemApp({ ...parts, version }).findings())).toEqual([before, after]);
});

test.each([
  ["0.10.2", attributes(":a?, :boolean"), "field_names a?: :a"],
  ["0.20.0", attributes(":a?, :boolean"), 'field_names a?: "a"'],
  ["0.20.0", attributes(':"due-at", :string'), 'field_names "due-at": "dueAt"'],
])("the mapping fix for %s writes what it takes", (version, resource, written) => {
  const app = itemApp({ version, resource });
  app.fix(/Map it/);
  expect([app.findings(), app.text("lib/item.ex")]).toEqual([[], expect.stringContaining(written)]);
});

test("a field of a `map` entry is mapped there", () => {
  const files = manifestWith("map Lib.Color do\n  field :red_1, :integer\nend");
  const app = itemApp({ version: "0.20.0", resource: attributes(":color, Lib.Color"), files });
  app.fix(/Map it/);
  expect([app.findings(), app.text("lib/manifest.ex")]).toEqual([
    [],
    expect.stringContaining('field :red_1, :integer, client_name: "red1"'),
  ]);
});

const PLAIN_STRUCT = { "lib/point.ex": "defmodule App.Point do\n  defstruct [:x]\nend\n" };
const generic = (signature) => ({
  resource: `actions do\n  defaults [:read]\n  action :go, ${signature}\nend`,
  rpc: "rpc_action :go, :go",
});

test.each([
  [{ resource: attributes(":grid, {:array, {:array, :integer}}") }, 1],
  [{ resource: attributes(":all, {:array, :term}") }, 1],
  [{ resource: attributes(":m, :map, constraints: [fields: [any: [type: :term]]]") }, 0],
  [generic("{:array, {:array, :integer}}"), 0],
  [generic(":string do\n    argument :v, :vector\n  end"), 1],
  [{ ...generic(":struct, constraints: [instance_of: App.Point]"), files: PLAIN_STRUCT }, 1],
])("codegen fails on %j only before 0.18", (parts, count) => {
  const found = (version) =>
    itemApp({ ...parts, version })
      .findings()
      .filter((one) => one.includes("ungenerated-type"));
  expect([found("0.17.3").length, found("0.18.0").length]).toEqual([count, 0]);
});

test("an embedded resource inside one that is only an argument is never declared", () => {
  const embedded = (name, line) =>
    `defmodule App.${name} do\n  use Ash.Resource, data_layer: :embedded\n  attributes do: attribute(${line}, public?: true)\nend\n`;
  const files = {
    "lib/outer.ex": embedded("Outer", ":inner, App.Inner") + embedded("Inner", ":text, :string"),
  };
  const app = itemApp({
    ...generic(
      ":string do\n    argument :outer, App.Outer\n    run fn _, _ -> {:ok, nil} end\n  end",
    ),
    files,
  });
  expect(app.findings()).toEqual([expect.stringMatching(/^warning undeclared-type.*inner/)]);
});

// The verdicts are those of Ash 3.32.0.
test.each([
  ['if(is_nil(id), "a", "b")', true],
  ["cond do\nis_nil(id) -> 1\ntrue -> 2\nend", true],
  ["%{x: if(is_nil(id), do: :a, else: :b)}", true],
  ['"x"', true],
  ['if(is_nil(id), do: "a", else: name)', false],
  ['if(is_nil(id), do: type("a", :string), else: "b")', false],
  ['if(is_nil(id), do: "a", else: "b") <> "x"', false],
])("`:auto` over %s is refused: %s", (expression, isRefused) => {
  const resource = `${attributes(":name, :string")}calculations do\n  calculate :c, :auto, expr(${expression})\nend`;
  const found = (ash) =>
    itemApp({ resource, files: { "mix.lock": `%{"ash": {:hex, :ash, "${ash}"}}` } }).findings();
  expect([found("3.32.0"), found("3.99.0")]).toEqual([
    isRefused ? ["unresolved-auto-type auto"] : [],
    [],
  ]);
});
