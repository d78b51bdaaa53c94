import { expect, test } from "vitest";
import { callItemAt, incomingCalls, outgoingCalls } from "../../server/src/features/call-hierarchy";
import { referencesTo, targetAt } from "../../server/src/features/navigation";
import { findWorkspaceSymbols } from "../../server/src/features/workspace-symbols";
import { library } from "./app";

const app = library(
  `actions do
  update :renew do
    change App.Notify
  end

  update :reissue do
    change fn changeset, _ -> App.Library.extend_book!(changeset.data) end
  end
end

policies do
  policy action(:renew) do
    authorize_if always()
  end
end

code_interface do
  define :renew
end`,
  {
    use: "authorizers: [Ash.Policy.Authorizer]",
    domain: "define :extend_book, action: :renew",
    files: {
      "lib/notify.ex": `defmodule App.Notify do
  use Ash.Resource.Change

  def change(changeset, _, _) do
    Ash.Changeset.for_update(%App.Loan{}, :renew)
    changeset
  end
end`,
      "test/book_test.exs": `defmodule App.BookTest do
  alias App.{Book, Notify}
  alias App.Library, as: L

  test "renews", %{book: %Book{} = book} do
    L.extend_book!(book)
    Ash.Changeset.for_update(book, :renew)
    Notify.change(nil, [], %{})
    Other.Book.extend_book(Enum.to_list(book))
  end

  defp allowed?(book), do: L.can_extend_book?(nil, book) and Book.can_renew?(nil, book)
end`,
    },
  },
);

async function referencesAt(file, marked, withDeclaration = false) {
  const target = await targetAt(app.codebase, ...app.at(file, marked));
  const places = target && (await referencesTo(app.codebase, target, withDeclaration));
  return places?.map((place) => app.show(place).replace(/: .*(«.*»).*/, " $1")).sort();
}

test.each([
  ["lib/library.ex", "define :ext‸end_book"],
  ["test/book_test.exs", "L.can_ext‸end_book?"],
])("a define's references, from %s, are the calls of that define alone", async (file, marked) =>
  expect(await referencesAt(file, marked, true)).toEqual([
    "book.ex «extend_book!»",
    "book_test.exs «can_extend_book?»",
    "book_test.exs «extend_book!»",
    "library.ex «extend_book»",
  ]),
);

test.each([
  ["lib/book.ex", "defmodule App.Bo‸ok"],
  ["test/book_test.exs", "%Bo‸ok{}"],
])("a resource's references, from %s, go through aliases", async (file, marked) =>
  expect(await referencesAt(file, marked)).toEqual([
    ...Array(3).fill("book_test.exs «Book»"),
    "library.ex «App.Book»",
    "loan.ex «App.Book»",
  ]),
);

test("a change module has references, and any other module is left to the Elixir server", async () => {
  expect(await referencesAt("lib/notify.ex", "App.Not‸ify")).toEqual([
    "book.ex «App.Notify»",
    "book_test.exs «Notify»",
    "book_test.exs «Notify»",
  ]);
  expect(await referencesAt("test/book_test.exs", "En‸um")).toBeUndefined();
  expect(await referencesAt("test/book_test.exs", "App.Book‸Test")).toBeUndefined();
});

test("a primary action's references hold the calls that do not name it", async () => {
  const script = `App.Loan |> Ash.Query.limit(1) |> Ash.read!(actor: nil)
Ash.get(App.Loan, id)
Ash.read_one(App.Loan, options)
Ash.count(App.Loan, action: :other)
Ash.first(App.Book, :id)`;
  app.write("priv/seeds.exs", script);
  const places = await referencesAt("lib/loan.ex", "[:re‸ad]");
  app.write("priv/seeds.exs", undefined);
  expect(places).toEqual(["seeds.exs «get»", "seeds.exs «read!»"]);
});

const named = (calls) =>
  calls.map(({ item, places }) => `${item.detail} ${item.name} ×${places.length}`).sort();
const itemAt = (file, marked) => callItemAt(app.codebase, ...app.at(file, marked));

test("an action's callers are actions, functions and tests, and no policy or define", async () => {
  const item = await itemAt("test/book_test.exs", "L.ext‸end_book!");
  expect(item).toMatchObject({ name: "update :renew", detail: "App.Book" });
  expect(named(await incomingCalls(app.codebase, item))).toEqual([
    "App.Book update :reissue ×1",
    "App.BookTest allowed?/1 ×2",
    'App.BookTest test "renews" ×2',
  ]);
});

test("the hierarchy leads through a change module in both directions", async () => {
  const [callee] = await outgoingCalls(app.codebase, await itemAt("lib/book.ex", "update :re‸new"));
  expect(named([callee])).toEqual(["App.Loan update :renew ×1"]);
  const callers = await incomingCalls(app.codebase, callee.item);
  expect(named(callers)).toEqual(["App.Notify change/3 ×1"]);
  expect(named(await incomingCalls(app.codebase, callers[0].item))).toEqual([
    "App.Book update :renew ×1",
  ]);
});

test.each([
  ["App.Loan", "resource App.Loan App.Library"],
  ["due_on", "field due_on App.Loan"],
  ["reiss", "action reissue App.Book"],
  ["extbook", "define extend_book App.Library"],
])("the workspace symbol %s is found by its Elixir name", (query, expected) => {
  const [{ kind, name, container }] = findWorkspaceSymbols(app.workspace, query);
  expect(`${kind} ${name} ${container}`).toBe(expected);
});
