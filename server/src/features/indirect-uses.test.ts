import { expect, test } from "vitest";
import { bookApp } from "../../../test/support/dsl-app";
import { openWorkspace, conformanceApp } from "../../../test/support/workspace";
import { referencesTo, targetAt } from "./navigation";

async function referencesAt(app, file, marked) {
  const notes = [];
  const codebase = { workspace: app.workspace, note: (message) => notes.push(message) };
  const located = await targetAt(codebase, ...app.at(file, marked));
  const places = (await referencesTo(codebase, located, false)).map(
    ({ file, range }) =>
      `${file.split("/").at(-1)} ${app.workspace.positions.lines(file).getText(range)}`,
  );
  return { places: places.sort(), notes };
}

const app = bookApp(
  `actions do
  update :renew
end

calculations do
  calculate :loud, :string, expr(title)
end

code_interface do
  define :renew
  define_calculation :loud
end

def again(book), do: renew!(book)`,
  {
    domain: "define :extend_book, action: :renew",
    files: {
      "test/book_test.exs": `defmodule App.BookTest do
  alias App.{Book, Library}

  def run(book, user) do
    book |> Book.renew() |> Library.extend_book!()
    Book.can_renew?(user, book)
    Enum.map([book], &Book.changeset_to_renew/1)
    Book.loud!()
    # Book.renew(book)
    Other.renew(book) && App.Loan.renew(book) && Book.renewed(book)
  end
end`,
    },
  },
);

test("an action's references hold each `define` of it, and the calls of those in every form", async () =>
  expect((await referencesAt(app, "lib/book.ex", "update :re‸new")).places).toEqual([
    "book.ex renew",
    "book.ex renew!",
    "book_test.exs can_renew?",
    "book_test.exs changeset_to_renew",
    "book_test.exs extend_book!",
    "book_test.exs renew",
    "library.ex renew",
  ]));

test("so do a calculation's", async () =>
  expect((await referencesAt(app, "lib/book.ex", "calculate :lo‸ud")).places).toEqual([
    "book.ex loud",
    "book_test.exs loud!",
  ]));

test("a project with a client and no front end gets no warning", async () => {
  const lend = openWorkspace(conformanceApp("lend"));
  const { places, notes } = await referencesAt(lend, "lib/book.ex", "attribute :ti‸tle");
  expect(places).toContain("book.ex title");
  expect(notes).toEqual([]);
});
