import { expect, test } from "vitest";
import {
  conformanceApp,
  mixFile,
  openWorkspace,
  readFolder,
  ROOT,
} from "../../../test/support/workspace";
import { explorerTree } from "./explorer";
import { hover } from "./hover";
import { previewLenses, tryLenses } from "./lenses";

const [CUSTOMER, SALES] = ["lib/shop/customer.ex", "lib/shop/sales.ex"];
const EXAMPLE = readFolder("examples");

function opened(files, settings = {}) {
  const app = openWorkspace(files);
  app.workspace.settings.set(settings);
  return app;
}

const inKotlin = (text) =>
  text
    .replaceAll("AshTypescript", "AshKotlinMultiplatform")
    .replace("typescript_rpc", "kotlin_rpc");
const BARE = { ...EXAMPLE, "mix.exs": mixFile("shop", ""), "config/config.exs": "import Config\n" };

test.each([
  ["typescript_rpc alone", EXAMPLE, {}, ["typescript"]],
  ["kotlin_rpc alone", { ...BARE, [SALES]: inKotlin(EXAMPLE[SALES]) }, {}, ["kotlin"]],
  [
    "config for the Kotlin client",
    {
      ...BARE,
      "config/config.exs": 'import Config\nconfig :ash_kotlin_multiplatform, package_name: "a"\n',
    },
    {},
    ["typescript", "kotlin"],
  ],
  [
    "a dependency and no RPC action yet",
    { ...EXAMPLE, [SALES]: "", "config/config.exs": "" },
    {},
    ["typescript"],
  ],
  ["no client at all", { ...BARE, [SALES]: "" }, {}, []],
  ["a setting", EXAMPLE, { languages: ["kotlin"] }, ["kotlin"]],
])("the languages follow from %s", (_, files, settings, languages) => {
  const { workspace } = opened(files, settings);
  expect(previewLenses(workspace, `${ROOT}/${CUSTOMER}`)).toMatchObject([
    { languages: languages.map((id) => ({ id })) },
  ]);
});

test("hover shows only those languages", () => {
  const shown = (files, settings) => {
    const app = opened(files, settings);
    return hover(app.workspace, ...app.at(CUSTOMER, ":born_‸on"))
      .markdown.split("---")
      .slice(1)
      .map((part) => part.trim().split("\n")[0]);
  };
  expect(shown(EXAMPLE)).toEqual(["**TypeScript**"]);
  expect(shown(EXAMPLE, { languages: ["typescript", "kotlin"] })).toEqual([
    "**TypeScript**",
    "**Kotlin**",
  ]);
  expect(shown({ ...BARE, [SALES]: "" })).toEqual([]);
});

test("a domain has a Try lens for each resource, or as the setting says", () => {
  const lenses = (settings) =>
    tryLenses(opened(EXAMPLE, settings).workspace, `${ROOT}/${SALES}`).map(
      ({ range, actions }) => `${range.start.line + 1} ${actions}`,
    );
  expect(lenses()).toEqual([
    "5 list_customers,sign_up,update_customer",
    "11 place_order,search_orders,top_10_orders,quote_shipping",
  ]);
  expect(lenses({ tryLenses: "action" }).slice(2, 4)).toEqual([
    "8 update_customer",
    "12 place_order",
  ]);
  expect(lenses({ tryLenses: "off" })).toEqual([]);
  expect(
    previewLenses(opened(EXAMPLE, { previewLenses: false }).workspace, `${ROOT}/${SALES}`),
  ).toEqual([]);
});

test("the explorer is in alphabetical order at every level", () => {
  const [accounts, support] = explorerTree(
    opened(conformanceApp("desk")).workspace,
    (place) => place,
  );
  const labels = ({ children }) => children.map(({ label }) => label);
  expect([accounts.label, support.label]).toEqual(["Desk.Accounts", "Desk.Support"]);
  expect(labels(support)).toEqual(labels(support).toSorted());
  expect(labels(accounts.children[0])).toEqual(["hireAgent", "listAgents", "renameAgent"]);
});
