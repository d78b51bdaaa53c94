import { expect, test } from "vitest";
import { bookApp, dslPage } from "../../../../test/support/dsl-app";
import { dslCompletions } from "./index";

const modules = {
  Repo: "use AshPostgres.Repo",
  Stamp: "use Ash.Resource.Change",
  Sane: "@behaviour Ash.Resource.Validation",
  Check: "defmacro __using__(_) do\nquote do\nuse Ash.Policy.SimpleCheck\nend\nend",
  IsAdmin: "use App.Check",
  Mailer: "use Ash.Notifier",
  Audit: "use Spark.Dsl.Extension",
  Colour: "use Ash.Type.Enum, values: [:red]",
  Total: "use Ash.Resource.Calculation",
};
const files = {
  ...Object.fromEntries(
    Object.entries(modules).map(([name, body]) => [
      `lib/${name.toLowerCase()}.ex`,
      `defmodule App.${name} do\n${body}\nend`,
    ]),
  ),
  "deps/ash_admin/documentation/dsls/DSL-AshAdmin.Resource.md": dslPage("AshAdmin.Resource", [
    ["admin", "", { name: "String.t" }],
  ]),
};

function offered(code) {
  const app = bookApp("", { files, deps: '{:ash_postgres, "~> 2.0"}, {:ash_admin, "~> 1.0"}' });
  const use =
    "use Ash.Resource, data_layer: AshPostgres.DataLayer, authorizers: [Ash.Policy.Authorizer]";
  const marked = `defmodule App.Note do\n${code.startsWith("use") ? "" : use}\n${code}‸`;
  app.type("lib/note.ex", marked.replace("‸", ""));
  return dslCompletions(app.workspace, ...app.at("lib/note.ex", marked)).map(({ label }) => label);
}

test.each([
  ["postgres do\nrepo ", ["App.Repo"]],
  [
    "use Ash.Resource, data_layer: A",
    ["Ash.DataLayer.Ets", "Ash.DataLayer.Mnesia", "AshPostgres.DataLayer", "AshSqlite.DataLayer"],
  ],
  ["use Ash.Resource, data_layer: :", [":embedded"]],
  ["use Ash.Type.Enum,\n  ", ["values"]],
  ["use Ash.Type.NewType,\n  sub", ["subtype_of", "constraints", "lazy_init?"]],
  ["use Ash.Resource, authorizers: [", ["Ash.Policy.Authorizer"]],
  ["use Ash.Resource, notifiers: [", ["App.Mailer", "Ash.Notifier.PubSub"]],
  ["use Ash.Resource, simple_notifiers: [", ["App.Mailer"]],
  ["policies do\npolicy always() do\nauthorize_if A", ["App.IsAdmin"]],
  ["changes do\nchange {A", ["App.Stamp"]],
  ["changes do\nchange App.Stamp, where: [A", ["App.Sane"]],
  ["calculations do\ncalculate :total, :integer, A", ["App.Total"]],
])("%s", (code, wanted) => expect(offered(code)).toEqual(wanted));

test("extensions fit the kind of module, and the installed ones come first", () => {
  const ofResource = offered("use Ash.Resource, extensions: [");
  expect(ofResource.slice(0, 2)).toEqual(["App.Audit", "AshAdmin.Resource"]);
  expect(ofResource).toContain("AshStateMachine");
  expect(ofResource.filter((name) => /Domain|Rpc|Strategy|DataLayer|^Ash\./.test(name))).toEqual(
    [],
  );
  const ofDomain = offered("use Ash.Domain, extensions: [");
  expect(ofDomain).toContain("AshTypescript.Rpc");
  expect(ofDomain).not.toContain("AshTypescript.Resource");
});

test("a type is the project's own, a resource or Ash's", () => {
  const types = offered("calculations do\ncalculate :total, A");
  expect(types[0]).toBe("App.Colour");
  expect(types).toContain("Ash.Type.String");
  expect(types).not.toContain("App.Total");
});

test("the destinations come before the options, and the namesake first", () => {
  const first = (code) => offered(`relationships do\n${code}`).slice(0, 3);
  expect(first("belongs_to :loan, ")).toEqual(["App.Loan", "App.Book", "App.Note"]);
  expect(first("has_many :side_notes, ")).toEqual(["App.Note", "App.Book", "App.Loan"]);
});

test("`use` offers Ash's modules and the project's wrappers", () =>
  expect(offered("use ")).toEqual(
    expect.arrayContaining(["Ash.Resource", "Ash.Resource.Change", "App.Check"]),
  ));
