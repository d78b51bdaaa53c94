import { describe, expect, test } from "vitest";
import { describeResource } from "../../../server/src/features/inspect";
import { ex, itemApp } from "../../../test/support/item-app";
import { conformanceApp, mixFile, openWorkspace } from "../../../test/support/workspace";
import { showTerm } from "../elixir/term";
import { shapeOf } from "../introspection/traversal";
import { unknownsOf } from "../introspection/unknowns";

const item = ({ project }) => describeResource(project, project.resource("App.Item"));
const types = (app) =>
  Object.fromEntries(
    Object.entries(item(app).fields).map(([name, { type }]) => [
      name,
      type.replace("Ash.Type.", ""),
    ]),
  );
const resource = (name, body = "", use = "Ash.Resource") =>
  `defmodule ${name} do\n  use ${use}\n${body}\nend\n`;
const extended = (extension, body) =>
  openWorkspace({
    "lib/item.ex": resource("App.Item", body, `Ash.Resource, extensions: [${extension}]`),
  });

describe("config", () => {
  const files = {
    "config/config.exs": ex`
      import Config
      config :app, a: 1, nested: [x: 1, y: 1]
      if config_env() == :prod, do: config(:app, a: 2)
      import_config "#{config_env()}.exs"`,
    "config/dev.exs": `import Config\nconfig :app, :nested, y: 2\nimport_config "config.exs"`,
    "config/prod.exs": "import Config",
  };

  test("imports merge deeply, follow the environment, and end on a cycle", () => {
    const app = openWorkspace(files);
    expect(showTerm(app.project.config().apps.get("app"))).toBe("[a: 1, nested: [x: 1, y: 2]]");
    app.workspace.settings.set({ env: "prod" });
    expect(showTerm(app.project.config().apps.get("app"))).toBe("[nested: [x: 1, y: 1], a: 2]");
  });

  test("a module can read it", () => {
    const app = itemApp({
      config: "config :app, key_type: :integer",
      resource:
        "attributes do\nattribute :key, Application.compile_env(:app, :key_type, :uuid)\nend",
    });
    expect(types(app).key).toBe("Integer");
  });

  test("elixirc_paths decides which files count", () => {
    const app = openWorkspace({
      "mix.exs": ex`
        defmodule App.MixProject do
          def project, do: [app: :app, elixirc_paths: paths(Mix.env())]
          defp paths(:test), do: paths(:dev) ++ ["test/support/"]
          defp paths(_), do: ["lib"]
        end`,
      "lib/a.ex": resource("A"),
      "test/support/b.ex": resource("B"),
    });
    expect(app.project.resourceNames()).toEqual(["A"]);
    app.workspace.settings.set({ env: "test" });
    expect(app.project.resourceNames()).toEqual(["A", "B"]);
  });
});

describe("projects and dependencies", () => {
  const enumModule = (name) => `defmodule ${name} do\nuse Ash.Type.Enum, values: [:a]\nend`;
  const withType = (type) => resource("App.Item", `attributes do\nattribute :kind, ${type}\nend`);

  test("an umbrella is one project, and its neighbour another", () => {
    const { workspace } = openWorkspace({
      "u/mix.exs": 'defmodule U do\ndef project, do: [apps_path: "apps"]\nend',
      "u/config/config.exs":
        "import Config\nconfig :one, ash_domains: [One]\nconfig :two, ash_domains: [Two]",
      "u/apps/one/mix.exs": mixFile("one"),
      "u/apps/one/lib/a.ex": resource("One.A"),
      "u/apps/two/mix.exs": mixFile("two"),
      "u/apps/two/lib/b.ex": resource("Two.B"),
      "other/mix.exs": mixFile("other"),
      "other/lib/c.ex": resource("C"),
    });
    expect(
      workspace.projects().map((project) => [project.resourceNames(), project.configuredDomains()]),
    ).toEqual([
      [["C"], undefined],
      [
        ["One.A", "Two.B"],
        [["One"], ["Two"]],
      ],
    ]);
  });

  test("a path dependency supplies types, and its resources stay its own", () => {
    const app = openWorkspace({
      "a/mix.exs": mixFile("a", 'deps: [{:b, path: "../b"}]'),
      "a/lib/item.ex": withType("Shared.Kind"),
      "b/mix.exs": mixFile("b"),
      "b/lib/kind.ex": `${enumModule("Shared.Kind")}\n${resource("Shared.Thing")}`,
    });
    expect(app.project.resourceNames()).toEqual(["App.Item"]);
    expect(unknownsOf(app.project)).toEqual([]);
  });

  test("types and wrappers in deps are read on demand, and no other package is", () => {
    const app = openWorkspace({
      "lib/item.ex": resource(
        "App.Item",
        "attributes do\nattribute :kind, GeoKit.Kind\nend",
        "BaseKit.Entity",
      ),
      "deps/geo_kit/lib/kind.ex": enumModule("GeoKit.Kind"),
      "deps/base_kit/lib/base_kit/entity.ex":
        "defmodule BaseKit.Entity do\ndefmacro __using__(_) do\nquote do\nuse Ash.Resource\nattributes do: uuid_primary_key(:id)\nend\nend\nend",
      "deps/unrelated/lib/a.ex": resource("Unrelated"),
    });
    expect(types(app)).toEqual({ id: "UUID", kind: "GeoKit.Kind" });
    expect([app.project.resourceNames(), unknownsOf(app.project)]).toEqual([["App.Item"], []]);
    expect(app.reads).not.toContain("deps/unrelated/lib/a.ex");
  });

  test("a type that is nowhere is unknown, with its place and reason", () => {
    const app = openWorkspace({ "lib/item.ex": withType("Gone.Kind") });
    const [{ subject, reason, at }] = unknownsOf(app.project);
    expect([subject, app.text("lib/item.ex").slice(at.start, at.end)]).toEqual([
      "App.Item kind",
      "Gone.Kind",
    ]);
    expect(reason).toContain("not in the project");
  });
});

describe("types", () => {
  test("NewTypes unwrap through any depth, and their own constraints win", () => {
    const { project } = itemApp({
      resource:
        "attributes do\nattribute :code, App.Outer, constraints: [min_length: 1, trim?: false]\nend",
      files: {
        "lib/types.ex":
          resource(
            "App.Outer",
            "",
            "Ash.Type.NewType, subtype_of: App.Inner, constraints: [max_length: 5]",
          ) +
          resource(
            "App.Inner",
            "",
            "Ash.Type.NewType, subtype_of: :string, constraints: [min_length: 2]",
          ),
      },
    });
    const shape = shapeOf(project, project.resource("App.Item").fields[0].type);
    expect([shape.scalar, showTerm(shape.constraints)]).toEqual([
      "string",
      "[trim?: false, max_length: 5, min_length: 2]",
    ]);
  });

  test("types that hold or are themselves end", () => {
    const app = itemApp({
      resource:
        "attributes do\nattribute :tree, App.Tree, public?: true\nattribute :loop, App.Loop, public?: true\nend",
      files: {
        "lib/types.ex":
          resource(
            "App.Tree",
            "",
            "Ash.Type.NewType, subtype_of: :map, lazy_init?: true, constraints: [fields: [children: [type: {:array, __MODULE__}]]]",
          ) + resource("App.Loop", "", "Ash.Type.NewType, subtype_of: __MODULE__"),
      },
    });
    expect(unknownsOf(app.project).map(({ reason }) => reason)).toEqual([
      "App.Loop is a subtype of itself",
    ]);
    expect(app.findings()).toEqual([]);
  });

  test.each([
    ["count > 1 and not done", "Boolean"],
    ['name <> "!"', "String"],
    ["count * 2", "Integer"],
    ["count / 2", "Float"],
    ["price * count", "Decimal"],
    ["parent.name", "String"],
    ["if(done, do: price, else: 0)", "Decimal"],
    ["type(count, :string)", "String"],
    ["sum(children, field: :price)", "Decimal"],
    ["total", "Decimal"],
    ["%{n: count}", "Map"],
    ['fragment("x")', "unknown"],
    ["result", "unknown"],
  ])(":auto over %s is %s", (expression, expected) => {
    const app = itemApp({
      resource: ex`
        attributes do
          attribute :count, :integer
          attribute :name, :string
          attribute :price, :decimal
          attribute :done, :boolean
        end
        relationships do
          belongs_to :parent, __MODULE__
          has_many :children, __MODULE__
        end
        aggregates do
          sum :total, [:parent, :children], :price
        end
        calculations do
          calculate :result, :auto, expr(${expression})
        end`,
    });
    expect(types(app).result).toBe(expected);
  });

  test("Money, Ltree, ULID and Vector are known without their source", () => {
    const attributes = [
      "AshMoney.Types.Money",
      "AshPostgres.Ltree",
      "AshDoubleEntry.ULID",
      ":vector",
    ].map((type, i) => `attribute :a${i}, ${type}`);
    const { project } = itemApp({ resource: `attributes do\n${attributes.join("\n")}\nend` });
    expect(
      project
        .resource("App.Item")
        .fields.slice(0, 4)
        .map(({ type }) => shapeOf(project, type).scalar),
    ).toEqual(["money", "ltree", "ulid", "vector"]);
  });
});

describe("extensions", () => {
  test("AshAuthentication adds the actions of each strategy, unless they are written out", () => {
    const { actions, fields, complete } = item(
      extended(
        "AshAuthentication",
        ex`
          attributes do
            attribute :email, :ci_string, allow_nil?: false, public?: true
          end
          authentication do
            strategies do
              password :password do
                identity_field :email
                resettable do
                  sender Mailer
                end
              end
              magic_link do
                identity_field :email
              end
            end
            add_ons do
              confirmation :confirm_new do
                monitor_fields [:email]
              end
            end
          end
          actions do
            action :request_magic_link
          end`,
      ),
    );
    expect(Object.keys(actions).sort()).toEqual([
      "confirm",
      "get_by_subject",
      "password_reset_with_password",
      "register_with_password",
      "request_magic_link",
      "request_password_reset_with_password",
      "sign_in_with_magic_link",
      "sign_in_with_password",
      "sign_in_with_token",
    ]);
    expect(actions.register_with_password.requiredInputs).toEqual([
      "email",
      "password",
      "password_confirmation",
    ]);
    expect([actions.request_magic_link.type, fields.confirmed_at.public, complete]).toEqual([
      "action",
      false,
      true,
    ]);
  });

  test("its token resource has attributes and actions of its own", () => {
    const { primaryKey, actions } = item(extended("AshAuthentication.TokenResource", ""));
    expect([primaryKey, actions.store_token.requiredInputs]).toEqual([
      ["jti"],
      ["purpose", "token"],
    ]);
  });

  test("AshCloak turns an attribute into a calculation and an argument", () => {
    const app = extended(
      "AshCloak",
      "cloak do\nattributes [:ssn]\nend\nattributes do\nattribute :ssn, :string, public?: true, allow_nil?: false\nend\nactions do\ndefaults create: :*, update: :*\nend",
    );
    const { fields, actions } = item(app);
    expect(fields).toMatchObject({
      ssn: { kind: "calculation", public: true },
      encrypted_ssn: { type: "Ash.Type.Binary", public: false },
    });
    expect([actions.create.requiredInputs, actions.update.optionalInputs]).toEqual([
      ["ssn"],
      ["ssn"],
    ]);
  });

  test("AshPaperTrail adds its relationship, with the options given", () => {
    const { fields } = item(
      extended("AshPaperTrail.Resource", "paper_trail do\nrelationship_opts public?: true\nend"),
    );
    expect(fields.paper_trail_versions).toMatchObject({
      kind: "has_many",
      type: "App.Item.Version",
      public: true,
    });
  });

  test("AshOban leaves a resource complete, and an unfamiliar extension does not", () => {
    expect([
      item(extended("AshOban", "")).complete,
      item(extended("Strange", "")).complete,
    ]).toEqual([true, false]);
  });
});

describe("memoisation", () => {
  test("an edit leaves the model of unrelated resources as it is", () => {
    const app = openWorkspace(conformanceApp("desk"));
    const snapshot = () => [
      app.project.resource("Desk.Accounts.Note"),
      app.project.domain("Desk.Support"),
      app.project.resourceNames(),
    ];
    const [before, tag] = [snapshot(), app.project.resource("Desk.Support.Tag")];
    app.type("lib/desk/support/tag.ex", `# A comment\n${app.text("lib/desk/support/tag.ex")}`);
    expect(app.project.resource("Desk.Support.Tag")).not.toBe(tag);
    snapshot().forEach((value, index) => expect(value).toBe(before[index]));
  });
});
