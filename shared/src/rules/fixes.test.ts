import { describe, expect, test } from "vitest";
import { fixAll } from "../../../server/src/features/fixes";
import { ex, itemApp } from "../../../test/support/item-app";
import { conformanceApp, openWorkspace } from "../../../test/support/workspace";

describe("rename", () => {
  /** `@@` is the name where it must be renamed, and `%%` where it must stay. */
  function expectRename(parts, from, to) {
    const withNames = (renamed) =>
      JSON.parse(JSON.stringify(parts).replaceAll("@@", renamed).replaceAll("%%", from));
    const [app, expected] = [itemApp(withNames(from)), itemApp(withNames(to))];
    app.fix(/^Rename/);
    for (const file of app.project.sources.files())
      expect(app.workspace.files.text(file)).toBe(expected.workspace.files.text(file));
  }

  test("of a field follows it through the DSL of every module, and leaves look-alikes", () => {
    const resource = ex`
      @editable ~w(@@ name)a

      attributes do
        attribute :@@, :integer, public?: true
        attribute :level, :atom, default: :%%, constraints: [one_of: [:%%]]
      end

      identities do
        identity :unique, [:@@]
      end

      calculations do
        calculate :next, :integer, expr(@@ + 1 + sum(parts, field: :%%))
      end

      relationships do
        has_many :parts, App.Part do
          sort %%: :asc
          filter expr(%% == parent(@@))
        end
      end

      actions do
        defaults [:read, create: [:@@]]

        update :%% do
          accept @editable
          require_attributes [:@@]
          change set_attribute(:level, :%%), where: [present(:@@)]
          change fn changeset, _ -> get(changeset, :%%) end
        end

        read :by do
          get_by :@@
          prepare build(sort: [@@: :desc], load: [parts: [:%%]])
        end
      end

      code_interface do
        define :%%, args: [:@@]
      end

      graphql do
        field_names @@: :first
      end`;
    const part = ex`
      defmodule App.Part do
        use Ash.Resource, domain: App.Domain, authorizers: [Ash.Policy.Authorizer]

        attributes do
          attribute :%%, :integer
        end

        relationships do
          belongs_to :item, App.Item, destination_attribute: :@@
        end

        aggregates do
          first :of_item, :item, :@@
        end

        policies do
          policy always() do
            authorize_if expr(item.@@ > %% and exists(item, @@ > 0))
          end
        end
      end`;
    const rpc =
      "rpc_action :get, :read, get_by: [:@@]\ntyped_query :card, :read, fields: [:id, :@@]";
    expectRename({ resource, rpc, files: { "lib/part.ex": part } }, "zone_1", "zone1");
  });

  test("of a field that is named like an option leaves the option", () => {
    expectRename(
      { resource: "attributes do\n  attribute :@@, :boolean, public?: true\nend" },
      "public?",
      "public",
    );
  });

  test("of an argument stays inside its action", () => {
    const resource = ex`
      actions do
        read :search do
          argument :@@, :boolean
          filter expr(^arg(:@@))
          validate present(:@@)
        end

        read :other do
          argument :%%, :boolean
          filter expr(^arg(:%%))
        end
      end`;
    expectRename({ resource, rpc: "rpc_action :search, :search" }, "open?", "open");
  });

  test("of a belongs_to takes its key along", () => {
    const resource =
      "relationships do\n  belongs_to :@@, __MODULE__, public?: true\nend\n\nactions do\n  defaults [:read, create: [:@@_id]]\nend";
    expectRename({ resource }, "tow_1", "tow1");
  });

  test("of metadata and of an RPC action reach the domain", () => {
    expectRename(
      {
        resource: "actions do\n  read :t do\n    metadata :@@, :boolean\n  end\nend",
        rpc: "rpc_action :t, :t, show_metadata: [:@@]",
      },
      "hit?",
      "hit",
    );
    expectRename(
      { rpc: "rpc_action :@@, :read\nrpc_action :other, :read, see: [:@@]" },
      "list_2",
      "list2",
    );
  });

  test("is not offered for a name that is computed", () => {
    const app = itemApp({
      resource:
        'attributes do\n  for n <- [1] do\n    attribute :"line_#{n}", :string, public?: true\n  end\nend',
    });
    expect(app.fixes().map(({ title }) => title)).toEqual([
      'Map it in `field_names`: `line_1: "line1"`',
    ]);
  });

  test.each([
    [
      "attributes do\n  attribute :zone_1, :string, public?: true\nend",
      "attribute :zone1, :string, public?: true, source: :zone_1\n",
      "zone_1",
    ],
    [
      "attributes do\n  attribute :zone_1, :string do\n    public? true\n  end\nend",
      "      public? true\n      source :zone_1\n",
      "zone_1",
    ],
    [
      "relationships do\n  belongs_to :tow_1, __MODULE__, public?: true\nend",
      "attribute :tow1_id, :uuid, public?: true, source: :tow_1_id\n",
      "tow_1_id",
    ],
  ])("on an SQL resource keeps the column: %j", (resource, written, column) => {
    const app = itemApp({
      resource: `${resource}\n\npostgres do\n  table "items"\n  repo Shared.Repo\nend`,
      use: "data_layer: AshPostgres.DataLayer",
    });
    expect(app.fix(/^Rename/).title).toContain(`keep the column \`${column}\``);
    expect(app.text("lib/item.ex")).toContain(written);
    expect(app.findings()).toEqual([]);
  });
});

describe("mapping", () => {
  const fields = (...names) =>
    `attributes do\n${names.map((name) => `  attribute :${name}, :string, public?: true\n`).join("")}end`;

  test("never picks a name that is taken", () => {
    const titles = itemApp({ resource: fields("open", "open?") })
      .fixes()
      .map(({ title }) => title);
    expect(titles).toEqual(['Map it in `field_names`: `open?: "isOpen"`', "Rename to `is_open`"]);
  });

  test("fix all gives two names that want the same client name one each", () => {
    const app = itemApp({ resource: fields("a_1", "a1?") });
    const { texts, count } = fixAll(app.workspace, app.project, () => true);
    expect([count, app.findings().length]).toEqual([2, 2]);
    app.apply({ texts });
    expect(app.text("lib/item.ex")).toContain('field_names a_1: "a1", a1?: "isA1"\n');
    expect(app.findings()).toEqual([]);
  });

  test("extends a list that a module attribute holds", () => {
    const app = itemApp({
      resource: `@names [a?: "a"]\n\ntypescript do\n  type_name "I"\n  field_names @names\nend\n\n${fields("a?", "b?")}`,
    });
    app.fix();
    expect(app.text("lib/item.ex")).toContain('@names [a?: "a", b?: "b"]\n');
  });

  test("goes into the resource, not into the wrapper or fragment that declares the field, in the project's case", () => {
    const app = openWorkspace(conformanceApp("fleet"));
    app.type(
      "lib/fleet/resource.ex",
      app
        .text("lib/fleet/resource.ex")
        .replace(
          "timestamps(",
          "attribute :synced_2_at, :string, public?: true\n        timestamps(",
        ),
    );
    app.apply(fixAll(app.workspace, app.project, () => true));
    expect(app.text("lib/fleet/depot/vehicle.ex")).toContain(
      '[{:axle_2_load, "second_axle_load"}, {:synced_2_at, "synced2_at"}]',
    );
    expect(app.text("lib/fleet/depot/trip.ex")).toContain(
      'type_name "Trip"\n    field_names synced_2_at: :synced2At\n',
    );
    expect(app.findings()).toEqual([]);
  });

  test("follows the formatter's line_length", () => {
    const app = itemApp({
      resource: fields("first_line_1", "second_line_2"),
      files: { ".formatter.exs": "[line_length: 60]" },
    });
    app.apply(fixAll(app.workspace, app.project, () => true));
    expect(app.text("lib/item.ex")).toContain(
      '"firstLine1",\n                second_line_2: "secondLine2"\n',
    );
  });
});

test("extracting a NewType keeps comments, resolves aliases and maps every bad name", () => {
  const app = itemApp({
    resource: ex`
      alias Ash.Type.String, as: Text

      attributes do
        attribute :box, :map do
          public? true

          # In millimetres.
          constraints fields: [
                        # The long side.
                        side_1: [type: :integer],
                        open?: [type: Text]
                      ]
        end
      end`,
  });
  app.fix(/^Extract/);
  const text = app.text("lib/item.ex");
  expect(text).toContain(
    "constraints: [fields: [side_1: [type: :integer], open?: [type: Ash.Type.String]]]",
  );
  expect(text).toContain('def typescript_field_names, do: [side_1: "side1", open?: "open"]');
  expect(text).toMatch(
    /attribute :box, App\.Item\.Box do[^]*# In millimetres\.\n\s*# The long side\./,
  );
  expect(app.findings()).toEqual([]);
});
