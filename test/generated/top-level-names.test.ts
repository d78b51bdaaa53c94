import { describe, expect, test } from "vitest";
import { kotlinLanguage } from "../../shared/src/generators/kotlin/units";
import { swiftLanguage } from "../../shared/src/generators/swift/units";
import { clientUnits } from "../../shared/src/generators/units";
import { scaledDesk } from "../support/scaled-desk.mjs";
import { conformanceApp, openWorkspace, readFolder } from "../support/workspace";

const resource = (name, typeName, body, options = "domain: App.Domain") => `
defmodule App.${name} do
  use Ash.Resource, ${options}, extensions: [AshTypescript.Resource]
  typescript do
    type_name "${typeName}"
  end
  ${body}
end`;
const stored = (name, typeName, ...attributes) =>
  resource(
    name,
    typeName,
    `attributes do
      uuid_primary_key :id
      ${attributes.map((one) => `attribute ${one}, public?: true`).join("\n")}
    end
    actions do
      defaults [:read, create: :*]
    end`,
  );
const enumType = (name) => `defmodule App.${name} do\n use Ash.Type.Enum, values: [:a]\nend`;
const mapType = (name, type = ":string") =>
  `defmodule App.${name} do
    use Ash.Type.NewType, subtype_of: :map, constraints: [fields: [kind: [type: ${type}]]]
  end`;

/** Resources, RPC actions, inline types and type modules that all want each other's names. */
const CLASHES = {
  "config/config.exs": "import Config\nconfig :app, ash_domains: [App.Domain]",
  "lib/app.ex": [
    `defmodule App.Domain do
      use Ash.Domain, extensions: [AshTypescript.Rpc]
      typescript_rpc do
        resource App.Order do
          rpc_action :order_line, :create
          rpc_action :"3d", :create
        end
        resource App.OrderLine do
          rpc_action :validate_order_line, :read
          rpc_action :place, :create
        end
        resource App.Zone do
          rpc_action :site, :create
          rpc_action :validate_3d, :read
        end
      end
    end`,
    stored(
      "Order",
      "Order",
      ":line, App.A.State",
      ":line_input, :atom, constraints: [one_of: [:a]]",
    ),
    stored("OrderLine", "OrderLine", ":state, App.B.State", ":other, App.StateType"),
    stored(
      "Zone",
      "State2",
      ":site, App.Site",
      ":places, {:array, App.B.Place}",
      ":n, App.N3dInput",
      ":list, App.List",
    ),
    resource(
      "Site",
      "Site",
      "attributes do\n attribute :place, App.A.Place, public?: true\nend",
      "data_layer: :embedded",
    ),
    ...["A.State", "B.State", "StateType", "N3dInput", "List", "ListType", "PlaceKind"].map(
      enumType,
    ),
    mapType("A.Place", "App.PlaceKind"),
    mapType("B.Place", ":atom, constraints: [one_of: [:b]]"),
  ].join("\n"),
};

const APPS = {
  clashes: () => CLASHES,
  "two copies of desk": () => scaledDesk(2),
  fleet: () => conformanceApp("fleet"),
  "the awkward app of Kotlin": () => readFolder("test/kotlin/awkward"),
  "the awkward app of Swift": () => readFolder("test/swift/awkward"),
};
const textOf = (snippets) => snippets.map(({ text }) => text).join("\n");

describe.each([
  ["Kotlin", kotlinLanguage],
  ["Swift", swiftLanguage],
])("%s", (_, languageOf) => {
  test.each(Object.keys(APPS))("names settled by stem are those settled together: %s", (app) => {
    const { project } = openWorkspace(APPS[app]());
    const language = languageOf(project);
    const together = textOf(clientUnits(project, { ...language, declareType: undefined }).all());
    if (app === "clashes") expect(together).toMatch(/PlaceInput3\b/);
    expect(textOf(clientUnits(project, language).all())).toBe(together);
  });

  test("a preview numbers a shared type name without writing the other resources that use it", () => {
    const { project } = openWorkspace(scaledDesk(3));
    const language = languageOf(project);
    const written = new Set();
    const units = clientUnits(project, {
      ...language,
      write(w, one) {
        written.add(one.name.split(".")[0]);
        language.write(w, one);
      },
    });
    expect(textOf(units.declarationsOf("Deskc.Support.Ticket"))).toMatch(/enum (class )?Status3\b/);
    expect([...written]).toEqual(["Deskc"]);
  });
});
