import { expect, test } from "vitest";
import { bookApp } from "../../../../test/support/dsl-app";
import { attribute, create, ETS, testMistakes } from "../../../../test/support/mistake-table";

const aggregate = (line) => `aggregates do; ${line}; end`;

testMistakes([
  ["attributes do; timestamps(); update_timestamp :updated_at; end", "duplicate-name updated_at"],
  [create("argument :a, :string; argument :a, :integer"), "warning repeated-declaration a"],
  [
    "identities do; identity :i, [:id]; end; identities do; identity :i, [:title]; end",
    "warning repeated-declaration i",
  ],
  [
    attribute(":string, public?: true, public?: false"),
    "warning repeated-declaration public?",
    ":string, public?: false",
  ],
  [attribute(":string, public?: true, public?: true"), "information repeated-declaration public?"],
  [
    attribute(":map, constraints: [fields: [b: [type: :date], b: [type: :time]]]"),
    "warning repeated-declaration b",
  ],
  [
    "actions do; defaults [:read]; for name <- [:a, :b] do; create name do; argument :a, :string; end; end; end",
    [],
  ],

  [ETS + aggregate("sum :s, :loans, :due_on"), "warning invalid-aggregate due_on"],
  [ETS + aggregate("max :s, :loans, :due_on"), []],
  [aggregate("count :s, :loans"), "warning unsupported-by-data-layer s"],
  [ETS + attribute(":string, select_by_default?: false"), "warning unsupported-by-data-layer a"],
  [
    `${ETS}relationships do; has_many :others, App.Book, through: [:loans]; end`,
    "warning invalid-relationship others",
  ],
  [
    "actions do; defaults [:read]; end; calculations do; calculate :c, :string, expr(title); end; identities do; identity :i, [:c], eager_check?: true; end",
    "warning unchecked-identity i",
  ],

  [
    "extensions: [Ash.Notifier.PubSub] | ",
    "warning invalid-use Ash.Notifier.PubSub",
    "notifiers: [Ash.Notifier.PubSub]",
  ],
  [
    "extensions: [Ash.DataLayer.Ets] | ",
    "warning invalid-use Ash.DataLayer.Ets",
    "data_layer: Ash.DataLayer.Ets",
  ],
  [
    "extensions: [AshGraphql.Domain] | ",
    "warning invalid-use AshGraphql.Domain",
    "[AshGraphql.Resource]",
  ],
  [
    "data_layer: Ash.DataLayer.ETS | ",
    "warning invalid-use Ash.DataLayer.ETS",
    "Ash.DataLayer.Ets",
  ],
  ["data_layer: :ets | ", "invalid-use ets", "data_layer: Ash.DataLayer.Ets"],
  ['otp_app: "app" | ', 'invalid-use "app"', "otp_app: :app"],
  ["notifiers: [App.Loan] | ", "warning invalid-use App.Loan"],
  [
    "---defmodule App.C do; use Ash.Calculation; def calculate(_, _, _), do: []; end",
    "invalid-use Ash.Calculation",
    "use Ash.Resource.Calculation",
  ],

  ["extensions: [], extensions: [] | ", "warning repeated-declaration extensions"],
  [attribute(":integer, constraints: [min: 1, min: 2]"), "warning repeated-declaration min"],
]);

test.each([
  ["lib/loan.ex", "Ash.Resource", "Ash.Resouce"],
  ["lib/library.ex", "Ash.Domain", "Ash.Domian"],
])("a misspelt `use` in %s is blamed on no other file", (file, right, wrong) => {
  const app = bookApp("");
  app.type(file, app.text(file).replace(right, wrong));
  expect(app.findings()).toEqual([`invalid-use ${wrong}`]);
  app.fix();
  expect(app.findings()).toEqual([]);
});
