import { describe, expect, test } from "vitest";
import { statusSummary, statusTooltip } from "../../client/src/status-text";
import { partlyCheckedIn, partlyCheckedLines } from "../../server/src/cli/partly-checked";
import { statusOf } from "../../server/src/lsp/status";
import { whyIncomplete } from "../../shared/src/introspection/completeness";
import { stepsOf } from "../../shared/src/model/steps";
import { bookApp, lockFile } from "../support/dsl-app";
import { itemApp } from "../support/item-app";

const module = (name, body) => `defmodule ${name} do\n${body}\nend\n`;
const loading = (names) => `preparations do\nprepare build(load: [${names}])\nend`;
const attribute = (rest) => `attributes do\nattribute :note, ${rest}\nend`;

/** The tokens that are reported as unknown, with `?` after those that are only warnings. */
const unknown = (app) =>
  app.findings().flatMap((one) => {
    const [, warning, token] = /^(warning )?unknown-(?:name|word) (.*)/.exec(one) ?? [];
    return token ? token + (warning ? "?" : "") : [];
  });

describe("where part of a resource cannot be read", () => {
  const use = "extensions: [Other.Extension]";

  test("a near miss is a warning, and no other name is reported", () => {
    const app = bookApp("actions do\ncreate :add, accept: [:titel, :shelf]\nend", { use });
    expect(unknown(app)).toEqual(["titel?"]);
    expect(whyIncomplete(app.project, "App.Book")).toEqual([
      "the extension Other.Extension may add fields or actions",
    ]);
  });

  test("a near miss among the fields that an unknown section lists is reported", () => {
    const app = bookApp(
      "other do\npick [:id, :titel]\nmodes [:fast, :titel]\nomit [:id, :shelf]\nend",
      { use },
    );
    expect(unknown(app)).toEqual(["titel?"]);
  });

  test("a near miss in an RPC action is a warning", () => {
    const app = itemApp({
      use: "fragments: [Other.Part]",
      rpc: "rpc_action :a, :raed\nrpc_action :b, :search",
    });
    expect(app.findings()).toEqual(["warning unknown-action raed"]);
  });

  test("a hint on the module, the status item and `check` say so", () => {
    const app = bookApp("", { use });
    const reason = "the extension Other.Extension may add fields or actions";
    const hints = app.diagnostics({ withPartlyChecked: true });
    expect(hints.map(({ severity, finding }) => [severity, finding.message])).toEqual([
      ["hint", `App.Book is only partly checked, since ${reason}.`],
    ]);

    const status = statusOf({
      workspace: app.workspace,
      uris: { uriOf: String, locationOf: () => ({}) },
    });
    const clients = { outdated: [], notCompared: [] };
    expect(statusSummary(status, clients)).toContain("2 resources, 1 partly checked");
    expect(statusTooltip(status, clients, [])).toContain(
      `1 resource only partly checked: ${reason}.`,
    );

    const context = { workspace: app.workspace, covers: () => true };
    expect(partlyCheckedIn(context)).toEqual([{ resource: "App.Book", reasons: [reason] }]);
    expect(partlyCheckedLines(context)).toEqual([
      "1 resource was only partly checked:",
      `  App.Book: ${reason}.`,
    ]);
  });

  test.each([
    ["a Hex package without Ash", "[]", ["shelf?"]],
    ["a Hex package that needs Ash", '[{:ash, "~> 3.0", []}]', []],
  ])("the `use` of %s", (_, needs, expected) => {
    const lock = lockFile({ ash: "3.32.0" }).replace(
      "}\n",
      `}\n  "sigils": {:hex, :sigils, "1.0.0", "", [:mix], ${needs}, "hexpm", ""},\n`,
    );
    const app = bookApp(`use Sigils\n${loading(":shelf")}`, { files: { "mix.lock": lock } });
    expect(unknown(app)).toEqual(expected);
  });
});

test.each([
  ["adds nothing", "Transformer.persist(dsl, :seen, true)", ["shelf?", "row?", "bay_count?"]],
  [
    "adds a literal name",
    "dsl |> Builder.add_new_attribute(:shelf, :string)",
    ["row?", "bay_count?"],
  ],
  ["adds through a helper", "App.Helper.add(dsl)", ["row?", "bay_count?"]],
  [
    "builds a name",
    'Builder.add_aggregate(dsl, :"#{dsl.it}_count", :count, [])',
    ["shelf?", "row?"],
  ],
  [
    "takes names from its section",
    "Builder.add_attribute(dsl, named(dsl), :string)",
    ["shelf?", "bay_count?"],
  ],
  [
    "takes names from config",
    "Builder.add_attribute(dsl, Application.get_env(:app, :it), :string)",
    [],
  ],
  ["makes atoms", "Builder.add_attribute(dsl, String.to_atom(named(dsl)), :string)", []],
  ["hands the DSL to absent code", "Other.Library.extend(dsl)", []],
  ["edits the DSL as a map", "put_in(dsl, [[:attributes], :entities], [])", []],
])("a transformer that %s hides only what it must", (_, code, expected) => {
  const source = [
    module(
      "App.Placed",
      "use Spark.Dsl.Extension, transformers: [App.Place], sections: [%Spark.Dsl.Section{name: :placed}]",
    ),
    module(
      "App.Place",
      `use Spark.Dsl.Transformer\nalias Ash.Resource.Builder\nalias Spark.Dsl.Transformer\ndef transform(dsl), do: ${code}`,
    ),
    module(
      "App.Helper",
      "import Ash.Resource.Builder\ndef add(dsl), do: add_attribute(dsl, :shelf, :string)",
    ),
  ].join("");
  const app = bookApp(
    `placed do\nfield :row\nend\nother do\nfield :shelf\nend\n${loading(":shelf, :row, :bay_count")}`,
    {
      use: "extensions: [App.Placed]",
      files: { "lib/placed.ex": source },
    },
  );
  expect(unknown(app)).toEqual(expected);
});

test("a transformer that adds only fields hides no action", () => {
  const source =
    module("App.Placed", "use Spark.Dsl.Extension, transformers: [App.Place]") +
    module(
      "App.Place",
      "def transform(dsl), do: Ash.Resource.Builder.add_attribute(dsl, Other.name(), :string)",
    );
  const app = bookApp(`${loading(":shelf")}\ncode_interface do\ndefine :lend\nend`, {
    use: "extensions: [App.Placed]",
    files: { "lib/placed.ex": source },
  });
  expect(unknown(app)).toEqual(["lend"]);
});

test.each([
  "[:title] |> Kernel.++([:shelf])",
  "Kernel.||(nil, [:shelf])",
  "Kernel.if(Kernel.==(1, 1), do: [:shelf])",
  "elem(Code.eval_quoted(quote(do: [:shelf])), 0)",
  "Application.compile_env(:app, [:lists, :extra])",
  "Application.compile_env!(__ENV__, :app, :lists)[:extra]",
  "Application.compile_env(:app, [:lists, :absent], [:shelf])",
  "elem(Application.fetch_env(:app, :lists), 1)[:extra]",
  "get_in(Application.get_all_env(:app), [:lists, :extra])",
])("%s is evaluated", (code) => {
  const body = `attributes do\nfor name <- ${code}, name != :title, do: attribute(name, :string)\nend`;
  const app = bookApp(`${body}\n${loading(":shelf, :row")}`, {
    config: "config :app, lists: [extra: [:shelf]]",
  });
  expect(unknown(app)).toEqual(["row?"]);
});

test("a wrapper may evaluate a literal option", () => {
  const base = `defmacro __using__(options) do
{names, _} = Code.eval_quoted(options[:texts], [], __CALLER__)
texts = Enum.map(names, fn name -> quote(do: attribute(unquote(name), :string)) end)
quote do\nattributes do\nunquote_splicing(texts)\nend\nend\nend`;
  const app = bookApp(`use App.Base, texts: [:shelf]\n${loading(":shelf, :row")}`, {
    files: { "lib/base.ex": module("App.Base", base) },
  });
  expect(unknown(app)).toEqual(["row?"]);
});

test("a section inside another is read as if it stood by itself", () => {
  const app = bookApp(`resource do\n${attribute(":string")}\nend\n${loading(":note, :row")}`);
  expect(app.findings()).toEqual(["warning unknown-name row"]);
});

test("the steps of a fragment run after the resource's own", () => {
  const changes = (value) => `changes do\nchange set_attribute(:title, "${value}")\nend`;
  const { project } = bookApp(`${changes("own")}\nactions do\ncreate :add\nend`, {
    use: "fragments: [App.Part]",
    files: {
      "lib/part.ex": module(
        "App.Part",
        `use Spark.Dsl.Fragment, of: Ash.Resource\n${changes("part")}`,
      ),
    },
  });
  const book = project.resource("App.Book");
  const add = book.actions.find(({ name }) => name === "add");
  expect(stepsOf(book, add).map(({ does }) => does.args[1].value)).toEqual(["own", "part"]);
});

describe("with a newer Ash than the tables", () => {
  const versions = { ash: "3.42.0" };
  const uses = (type, constraint, builtIn, fn) =>
    `${attribute(`:${type}`)}\nattributes do\nattribute :size, :integer, constraints: [${constraint}: 2]\nend
validations do\nvalidate ${builtIn}(:title)\nend\ncalculations do\ncalculate :it, :string, expr(${fn}(title))\nend`;
  const newer = uses("text", "step", "required", "shout");

  test("an unknown word is a warning that says how to make sure", () => {
    const app = bookApp(newer, { versions });
    expect(unknown(app)).toEqual(["text?", "step?", "required?", "shout?"]);
    for (const { finding } of app.diagnostics()) expect(finding.message).toContain("mix deps.get");
  });

  test("a word of a later version is accepted there alone", () => {
    const body = "calculations do\ncalculate :it, :date, expr(local_today(title))\nend";
    expect(unknown(bookApp(body, { versions }))).toEqual([]);
    expect(unknown(bookApp(body))).toEqual(["local_today?"]);
  });

  test("the installed source decides", () => {
    const installed = {
      "type/registry.ex": "  @builtin_short_names [\n    text: Ash.Type.Text\n  ]\n",
      "type/integer.ex": "  @constraints [\n    step: [\n      type: :integer\n    ]\n  ]\n",
      "filter/filter.ex": "  @functions [\n    Ago,\n    Loud\n  ]\n",
      "query/function/loud.ex": "  use Ash.Query.Function, name: :shout\n",
      "resource/validation/builtins.ex": "  def required(field), do: field\n",
      "resource/change/builtins.ex": "",
      "resource/preparation/builtins.ex": "",
      "resource/calculation/builtins.ex": "",
      "policy/check/built_in_checks.ex": "",
    };
    const files = Object.fromEntries(
      Object.entries(installed).map(([file, text]) => [`deps/ash/lib/ash/${file}`, text]),
    );
    expect(unknown(bookApp(newer, { versions, files }))).toEqual([]);
    const wrong = uses("prose", "stride", "needed", "whisper");
    expect(unknown(bookApp(wrong, { versions, files }))).toEqual([
      "prose",
      "stride",
      "needed",
      "whisper?",
    ]);
  });

  test("Ash from git gets no error for a word", () => {
    const app = bookApp(attribute(":strng, pubilc?: true"), {
      versions: {},
      deps: '{:ash, github: "ash-project/ash"}',
    });
    expect(unknown(app)).toEqual(["strng?", "pubilc??"]);
  });
});

describe("a known extension", () => {
  const table = (section, body) => `${section} do\n${body}\nend`;
  const indexes = 'custom_indexes do\nindex [:title, :gone]\nindex ["lower(title)", "lost"]\nend';
  const strategy = (body) => table("authentication", `strategies do\n${body}\nend`);

  test.each([
    ["AshPostgres.DataLayer", table("postgres", indexes), ["gone?", "lost?"]],
    ["AshSqlite.DataLayer", table("sqlite", indexes), ["gone?", "lost?"]],
    [
      "AshPostgres.DataLayer",
      table(
        "postgres",
        `${indexes}\ncustom_statements do\nstatement :it, up: "ADD gone, lost", down: ""\nend`,
      ),
      [],
    ],
    [
      "AshCloak",
      table("cloak", "attributes [:title, :gone]\ndecrypt_by_default :lost"),
      ["gone", "lost?"],
    ],
    [
      "AshPaperTrail.Resource",
      table("paper_trail", "ignore_attributes [:updated_at, :gone]\nignore_actions [:lost]"),
      ["gone?", "lost?"],
    ],
    [
      "AshEvents.Events",
      table("events", "only_actions [:gone]\ncurrent_action_versions lost: 2"),
      ["gone?", "lost?"],
    ],
    [
      "AshAi",
      table("tools", "tool :a, :gone\ntool :b, App.Loan, :renew, load: [:book, :lost]"),
      ["gone?", "lost?"],
    ],
    [
      "AshAdmin.Resource",
      table("admin", "table_columns [:title, :gone]\nform do\nfield :lost\nend"),
      ["gone", "lost?"],
    ],
    ["AshTranslation.Resource", table("translations", "fields [:title, :gone]"), ["gone"]],
    ["AshRateLimiter", table("rate_limit", "action :gone, limit: 1, per: 1"), ["gone"]],
    ["AshPhoenix", table("forms", "form :gone"), ["gone?"]],
    ["AshDoubleEntry.Account", table("account", "open_action_accept [:title, :gone]"), ["gone?"]],
    ["AshJsonApi.Resource", table("json_api", "field_names :camelize"), []],
    [
      "",
      `${attribute("AshMoney.Types.Money, constraints: [storage_typ: :map]")}`,
      ["storage_typ?"],
    ],
    ["", "validations do\nvalidate attributes_present(:gone)\nend", ["gone?"]],
  ])("%s has the names in its section checked", (extension, body, expected) =>
    expect(unknown(bookApp(body, { use: `extensions: [${extension}]` }))).toEqual(expected),
  );

  test.each([
    [
      "AshUUID",
      table("attributes", 'uuid_attribute :code, prefix: "b", primary_key?: false'),
      ":code",
    ],
    [
      "AshEvents.EventLog",
      table("event_log", "persist_actor_primary_key :user_id, App.Loan"),
      ":user_id, :occurred_at, :data",
    ],
    [
      "AshAi",
      table("vectorize", "attributes title: :title_vector\nfull_text do\nend"),
      ":title_vector, :full_text_vector",
    ],
    ["AshTranslation.Resource", "", ":translations"],
    ["AshDoubleEntry.Account", "", ":currency, :balances, :balance_as_of"],
    ["AshDoubleEntry.Transfer", "", ":amount, :from_account_id"],
    ["AshDoubleEntry.Balance", "", ":balance, :transfer"],
    ["AshAuthentication", strategy("totp :app"), ":totp_url_for_app"],
    ["AshAuthentication.TokenResource", "", ":jti"],
    [
      "AshAuthentication.UserIdentity",
      table("user_identity", "uid_attribute_name :key"),
      ":key, :user_id",
    ],
    ["AshAuthentication.AuditLogResource", "", ":logged_at"],
  ])("%s adds its fields, and no others", (extension, body, names) => {
    const app = bookApp(`${body}\n${loading(`${names}, :gone`)}`, {
      use: `extensions: [${extension}]`,
    });
    expect(unknown(app)).toEqual(["gone?"]);
  });

  test("AshEvents lets a tracked action be non-atomic", () => {
    const update =
      "actions do\ndefaults [:read]\nupdate :touch do\nchange fn it, _ -> it end\nend\nend";
    const isReported = (options) =>
      bookApp(`${update}\n${table("events", options)}`, {
        use: "data_layer: Ash.DataLayer.Ets, extensions: [AshEvents.Events]",
      })
        .findings()
        .includes("warning non-atomic-action touch");
    expect([isReported(""), isReported("ignore_actions [:touch]")]).toEqual([false, true]);
  });
});
