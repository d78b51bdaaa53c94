import { describe, expect, test } from "vitest";
import { bookApp, dslPage } from "../../../../test/support/dsl-app";

const calculation = (expression) =>
  `calculations do\n  calculate :it, :string, expr(${expression})\nend`;
const attribute = (options) => `attributes do\n  attribute :note, :string, ${options}\nend`;
const create = (line) => `actions do\n  create :add do\n    ${line}\n  end\nend`;
const module = (name, body) => `defmodule ${name} do\n${body}\nend\n`;

test("several slips in one resource each get a finding", () => {
  const app = bookApp(
    `${attribute("allow_nul?: false")}\n${create("accept [:titel, :note]")}\n${calculation("loans.deu_on")}`,
  );
  expect(app.findings()).toEqual([
    "unknown-word allow_nul?",
    "unknown-name titel",
    "warning unknown-name deu_on",
  ]);
});

test.each([
  [create("accept [:loans]"), "`loans` is a relationship, and not an attribute of App.Book."],
  [calculation("exists(loans, title == parent(title))"), "`title` is not a field of App.Loan."],
  [calculation("id == actor(:id)"), "`actor` needs a pin in an expression. Did you mean `^actor`?"],
  [
    calculation("format == :papre"),
    "`papre` is not a value here, where Ash takes `paper`, `audio`. Did you mean `paper`?",
  ],
  [
    "attributes do\n  has_one :loan, App.Loan\nend",
    "`has_one` is not a word that `attributes` takes. It belongs in `relationships`.",
  ],
  [
    "relationships do\n  has_one :loan, Loan\nend",
    "Loan has no `alias` here. Did you mean `App.Loan`?",
  ],
  [
    create('set_attribute(:title, "")'),
    "`set_attribute` has no effect by itself. Write `change` before it.",
  ],
])("%s", (body, message) => {
  expect(
    bookApp(body)
      .diagnostics()
      .map(({ finding }) => finding.message),
  ).toEqual([message]);
});

test.each([
  [calculation("id == actor(:id)"), /./, "expr(id == ^actor(:id))"],
  [
    "actions do\n  read :find do\n    argument :text, :string\n    filter expr(title == ^text)\n  end\nend",
    /./,
    "title == ^arg(:text)",
  ],
  [attribute("allow_nil?: flase"), /./, "allow_nil?: false"],
  [create("accept [title]"), /./, "accept [:title]"],
  [create("accept [:subtitle]"), /Declare/, "    attribute :subtitle, :string\n  end"],
  [
    "alias App, as: Mine\n\nrelationships do\n  has_one :loan, Mine.Laon\nend",
    /./,
    "has_one :loan, Mine.Loan\n",
  ],
  ["state_machine do\n  initial_states [:new]\nend", /./, "extensions: [AshStateMachine]"],
])("%s is mended", (body, title, result) => {
  const app = bookApp(body);
  app.fix(title);
  expect(app.text("lib/book.ex")).toContain(result);
  expect(app.findings()).toEqual([]);
});

describe("no name is reported that could come from", () => {
  const uses = `${calculation("shelf")}\n${create("accept [:shelf]")}`;
  test("nothing else, as a check on the cases below", () =>
    expect(bookApp(uses).findings()).toHaveLength(2));

  test.each([
    ["an extension that is absent", "", { use: "extensions: [Other.Extension]" }],
    ["a data layer that is absent", "", { use: "data_layer: Other.DataLayer" }],
    ["a fragment that is absent", "", { use: "fragments: [Other.Fragment]" }],
    ["a `use` that is absent", "use Other.Fields", {}],
    [
      "an imported macro in a section",
      "import Other.Fields\nattributes do\n  more_fields()\nend",
      {},
    ],
    ["an imported macro in the body", "import Other.Fields\nmore_fields()", {}],
    [
      "a loop over what is not known",
      "attributes do\n  for name <- Other.names(), do: attribute(name, :string)\nend",
      {},
    ],
    ["Ash 2", "", { versions: { ash: "2.21.0" } }],
  ])("%s", (_, body, options) =>
    expect(bookApp(`${body}\n${uses}`, options).findings()).toEqual([]),
  );

  test("an imported macro in an action", () => {
    const body = `import Other.Steps\n${create("more_arguments()\n    validate present(:reason)")}`;
    expect(bookApp(body).findings()).toEqual([]);
  });

  test("a wrapper that names what only some of its resources have", () => {
    const base = module(
      "App.Base",
      "defmacro __using__(_) do\nquote do\nchanges do\nchange load(:owner)\nend\nend\nend",
    );
    const findings = (text) =>
      bookApp("use App.Base", { files: { "lib/base.ex": text } }).findings();
    expect(findings(base.replace("owner", "due_on"))).toEqual([]);
    expect(findings(base)).toEqual(["warning unknown-name owner"]);
  });

  test("a strategy of AshAuthentication, unless it is a slip", () => {
    const options = { use: "extensions: [AshAuthentication]" };
    const github =
      "authentication do\nstrategies do\ngithub do\nidentity_resource App.Loan\nend\nend\nend";
    const names = bookApp(`${github}\n${calculation("identities.due_on")}`, options).findings();
    expect(names.filter((one) => one.includes("unknown-name"))).toEqual([]);
    expect(bookApp(calculation("titel"), options).findings()).toEqual([
      "warning unknown-name titel",
    ]);
  });
});

test.each([
  [
    "a custom expression",
    calculation("soundex(title)"),
    {
      config: "config :ash, custom_expressions: [App.Soundex]",
      files: {
        "lib/soundex.ex": module("App.Soundex", "use Ash.CustomExpression, name: :soundex"),
      },
    },
  ],
  [
    "a custom expression that is absent",
    calculation("soundex(title)"),
    { config: "config :ash, custom_expressions: [Other.Soundex]" },
  ],
  [
    "a custom type",
    "attributes do\n  attribute :price, :money\nend",
    { config: "config :ash, custom_types: [money: Other.Money]" },
  ],
  [
    "a helper of the project's own",
    `import App.Steps\n${create("change tidy()")}`,
    { files: { "lib/steps.ex": module("App.Steps", "def tidy, do: Other.step()") } },
  ],
  ["a module of a dependency", create("change Other.Step"), {}],
  [
    "a module of an absent sibling",
    create("change App.Core.Step"),
    { deps: '{:app_core, path: "../core"}' },
  ],
  [
    "a module that a macro defines",
    create("change App.Made"),
    {
      files: {
        "lib/maker.ex": module("App.Maker", "for name <- names(), do: defmodule(name, do: nil)"),
      },
    },
  ],
  [
    "a field that the query computes",
    "preparations do\n  prepare build(calculate: {:rank, App.Loan, :integer}, sort: [:rank])\nend",
    {},
  ],
  [
    "an argument of the action that reads a relationship",
    "relationships do\n  has_many :late, App.Loan, filter: expr(due_on < ^arg(:day))\nend",
    {},
  ],
  [
    "a word that only an earlier release has",
    "actions do\n  read :all, action_select: [:id]\nend",
    { versions: { ash: "3.4.0" } },
  ],
])("%s is no fault", (_, body, options) => expect(bookApp(body, options).findings()).toEqual([]));

describe("with a newer Ash than is known", () => {
  const versions = { ash: "3.42.0" };
  const findings = (body, files) => bookApp(body, { versions, files }).findings();

  test("a word that no known version has is a warning while deps/ is absent", () => {
    expect(
      findings(
        `${attribute("searchable?: true, descriptions: []")}\n${create("change brand_new(:title)")}`,
      ),
    ).toEqual(
      ["searchable?", "descriptions", "brand_new"].map((word) => `warning unknown-word ${word}`),
    );
    expect(findings(`${calculation("brand_new(title)")}\nbrand_new do\n  on true\nend`)).toEqual([
      "warning unknown-word brand_new",
      "warning unknown-word brand_new",
    ]);
    expect(findings(attribute("pubilc?: true"))).toEqual(["unknown-word pubilc?"]);
    expect(findings(calculation("titel"))).toEqual(["warning unknown-name titel"]);
  });

  test("the installed description decides", () => {
    const page = dslPage("Ash.Resource", [
      ["attributes.attribute", "name, type", { name: "atom", "searchable?": "boolean" }],
    ]);
    const files = {
      "deps/ash/documentation/dsls/DSL-Ash.Resource.md": page,
      "deps/ash/.formatter.exs":
        "spark_locals_without_parens = [\n  hidden?: 1,\n  searchable?: 1\n]\n",
    };
    expect(findings(attribute("searchable?: true, hidden?: true, public?: true"), files)).toEqual(
      [],
    );
    expect(findings(attribute("serchable?: true"), files)).toEqual(["unknown-word serchable?"]);
    expect(findings(attribute("indexed?: true"), files)).toEqual(["unknown-word indexed?"]);
    expect(findings(attribute("searchable?: :yes"), files)).toEqual(["unknown-word yes"]);
  });
});

test("an unfamiliar extension is checked by its own description", () => {
  const page = dslPage("AshSearch", [
    ["search", undefined, { mode: ":exact | :fuzzy" }],
    ["search.index", "name", { name: "atom", weight: "integer" }],
  ]);
  const findings = (body) =>
    bookApp(`search do\n  ${body}\nend`, {
      use: "extensions: [AshSearch]",
      files: { "deps/ash_search/documentation/dsls/DSL-AshSearch.md": page },
    }).findings();
  expect(findings("mode :fuzzy\n  index :title, weight: 2")).toEqual([]);
  expect(findings("mode :loose\n  index :title, wieght: 2\n  boost 2")).toEqual([
    "unknown-word loose",
    "unknown-word wieght",
    "unknown-word boost",
  ]);
});

test.each([
  [
    "data_layer: AshPostgres.DataLayer",
    "postgres do\n  repo Other.Repo\n  references do\n    reference :lonas, on_delete: :delet\n  end\nend",
    ["warning unknown-name lonas", "unknown-word delet"],
  ],
  [
    "extensions: [AshGraphql.Resource]",
    "graphql do\n  queries do\n    list :books, :raed\n  end\nend\nactions do\n  defaults [:read]\nend",
    ["warning unknown-name raed"],
  ],
  [
    "extensions: [AshJsonApi.Resource]",
    'json_api do\n  includes loans: [:boko]\n  tpye "book"\nend',
    ["warning unknown-name boko", "unknown-word tpye"],
  ],
  [
    "extensions: [AshOban]",
    'oban do\n  triggers do\n    trigger :tidy do\n      action :tdiy\n      where expr(titel == "")\n    end\n  end\nend',
    ["unknown-name tdiy", "warning unknown-name titel"],
  ],
  [
    "extensions: [AshAuthentication]",
    "authentication do\n  strategies do\n    password do\n      identity_field :titel\n      hash_provdier Other\n    end\n  end\nend",
    ["unknown-name titel", "unknown-word hash_provdier"],
  ],
])("the sections of %s are checked", (use, body, findings) => {
  const all = bookApp(body, { use }).findings();
  expect(all.filter((one) => one.includes("unknown-"))).toEqual(findings);
});
