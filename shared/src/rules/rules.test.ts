import { describe, expect, test } from "vitest";
import { ex, itemApp } from "../../../test/support/item-app";
import { conformanceApp, openWorkspace } from "../../../test/support/workspace";
import { typescriptGenerator } from "../generators/typescript/index";
import { RULES } from "./index";
import { createChecker } from "./run";
import { topLevelNamesOf } from "./declarations/top-level-names";

const attributes = (...lines) =>
  `attributes do\n${lines.map((line) => `  attribute ${line}, public?: true\n`).join("")}end`;
const action = (...lines) => `actions do\n  read :search do\n${lines.join("\n")}\n  end\nend`;
const newType = (options) => ({
  "lib/shape.ex": `defmodule App.Shape do\n  use Ash.Type.NewType, ${options}\nend\n`,
});
const SEARCH = "rpc_action :search, :search";

describe("no false errors", () => {
  test.each([
    [
      "a private or unexposed name",
      {
        resource: `attributes do\nattribute :a_1, :string\nend\n${action("argument :b?, :boolean")}`,
      },
    ],
    [
      "a mapping that cannot be read",
      {
        resource: `typescript do\ntype_name "I"\nfield_names Names.all()\nend\n${attributes(":a_1, :string")}`,
      },
    ],
    [
      "a visibility that cannot be read",
      { resource: "attributes do\nattribute :a_1, :string, public?: Flags.on?()\nend" },
    ],
    [
      "an action that a macro might add",
      {
        resource: "import Other.Actions\nactions do\ndefaults [:read]\nmore_actions :x\nend",
        rpc: "rpc_action :x, :x",
      },
    ],
    [
      "an action under a condition",
      {
        resource: "actions do\ndefaults []\nif Flags.on?() do\nread :x\nend\nend",
        rpc: "rpc_action :x, :x",
      },
    ],
    [
      "a field that a missing fragment might add",
      {
        use: "fragments: [Gone]",
        rpc: "typed_query :q, :read, fields: [:x]\nrpc_action :get, :read, get_by: [:x]",
      },
    ],
    [
      "another extension's field_names",
      {
        use: "notifiers: [Other.Extension]",
        resource: "other do\nfield_names nothing: :other\nend",
      },
    ],
    [
      "options that cannot be read",
      {
        rpc: "rpc_action :a, :read, get_by: Keys.all(), show_metadata: Meta.all(), allowed_loads: Loads.all()",
      },
    ],
  ])("%s", (_, parts) => expect(itemApp(parts).findings()).toEqual([]));

  test("a file that does not parse raises nothing in others", () => {
    const app = itemApp({ resource: action(), rpc: SEARCH });
    app.write(
      "lib/item.ex",
      app.text("lib/item.ex").replace("read :search do", "read [:search do"),
    );
    expect(app.diagnostics().map(({ finding, file }) => [finding.code, file])).toEqual([
      ["unreadable-source", "/project/lib/item.ex"],
    ]);
  });
});

describe("clients that would not compile", () => {
  test.each([
    [{ resource: action('argument :"a b", :string'), rpc: SEARCH }, "warning non-identifier a b"],
    [{ resource: attributes(":save!, :string") }, "warning non-identifier save!"],
    [
      { resource: attributes(':u, :union, constraints: [types: ["a-b": [type: :string]]]') },
      "warning non-identifier a-b",
    ],
    [
      { resource: attributes(':e, :atom, constraints: [one_of: [:"6\\""]]') },
      "warning non-identifier e",
    ],
    [{ resource: 'typescript do\ntype_name "My Item"\nend' }, 'warning non-identifier "My Item"'],
    [{ rpc: 'rpc_action :"list-items", :read' }, "warning non-identifier list-items"],
    [
      {
        resource: attributes(":s, App.Shape"),
        files: newType("subtype_of: :map, constraints: [fields: [ok?: [type: :boolean]]]"),
      },
      "information non-identifier ok?",
    ],
    [
      {
        resource: `${attributes(":s, App.Shape")}\nactions do\ndefaults create: :*\nend`,
        rpc: "rpc_action :add, :create",
        files: newType("subtype_of: :map, constraints: [fields: [ok?: [type: :boolean]]]"),
      },
      "warning non-identifier ok?",
    ],
    [{ rpc: "rpc_action :new, :read" }, "warning reserved-word new"],
    [{ rpc: "typed_query :default, :read, fields: [:id]" }, "warning reserved-word default"],
    [
      { rpc: 'typed_query :q, :read, fields: [:id], ts_result_type_name: "string"' },
      'warning reserved-word "string"',
    ],
    [
      { rpc: "rpc_action :all, :read\ntyped_query :all, :read, fields: [:id]" },
      "warning duplicate-client-name all",
    ],
    [
      { rpc: "rpc_action :list_all, :read\nrpc_action :listAll, :read" },
      "warning duplicate-client-name listAll",
    ],
    [
      {
        rpc: "rpc_action :x, :read\nrpc_action :validate_x, :read",
        config: "config :ash_typescript, generate_validation_functions: true",
      },
      "warning duplicate-client-name validate_x",
    ],
    [{ rpc: "rpc_action :infer, :read" }, "warning duplicate-client-name infer"],
    [
      { resource: action("metadata :a_b, :string", "metadata :aB, :string"), rpc: SEARCH },
      "warning duplicate-client-name aB",
    ],
    [
      {
        resource: attributes(
          ":m, :map, constraints: [fields: [a_b: [type: :string], aB: [type: :string]]]",
        ),
      },
      "warning duplicate-client-name aB",
    ],
    [{ resource: action("metadata :at, :time"), rpc: SEARCH }, "warning undeclared-type at"],
    [
      { resource: attributes(":price, App.Shape"), files: newType("subtype_of: :decimal") },
      "warning undeclared-type price",
    ],
    [
      {
        resource: action(
          "argument :m, :map, constraints: [fields: [i: [type: :struct, constraints: [instance_of: __MODULE__]]]]",
        ),
        rpc: SEARCH,
      },
      "warning undeclared-type m",
    ],
  ])("%#: %j", (parts, expected) => expect(itemApp(parts).findings()).toEqual([expected]));

  test("an alias is declared once anything has its type directly", () => {
    expect(
      itemApp({
        resource: attributes(":price, App.Shape", ":cost, :decimal"),
        files: newType("subtype_of: :decimal"),
      }).findings(),
    ).toEqual([]);
  });

  test("the names that the rules expect are the ones that the generator declares", () => {
    const { project } = openWorkspace(conformanceApp("desk"));
    for (const name of project.resourceNames()) {
      const declared = typescriptGenerator
        .declarationsOf(project, name)
        .filter((one) => one.exported && !one.name.endsWith("ZodSchema"));
      expect(
        topLevelNamesOf(project, name)
          .map((one) => one.name)
          .sort(),
      ).toEqual(declared.map((one) => one.name).sort());
    }
  });
});

describe("names that refer to nothing", () => {
  test.each([
    [{ resource: 'typescript do\ntype_name "I"\nargument_names raed: [a: "b"]\nend' }, "raed"],
    [{ resource: 'typescript do\ntype_name "I"\nargument_names read: [a: "b"]\nend' }, "a"],
    [{ rpc: "rpc_action :a, :read, see: [:b]" }, "b"],
    [{ rpc: "rpc_action :a, :read, read_action: :nope" }, "nope"],
    [
      {
        resource:
          "relationships do\nhas_many :parts, __MODULE__, no_attributes?: true, public?: true\nend",
        rpc: "rpc_action :a, :read, allowed_loads: [parts: [:prats]]",
      },
      "prats",
    ],
  ])("%j", (parts, token) =>
    expect(itemApp(parts).findings()).toEqual([`information dangling-name ${token}`]),
  );
});

test.each([
  ["resource-not-exposed", "warn_on_missing_rpc_config"],
  ["unexposed-reference", "warn_on_non_rpc_references"],
])("%s obeys %s", (code, key) => {
  const { example } = RULES.find((rule) => rule.code === code);
  expect(
    itemApp({ ...example, config: `config :ash_typescript, ${key}: false` }).findings(),
  ).toEqual([]);
});

test("a value of the wrong kind is put right", () => {
  const app = itemApp({ rpc: "rpc_action :get, :read, get_by: :id" });
  expect(app.findings()).toEqual(["invalid-option id"]);
  app.fix();
  expect(app.text("lib/domain.ex")).toContain("get_by: [:id]\n");
});

test("a fault inside a dependency shows where the project uses it, without a fix there", () => {
  const app = itemApp({
    resource: action("argument :shape, Kit.Shape"),
    rpc: SEARCH,
    files: {
      "deps/kit/lib/shape.ex":
        "defmodule Kit.Shape do\nuse Ash.Type.NewType, subtype_of: :map, constraints: [fields: [a_1: [type: :string]]]\nend",
    },
  });
  expect([app.findings(), app.fixes()]).toEqual([["invalid-type-field-name shape"], []]);
});

test("a rule that throws costs only its own findings", () => {
  const { project } = itemApp({ resource: attributes(":a_1, :string") });
  const broken = { code: "broken", severity: "error", resource: () => JSON.parse("{") };
  const { findings, failures } = createChecker(project, [broken, ...RULES]).all();
  expect(findings.map(({ code }) => code)).toEqual(["invalid-field-name"]);
  expect(failures).toEqual([expect.stringContaining("broken failed on App.Item")]);
});

describe("silencing", () => {
  test.each([
    [
      "# ash-lens:ignore invalid-field-name\n# Kept for the old app.\nattribute :a_1, :string, public?: true",
      ["b_1"],
    ],
    [
      "attribute :a_1, :string, public?: true # ash-lens:ignore reserved-word, invalid-field-name",
      ["b_1"],
    ],
    ["# ash-lens:ignore reserved-word\nattribute :a_1, :string, public?: true", ["a_1", "b_1"]],
  ])("%j", (lines, left) => {
    const app = itemApp({
      resource: ex`attributes do\n${lines}\nattribute :b_1, :string, public?: true\nend`,
    });
    const unused = lines.includes("reserved-word") ? ["hint unused-ignore reserved-word"] : [];
    expect(app.findings()).toEqual([
      ...unused,
      ...left.map((name) => `invalid-field-name ${name}`),
    ]);
  });
});
