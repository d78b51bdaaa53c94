import { expect, test } from "vitest";
import { findUnused, unusedHints } from "../../server/src/features/unused";
import { conformanceApp, mixFile, openWorkspace } from "../support/workspace";
import { library } from "./app";

const BOOK = `actions do
  defaults [:destroy]
  read :all, primary?: true
  update :mark_lost
  update :reprice
end

code_interface do
  define :set_price, action: :reprice
end`;

async function fadedIn(app, file) {
  const { workspace, project } = app;
  const ids = await findUnused({ workspace }, project, [`/project/${file}`]);
  return unusedHints(workspace, project, ids).map(({ file: path, range }) =>
    workspace.positions.lines(path).getText(range),
  );
}

const app = library(BOOK);
const BOTH = ["mark_lost", "set_price"];

test.each([
  ["", BOTH],
  ["# App.Book.set_price(b), :mark_lost", BOTH],
  ["App.Loan.set_price(b.set_price) && mark_lost(b) && set_price(b)", BOTH],
  ["Ash.update(b, action: :mark_lost)", ["set_price"]],
  ['%{"action" => "mark_lost"}', ["set_price"]],
  ["~w(\n  one\n  mark_lost\n)a", ["set_price"]],
  ['Ash.update(b, action: :"mark_#{state}")', ["set_price"]],
  ['String.to_existing_atom("mark_" <> state)', ["set_price"]],
  ["Book.can_set_price?(u, b)", ["mark_lost"]],
  ["alias App.Book, as: B\n&B.set_price!/1", ["mark_lost"]],
  ["import App.Book\nset_price(b)", ["mark_lost"]],
  ["defdelegate set_price(b), to: App.Book", ["mark_lost"]],
  ["import App.{Loan, Book}\nset_price(b)", ["mark_lost"]],
  ["module.set_price(b)", ["mark_lost"]],
  ["apply(App.Book, name, [b])", ["mark_lost"]],
])("with the script %j, %j are faded", async (script, faded) => {
  app.write("priv/script.exs", script);
  expect(await fadedIn(app, "lib/book.ex")).toEqual(faded);
});

test.each([
  [
    "a policy",
    "policies do\n  policy action(:mark_lost), do: authorize_if(always())\nend",
    "authorizers: [Ash.Policy.Authorizer]",
    BOTH,
  ],
  [
    "JSON:API",
    "json_api do\n  routes do\n    patch :mark_lost\n  end\nend",
    "extensions: [AshJsonApi.Resource]",
    ["set_price"],
  ],
  [
    "GraphQL",
    "graphql do\n  mutations do\n    update :lose, :mark_lost\n  end\nend",
    "extensions: [AshGraphql.Resource]",
    ["set_price"],
  ],
  [
    "a trigger",
    "oban do\n  triggers do\n    trigger :mark_lost\n  end\nend",
    "extensions: [AshOban]",
    ["set_price"],
  ],
  ["AshDoubleEntry", "", "extensions: [AshDoubleEntry.Balance]", ["set_price"]],
  ["AshAdmin", "", "extensions: [AshAdmin.Resource]", ["set_price"]],
  [
    "a comment that silences",
    "actions do\n  # ash-lens:ignore unused-declaration\n  read :spare\nend",
    "",
    BOTH,
  ],
])("with %s", async (_, section, use, faded) => {
  const other = library(`${BOOK}\n\n${section}`, { use });
  expect(await fadedIn(other, "lib/book.ex")).toEqual(faded);
  expect(other.findings().filter((one) => one.includes("unused-ignore"))).toEqual([]);
});

test("nothing is faded in a Hex package, or with the hint turned off", async () => {
  for (const files of [
    { "mix.exs": mixFile("app", "package: []") },
    { "ash-lens.json": '{ "rules": { "unused-declaration": "off" } }' },
  ])
    expect(await fadedIn(library(BOOK, { files }), "lib/book.ex")).toEqual([]);
});

test("a template is a use, and so is a relationship of another resource", async () => {
  const other = library(`${BOOK}\n\nactions do\n  read :shelved\nend`, {
    files: {
      "lib/a.html.heex": "{App.Book.can_set_price?(@user, @book)}",
      "lib/shelf.ex": `defmodule App.Shelf do
  use Ash.Resource, domain: App.Library
  relationships do
    has_many :books, App.Book, read_action: :shelved
  end
  actions do
    update :mark_lost
  end
end`,
    },
  });
  expect(await fadedIn(other, "lib/book.ex")).toEqual(["mark_lost"]);
});

test("an RPC action is faded only beside a front end that is in sight", async () => {
  const desk = openWorkspace(conformanceApp("desk"));
  const file = desk.project.domain("Desk.Support").nameAt.file.replace("/project/", "");
  desk.write("expected/usage.ts", undefined);
  expect(await fadedIn(desk, file)).toEqual([]);
  desk.write("assets/js/app.ts", 'import { listTickets } from "./ash_rpc";\nlistTickets({});');
  const faded = await fadedIn(desk, file);
  expect(faded).toContain("get_ticket");
  expect(faded).not.toContain("list_tickets");
  desk.write("assets/js/any.ts", 'import * as api from "./ash_rpc";\napi[name]({});');
  expect(await fadedIn(desk, file)).toEqual([]);
});
