import fs from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { operatorsFor } from "../../shared/src/contract/operators";
import { filesOf, writeClient } from "../generated/client";
import { itemApp } from "../support/item-app";
import { sampled } from "../support/seeded";
import { conformanceApp, openWorkspace } from "../support/workspace";
import { around, attributes, manifestWith, scalarType, typeFile } from "./support";

const RELATED = `${attributes(":size, :integer", ":item_id, :uuid")}relationships do\n  has_many :items, App.Item, public?: true\nend\n\n`;
const aggregate = (line) => `${RELATED}aggregates do\n  ${line}, public?: true\nend`;
const action = (text) => `actions do\n  defaults [:read]\n\n  ${text}\nend`;
const ZOD = "config :ash_typescript, generate_zod_schemas: true";
const SEARCH = {
  resource: action("read :search do\n    argument :term, :string\n  end"),
  rpc: "rpc_action :search, :search",
  config: ZOD,
};
const KEYSET = {
  resource: action("read :scroll do\n    pagination keyset?: true, countable: true\n  end"),
  rpc: "rpc_action :scroll, :scroll",
};
const PART = {
  "lib/embedded.ex": `defmodule App.Embedded do\n  use Ash.Resource, data_layer: :embedded\n${attributes()}end`,
};
const COLORED = attributes(":color, App.Color");

const textOf = (app) =>
  Object.entries(filesOf(app))
    .map(([file, text]) => `<${file}> ${text.replace(/\s+/g, " ")}`)
    .join("\n");

// prettier-ignore
test.each([
  ["splitFiles", { config: ZOD }, /^<assets\/js\/ash_rpc.ts>.*import \{ z \}.*type ItemResourceSchema.*$/, /ash_types.ts>[^]*ash_rpc.ts>[^]*ash_zod.ts>/],
  ["splitFiles", { resource: COLORED, files: scalarType('def typescript_type_name, do: "Own.Color"'), config: 'config :ash_typescript, import_into_generated: [%{import_name: "Own", file: "./own"}]' }, 'from "./own"', 'from "../../own"'],
  ["nullableArguments", SEARCH, /term\?: string;[^]*z.string\(\).optional/, /term\?: string \| null;[^]*z.string\(\).nullable\(\).optional/],
  ["nonEmptyStrings", SEARCH, "z.string().nullable()", "z.string().min(1).nullable()"],
  ["manifestTypes", { resource: attributes(":b, :integer", ":a, :integer") }, "id: UUID; b: number | null; a: number | null;", "a: number | null; b: number | null; id: UUID;"],
  ["manifestTypes", { resource: attributes(":m, :map, constraints: [fields: [e: [type: App.Embedded]]]"), files: PART }, '"TypedMap"; __primitiveFields: "e"', '"TypedMap"; __primitiveFields: never'],
  ["nullableAggregates", { resource: aggregate("sum :total, :items, :size") }, "total: number;", "total: number | null;"],
  ["typedSorts", { resource: attributes(":a, :string") }, /in\?: Array<string> \};[^]*sort\?: string;/, /isNil\?: boolean[^]*sort\?: SortString/],
  ["manifestInputs", { resource: attributes(":a, :string, allow_nil?: false") + action("update :edit, accept: [:a]"), rpc: "rpc_action :edit, :edit" }, "input: EditInput", "input?: EditInput"],
  ["manifestInputs", { resource: attributes(":a, :string") + action("update :edit, accept: [:a], require_attributes: [:a]"), rpc: "rpc_action :edit, :edit" }, "a: string | null; }; export type EditFields", /a: string; \}; export type EditFields[^]*input: EditInput/],
  ["manifestInputs", { resource: attributes(":a, :string") + action("create :add, accept: [:a], require_attributes: [:a]"), rpc: "rpc_action :add, :add" }, "AddInput = { a?: string | null;", "AddInput = { a: string;"],
  ["manifestInputs", { resource: "calculations do\n  calculate :c, :string, Calc, public?: true do\n    argument :n, :integer, allow_nil?: false\n  end\nend" }, "__args: { n?: number }", "__args: { n: number }"],
  ["nullableAggregates", { resource: aggregate("sum :total, :items, :size, default: 0") }, "total: number;", "total: number | null;"],
  ["wholePages", KEYSET, "nextPage: string; };", 'nextPage: string | null; count?: number | null; type: "keyset";'],
  ["keysetCounts", KEYSET, "offset?: never; count?: never", "offset?: never; count?: boolean"],
  ["errorIds", {}, "details?: Record<string, any>; };", "errorId?: string;"],
  ["manifestTypes", { resource: attributes(":v, :vector") }, "v: number[] | null", /type AshVector = number\[\];[^]*v: AshVector \| null/],
  ["operatorCatalog", { resource: attributes(":a, App.Flag"), files: typeFile("Flag", "use Ash.Type.NewType, subtype_of: :boolean") }, "in?: Array<boolean>; isNil", "lessThan?: boolean"],
  ["nullableEmbeddedArrays", { resource: attributes(":e, {:array, App.Embedded}"), files: PART }, "__resource: AppEmbeddedResourceSchema;", "__resource: AppEmbeddedResourceSchema | null;"],
  ["validatedLookups", { rpc: "rpc_action :find, :read, get_by: [:id]", config: "config :ash_typescript, generate_validation_functions: true" }, "validateFind(config: { tenant?: string; headers", "validateFind(config: { tenant?: string; getBy: { id: UUID };"],
  ["formattedOptions", { config: "config :ash_typescript, output_field_formatter: :snake_case" }, /fetchOptions\?[^]*own.fetchOptions/, /fetch_options\?[^]*own.fetch_options/],
  ["mappedTypeFields", { resource: attributes(":m, App.Box"), files: typeFile("Box", 'use Ash.Type.NewType, subtype_of: :map, constraints: [fields: [a_1: [type: :string]]]\ndef typescript_field_names, do: [a_1: "first_one"]') }, "firstOne: string", "first_one: string"],
  ["storedSchemas", { ...SEARCH, resource: action("read :search do\n    argument :terms, {:array, :integer}, constraints: [max_length: 3]\n  end") }, "z.array(z.number().int()).nullable", ".max(3)"],
  ["storedSchemas", { ...SEARCH, resource: action("read :search do\n    argument :term, App.Color\n  end"), files: scalarType('def typescript_type_name, do: "string"'), config: `${ZOD}, zod_mapping_overrides: [{App.Color, "z.hex()"}]` }, "term: z.any()", "term: z.hex()"],
  ["operatorCatalog", { resource: attributes(":a, :string") }, "a?: { eq?: string; notEq?: string; in?: Array<string>; isNil", /a\?: \{[^}]*lessThan\?[^}]*contains\?: string; stringStartsWith\?: string; stringEndsWith/],
  ["operatorCatalog", { resource: attributes(":a, :boolean") }, "notEq?: boolean; isNil", "in?: Array<boolean>"],
  ["operatorCatalog", { resource: attributes(":a, {:array, :integer}") }, "in?: Array<Array<number>>; isNil", "has?: number;"],
  ["operatorCatalog", { resource: aggregate("exists :any, :items") }, /any\?: \{[^}]*isNil/, "any?: { eq?: boolean; notEq?: boolean; in?: Array<boolean> }"],
  ["operatorCatalog", { resource: attributes(":a, :integer, sortable?: false") }, 'itemSortFields = ["id", "a"]', 'itemSortFields = ["id"]'],
  ["nestedQueries", { resource: RELATED }, "__resource: ItemResourceSchema; };", '__pagination: "mixed"; __filterInput: ItemFilterInput; __sortField: ItemSortField;'],
  ["recordCalculations", { resource: "calculations do\n  calculate :twin, :struct, Twin, public?: true, constraints: [instance_of: App.Item]\nend" }, 'twin: { __type: "ComplexCalculation"', 'twin: { __type: "Relationship"'],
  ["castFilterValues", { resource: attributes(":e, App.Embedded"), files: PART }, "e?: { eq?", "e?: { isNil?: boolean }"],
  ["customTypes", { resource: attributes(":price, AshMoney.Types.Money") }, "price: Money | null", /type Money = \{ currency: string; amount: Decimal \}.*price: \{ __type: "TypedMap"/],
  ["customTypes", { resource: COLORED, files: scalarType('def typescript_type, do: "`#${string}`"\ndef typescript_type_alias, do: "Hex"'.replace("#$", "\\#$")) }, "| unknown /*", /type Hex = `#\$\{string\}`;.*color: Hex \| null/],
  ["customTypes", { resource: COLORED, config: ZOD, files: typeFile("Color", "use Ash.Type\ndef storage_type(_), do: :map\ndef typescript_fields, do: [red: [type: :integer]]") }, "| unknown /*", /type AppColor = \{ red: number \| null \}; export type AppColorInput = \{ red\?: [^]*AppColorZodSchema = z.object/],
  ["customTypes", { resource: attributes(":a, Lib.Id"), files: manifestWith('scalar Lib.Id, :string do\n  ts_type "`id-${string}`"\nend'), config: 'config :ash_typescript, type_mapping_overrides: [{Lib.Id, "number"}]' }, "a: number | null", "a: `id-${string}` | null"],
  ["exactKeys", { config: "config :ash_typescript, output_field_formatter: :pascal_case" }, /and\?: Array[^]*= \{ action \}/, /And\?: Array[^]*= \{ Action: action \}/],
])("%s: %j", (capability, parts, before, after) => {
  const [old, now] = around(capability).map((version) => textOf(itemApp({ ...parts, version })));
  expect(old).toMatch(before);
  expect(old).not.toMatch(after);
  expect(now).toMatch(after);
});

function deskAt(version, more = {}) {
  const config = { ".vscode/settings.json": JSON.stringify({ "ashLens.ashTypescript": version }) };
  return openWorkspace({ ...conformanceApp("desk"), ...config, ...more });
}

test.each([...sampled(["0.15.3", "0.18.0"], 1), "0.20.0"])(
  "the client of desk for %s compiles, laid out as Prettier would",
  async (version) => {
    const client = writeClient(deskAt(version));
    expect(client.typeErrors()).toEqual([]);
    for (const [filepath, text] of Object.entries(client.files))
      expect(text).toBe(await format(text, { filepath }));
  },
);

test.each([
  ["0.17.3", "keyset", "{ id: string }[]"],
  ["0.19.9", "offset", '{ type: "keyset" }'],
  ["0.20.0", "offset", '{ type: "offset" }'],
  ["0.20.0", "keyset", '{ type: "keyset" }'],
])("in %s, with %s pages by default, a limit alone gives %s", (version, type, expected) => {
  const app = itemApp({ version, config: `config :ash, default_page_type: :${type}` });
  const usage = `import { listItems } from "./ash_rpc";
    const result = await listItems({ fields: ["id"], page: { limit: 1 } });
    export const data: ${expected} | false = result.success && result.data;`;
  expect(writeClient(app, { "assets/js/app.ts": usage }).typeErrors()).toEqual([]);
});

test("the options of a to-many selection are typed, and shape its result", () => {
  const usage = `import { listTickets, listTicketsPlain } from "./ash_rpc";
    const sliced = await listTickets({ fields: [{ comments: { fields: ["text"], filter: { minutes: { eq: 1 } }, sort: "-minutes", limit: 2 } }] });
    export const texts: { text: string }[] | false = sliced.success && sliced.data[0].comments;
    const paged = await listTickets({ fields: ["id", { comments: { fields: ["text"], page: { offset: 0, limit: 2 } } }] });
    export const page: { results: { text: string }[]; offset: number } | false = paged.success && paged.data[0].comments;
    // @ts-expect-error A page excludes a limit.
    listTickets({ fields: [{ comments: { fields: ["text"], page: { limit: 2 }, limit: 2 } }] });
    // @ts-expect-error It is a to-one relationship.
    listTickets({ fields: [{ assignee: { fields: ["email"], limit: 2 } }] });
    // @ts-expect-error There is no such field.
    listTickets({ fields: [{ comments: { fields: ["text"], sort: "subject" } }] });
    // @ts-expect-error The action has sorting turned off.
    listTicketsPlain({ fields: [{ comments: { fields: ["text"], sort: "text" } }] });`;
  const errorsAt = (version) =>
    writeClient(deskAt(version), { "assets/js/app.ts": usage }).typeErrors();
  expect(errorsAt("0.18.0")).toEqual([]);
  expect(errorsAt("0.17.3")).not.toEqual([]);
});

test("the operators of each field are those in Ash's own manifest of desk", () => {
  const WORDS = {
    "==": "eq",
    "!=": "not_eq",
    "<": "less_than",
    ">": "greater_than",
    "<=": "less_than_or_equal",
    ">=": "greater_than_or_equal",
  };
  const { project } = deskAt("0.18.0");
  const { resources } = JSON.parse(
    fs.readFileSync("test/conformance/data/manifests/desk.json", "utf8"),
  );
  const fields = resources.flatMap(({ module, fields: all }) =>
    Object.entries(all).map(([name, field]) => ({ module, name, field })),
  );
  expect(fields.length).toBeGreaterThan(50);
  for (const { module, name, field } of fields) {
    const { type } = project.resource(module).fields.find((one) => one.name === name);
    const real = [...field.filter_operators, ...field.filter_functions]
      .map((operator) => WORDS[operator.name] ?? operator.name)
      .filter((word) => !/^(is_|range_|intersects)/.test(word));
    expect([name, operatorsFor(project, type).sort()]).toEqual([name, real.sort()]);
  }
});

test("an array of embedded resources that may be null is an array or null once selected", () => {
  const app = itemApp({
    version: "0.19.4",
    resource: attributes(":parts, {:array, App.Embedded}"),
    files: PART,
  });
  const usage = `import type { InferResult, ItemResourceSchema } from "./ash_rpc";
type Parts = InferResult<ItemResourceSchema, [{ parts: ["id"] }]>["parts"];
export const ids = (parts: Parts) => parts?.map((part) => part.id);
export const none: Parts = null;`;
  expect(writeClient(app, { "assets/js/usage.ts": usage }).typeErrors()).toEqual([]);
});
