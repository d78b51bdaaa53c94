import { expect, test } from "vitest";
import { targetAt } from "../../server/src/features/navigation";
import { rename } from "../../server/src/features/rename";
import { library } from "./app";

const MARK = /\[\[([-+?])([\w?!]+)\]\]/g;
const plain = (text) => text.replace(MARK, "$2");
const module = (name, body) => `defmodule App.${name} do\n${body}\nend\n`;

const BOOK = `actions do
  update :renew_loan
  update :update
  action :late?, :boolean
end

code_interface do
  define :renew_loan
  define :update
  define :late?
  define :extend, action: :renew_loan, namespace: Desk
end`;

async function renamed(app, file, marked, to) {
  return rename(app.codebase, await targetAt(app.codebase, ...app.at(file, marked)), to);
}

/** `[[+name]]` is changed, `[[?name]]` is offered and `[[-name]]` is left. */
async function expectMarks(files, from, to = "other") {
  const texts = Object.entries(files).map(([file, text]) => [file, plain(text)]);
  const app = library(BOOK, { files: Object.fromEntries(texts) });
  const plan = await renamed(app, "lib/book.ex", from, to);
  for (const [file, text] of Object.entries(files)) {
    const lines = app.workspace.positions.lines(`/project/${file}`);
    const result = text.replace(MARK, (_, _sign, name, index) => {
      const offset = plain(text.slice(0, index)).length;
      const isHere = (edit) =>
        edit.file.endsWith(file) && lines.offsetAt(edit.range.start) === offset;
      return `[[${plan.edits.some(isHere) ? "+" : plan.probable.some(isHere) ? "?" : "-"}${name}]]`;
    });
    expect(result).toBe(text);
  }
  app.applyEdits(plan.edits);
  return app;
}

test("every form is renamed, and the action is pinned", async () => {
  const app = await expectMarks(
    {
      "test/a_test.exs": module(
        "A",
        `alias App.{Book, Loan}
alias App.Book, as: B
@books Book
def run(b, mod) do
  b |> Book.[[+renew_loan]]() |> B.[[+renew_loan!]] |> @books.[[+renew_loan]]()
  Book.[[+can_renew_loan]](nil, b) && App.Book.[[+can_renew_loan?]](nil, b)
  Enum.map([b], &Book.[[+changeset_to_renew_loan]]/1)
  "#{Book.[[+form_to_renew_loan]](b)}"
  apply(Book, :[[+renew_loan]], [b])
  Book |> apply(:[[+renew_loan!]], [b])
  {Book, :[[?renew_loan]], [b]}
  mod.[[?renew_loan]](b)
  [:[[?renew_loan!]], :[[-renew_loan]], b.[[-renew_loan]]]
  Loan.[[-renew_loan]](b)
  Ash.Changeset.for_update(b, :[[-renew_loan]])
  Ash.can?({Book, :[[-renew_loan]]}, nil)
end
@doc "iex> App.Book.[[?renew_loan]](book)"
def [[-renew_loan]](b), do: [[-renew_loan]](b)`,
      ),
    },
    "define :renew‸_loan",
  );
  expect(app.text("lib/book.ex")).toContain("define :other, action: :renew_loan\n");
  expect(app.text("test/a_test.exs")).toMatch(
    /Book.other\(\) \|> B.other! .*\n.*can_other\(.*can_other\?\(.*\n.*changeset_to_other\/1/,
  );
  expect(app.findings().filter((one) => one.includes("other"))).toEqual([]);
});

test("imports, delegates and aliases that a macro brings", async () => {
  const app = await expectMarks(
    {
      "lib/only.ex": module(
        "Only",
        `import App.Book, only: [[[+renew_loan]]: 1]
def a(b), do: b |> [[+renew_loan]]() |> then(&[[+renew_loan]]/1) |> [[-renew_loan]](1)`,
      ),
      "lib/except.ex": module(
        "Except",
        `import App.Book, except: [[[+renew_loan]]: 1]
def a(b), do: [[+renew_loan!]]([[-renew_loan]](b))`,
      ),
      "lib/both.ex": module("Both", "import App.{Loan, Book}\ndef a(b), do: [[+renew_loan]](b)"),
      "lib/delegates.ex": module(
        "Delegates",
        `defdelegate renew_loan(b), to: App.Book
defdelegate again(b), to: App.Book, as: :[[+renew_loan!]]
def a(b), do: [[-renew_loan]](b) && App.Delegates.[[-renew_loan]](b)`,
      ),
      "lib/web.ex": module(
        "Web",
        "defmacro __using__(_) do\nquote do\nalias App.Book\nimport App.Book\nend\nend",
      ),
      "lib/page.ex": module(
        "Page",
        "use App.Web\ndef a(b), do: Book.[[+renew_loan]]([[?renew_loan]](b))",
      ),
      "test/b_test.exs": module("B", "use App.DataCase\ndef a(b), do: Book.[[?renew_loan]](b)"),
      "priv/repo/migrations/1_a.exs": module("M", "def up, do: App.Book.[[+renew_loan]](1)"),
      "lib/broken.ex": "defmodule App.Broken do\n  def a(b, do: App.Book.[[?renew_loan]](b)\n",
    },
    "define :renew‸_loan",
  );
  expect(app.text("lib/delegates.ex")).toContain("renew_loan(b), to: App.Book, as: :other\n");
});

test("templates", () =>
  expectMarks(
    {
      "lib/show.ex": module(
        "Show",
        `alias App.Book
def row(assigns) do
  ~H"""
  <a :if={Book.[[+can_renew_loan?]](@user, @book)}>[[-renew_loan]]</a>
  <%= if Book.[[+can_renew_loan?]](@user, %{a: 1}) do %>it's<% end %>
  <code>Book.[[?renew_loan]](book)</code>
  <script>if (a) { Book.[[?renew_loan]](b) }</script>
  """
end`,
      ),
      "lib/show.html.heex": "<p>{Book.[[+can_renew_loan?]](@user, @book)}</p>",
      "lib/page_html.ex": module("PageHTML", 'alias App.Book\nembed_templates "page_html/*"'),
      "lib/page_html/home.html.heex": "<%= Book.[[+renew_loan!]](@book).title %>",
      "lib/loose.html.heex": "{App.Book.[[+renew_loan]](@b)} {Book.[[?renew_loan]](@b)}",
    },
    "define :renew‸_loan",
  ));

test("in its own module, calls change, and words of the DSL and other arities do not", async () => {
  const app = library(
    `${BOOK}\n\ndef a(b), do: b |> update!() |> __MODULE__.update() |> update(1, 2, 3)\ndef update(_, _, _, _), do: 1`,
  );
  app.applyEdits((await renamed(app, "lib/book.ex", "upd‸ate!()", "edit")).edits);
  expect(app.text("lib/book.ex")).toContain("update :renew_loan\n    update :update\n");
  expect(app.text("lib/book.ex")).toContain("define :edit, action: :update\n");
  expect(app.text("lib/book.ex")).toContain("edit!() |> __MODULE__.edit() |> update(1, 2, 3)");
});

test("a predicate, and a define in a namespace", async () => {
  const calls = (body) => ({ "lib/a.ex": module("A", `def a(b), do: ${body}`) });
  const predicate = await expectMarks(
    calls("[App.Book.[[+late]](), App.Book.[[+late?]](), App.Book.[[+can_late?]](b)]"),
    "define :la‸te?",
    "due?",
  );
  expect(predicate.text("lib/a.ex")).toContain("due(), App.Book.due?(), App.Book.can_due?(b)");
  const namespaced = await expectMarks(
    calls("[App.Book.Desk.[[+extend]](b), App.Book.[[-extend]](b)]"),
    "define :ext‸end",
  );
  expect(namespaced.text("lib/book.ex")).toContain("define :other, action: :renew_loan, namespace");
});

test("a calculation is pinned, and a form follows its define", async () => {
  const app = library(
    `actions do\n  update :renew\nend\n\ncalculations do\n  calculate :loud, :string, expr(title)\nend\n
code_interface do\n  define :renew\n  define_calculation :loud\nend\n\nforms do\n  form :renew, args: []\nend`,
    { use: "extensions: [AshPhoenix]" },
  );
  app.applyEdits((await renamed(app, "lib/book.ex", "define_calculation :lo‸ud", "shout")).edits);
  app.applyEdits((await renamed(app, "lib/book.ex", "define :re‸new", "extend")).edits);
  expect(app.text("lib/book.ex")).toContain("define_calculation :shout, calculation: :loud\n");
  expect(app.text("lib/book.ex")).toContain("form :extend, args");
});

test("a define in a wrapper is renamed for every resource that has it", async () => {
  const quoted =
    "use Ash.Resource\nactions do\nread :all\nend\ncode_interface do\ndefine :list_all, action: :all\nend";
  const app = library("", {
    files: {
      "lib/base.ex": module("Base", `defmacro __using__(_) do\nquote do\n${quoted}\nend\nend`),
      "lib/two.ex": module("One", "use App.Base") + module("Two", "use App.Base"),
      "lib/a.ex": module("A", "def a, do: App.One.list_all() ++ App.Two.list_all!()"),
    },
  });
  app.applyEdits((await renamed(app, "lib/a.ex", "One.list‸_all", "every")).edits);
  expect(app.text("lib/a.ex")).toContain("App.One.every() ++ App.Two.every!()");
  expect(app.text("lib/base.ex")).toContain("define :every, action: :all");
});

test.each([
  ["update", "`update` is already a function of App.Book"],
  ["can_update", "`can_update` is already a function of App.Book"],
  ["renew!", "Leave out the `!`"],
  ["renew?", "cannot add or drop it"],
  ["Renew", "not a plain Elixir name"],
  ["end", "Elixir reserves `end`"],
  ["helper", "`helper` already names another function"],
  ["send", "would mean Kernel's `send`"],
])("%s is refused", async (to, reason) => {
  const importer = module("A", "import App.Book\ndef helper(b), do: renew_loan(b)");
  const app = library(BOOK, { files: { "lib/a.ex": importer } });
  await expect(renamed(app, "lib/book.ex", "define :renew‸_loan", to)).rejects.toThrow(reason);
});
