import { describe, expect, test } from "vitest";
import { caller, LEND, openLend } from "./app";

const CARD = `defmodule Lend.Card do
  use Ash.Resource, domain: Lend.Catalog, data_layer: Ash.DataLayer.Ets

  attributes do
    uuid_primary_key :id
    attribute :code, :string, allow_nil?: false, public?: true
    attribute :limit, :integer, public?: true
    attribute :action, :atom, public?: true
  end

  actions do
    defaults [:read, create: [:code, :limit]]

    create :generate do
      accept [:code]
      change Lend.Stamp
      change after_action(fn _changeset, card, _context -> {:ok, Map.put(card, :secret, 1)} end)
    end

    create :import do
      accept [:code]
      skip_unknown_inputs [:legacy]
    end

    update :raise do
      argument :by, :integer, allow_nil?: false
    end

    action :total, :integer do
      argument :since, :date
      run fn _input, _context -> {:ok, 0} end
    end
  end

  calculations do
    calculate :label, :string, Lend.Label
  end

  code_interface do
    define :read
    define :create
    define :issue, action: :create, args: [:code, {:optional, :limit}]
    define :issue_plain, action: :create, exclude_inputs: [:limit]
    define :raise, args: [:by]
    define :raise_by_code, action: :raise, get_by: [:code]

    define :issue_for, action: :create do
      custom_input :member, :struct
    end
  end

  def by_hand(one), do: one
end
`;

const PARTIAL = `defmodule Lend.Partial do
  use Ash.Resource, domain: Lend.Catalog, extensions: [Unknown.Extension]

  attributes do
    uuid_primary_key :id
  end
end
`;

const MORE = { "lib/card.ex": CARD, "lib/partial.ex": PARTIAL };
const app = openLend(MORE);

/** Checks that the findings are exactly on the tokens between « and ». */
function expectMarks(marked, file = "lib/caller.ex", within = app) {
  const text = marked.replace(/[«»]/g, "");
  const found = within.check(text, file);
  const remarked = found.reduceRight(
    (now, { at }) =>
      `${now.slice(0, at.start)}«${now.slice(at.start, at.end)}»${now.slice(at.end)}`,
    text,
  );
  expect(remarked).toBe(marked);
  return found;
}

const inBody = (code) => void expectMarks(caller(code));

describe("a mistake is reported", () => {
  test.each([
    "Ash.Query.distinct(Book, [:«titel»])",
    "Ash.Query.build(Book, filter: [«titel»: 1], sort: [:«cost»])",
    'Ash.Query.sort(Book, "-«titel»")',
    "Ash.Query.aggregate(Book, :n, :count, :«laons»)",
    "Ash.Query.page(Book, «limti»: 1)",
    "Ash.calculate!(book, :price_with_tax, args: %{«rat»: 1})",
    "Ash.destroy!(book, action: :«update»)",
    "Ash.ActionInput.for_action(Lend.Card, :«create», %{})",
    'Ash.ActionInput.for_action(Lend.Card, :total, %{since: «"soon"»})',
    "AshPhoenix.Form.for_update(book, :«edit»)",
    "AshPhoenix.Form.for_create(Book, :«update»)",
    "Ash.Changeset.for_create(Book, other, %{«colour»: 1})",
    "Ash.Changeset.manage_relationship(Ash.Changeset.new(book), :«shelfs», [])",
    "Ash.Changeset.change_attribute(Ash.Changeset.new(book), :«loans», [])",
    "Ash.bulk_create([%{«titel»: 1}], Book, :acquire)",
    'Lend.Card.create(%{code: "a", limit: «"many"»})',
    'Lend.Card.create(%{code: "a", «lmit»: 1}, other)',
    'Lend.Card.issue("a", :«many»)',
    'Lend.Card.issue_plain(%{code: "a", «limit»: 1})',
    'Lend.Card.create(«code»: "a")',
    "Lend.Card.«create»(%{limit: 1})",
    "Ash.«create!»(Lend.Card, %{limit: 1})",
    "Book |> Ash.Query.for_read(:«search») |> Ash.read!()",
    "Lend.Card.«raise»(other)",
    "Catalog.«search_books»(other, %{}, [], 4)",
    "Catalog.«changeset_to_search_books»(other)",
    "Enum.map(other, &Catalog.«serach_books»/1)",
    'attrs = %{code: "a", «colour»: 1}\nLend.Card.create(attrs)',
    'options = [load: [:«availabel»], «acter»: member]\nCatalog.search_books("a", options)',
    "for one <- Ash.read!(Book), do: one.«titel»",
    "%{book | «titel»: 1}",
    "Enum.map(Ash.read!(Book), &Ash.load!(&1, :«availabel»))",
    "Map.put(book, :score, 1).«titel»",
    "Book |> Ash.Query.calculate(:twice, :integer, other) |> Ash.Query.sort([:twice, :«thrice»])",
    "Enum.reduce(other, Book, fn _, query -> Ash.Query.filter(query, «cost» > 1) end)",
    'found = case Ash.get(Book, 1) do\n{:ok, one} -> one\n_ -> raise "gone"\nend\nfound.«titel»',
    "case Ash.create(Book, %{«titel»: 1}) do\n{:ok, _} -> 1\n{:error, _} -> 2\nend",
  ])("in %s", inBody);

  test("through imports, helpers and module attributes", () => {
    const functions = `import Ash.Query
  @loads [:«availabel»]
  @attrs %{code: "a", «colour»: 1}
  def more, do: {base() |> sort(:«cost») |> load(@loads) |> cheap(), Lend.Card.create(@attrs)}
  defp base, do: for_read(Book, :read)
  defp cheap(query), do: filter(query, «prize» < 5)`;
    expectMarks(caller("1", functions));
  });

  test("in a file that names only the namespace of a code interface", () => {
    const within = openLend({
      "lib/card.ex": CARD.replace("define :read", "define :read, namespace: Desk"),
    });
    expectMarks("Lend.Card.Desk.read!(«acter»: 1)\n", "priv/seeds.exs", within);
  });

  test("in the implementation of a protocol", () => {
    const functions = `defimpl String.Chars do
    def to_string(_), do: Ash.Query.sort(books(), :«titel»)
    defp books, do: Book
  end`;
    expectMarks(caller("1", functions));
  });

  test("in a function of the resource's own DSL", () => {
    const run = "fn input, _context -> {:ok, {input.arguments.since, input.arguments.«sinse»}} end";
    const marked = CARD.replace("fn _input, _context -> {:ok, 0} end", run);
    expectMarks(marked, "lib/card.ex", openLend(MORE));
  });

  test.each([
    [
      "Ash.Query.sort(Book, :«titel»)",
      "`titel` is not a field of Lend.Book. Did you mean `title`?",
    ],
    [
      "Ash.update(book, %{«isbn»: 1})",
      "`isbn` is an attribute of Lend.Book that `update` does not accept.",
    ],
    [
      "Ash.Query.for_read(Book, :«acquire»)",
      "`acquire` is a create action, and not a read action of Lend.Book.",
    ],
    [
      "Catalog.«borrow»(other)",
      "`borrow` takes 2 to 4 arguments, starting with `book_id`, `weeks`, and is given 1.",
    ],
    [
      "Lend.Card.«create»(%{})",
      "`create` is not given `code`, which `create` of Lend.Card requires.",
    ],
  ])("with a message that says why, in %s", (code, message) =>
    expect(expectMarks(caller(code))[0].message).toBe(message),
  );
});

describe("nothing is reported", () => {
  test.each([
    "other.titel",
    "overdue_book = other\noverdue_book.titel",
    "Ash.Query.sort(other, :titel)",
    "Ash.Query.sort(Lend.Partial, :titel)",
    "Lend.Partial.anything()",
    "Ash.Query.filter(Lend.Card, action: :anything)",
    'options = [actor: member]\nCatalog.search_books("a", options)',
    'Catalog.search_books("a", [actor: member] ++ other)',
    'Lend.Card.create([code: "a"], actor: member)',
    'Ash.create(Lend.Card, %{"code" => "a", "_form" => 1})',
    'Ash.create(Lend.Card, %{code: "a", legacy: 1}, action: :import)',
    'Ash.create(Lend.Card, %{code: "a", extra: 1}, Keyword.put(other, :skip_unknown_inputs, :*))',
    "Ash.create(Lend.Card, %{}, action: :generate)",
    "Ash.create(Lend.Card, Map.merge(%{limit: 1}, other))",
    'Lend.Card |> Ash.Changeset.for_create(:create) |> Ash.Changeset.force_change_attribute(:code, "a") |> Ash.create()',
    "Lend.Card |> Ash.Changeset.for_create(:create) |> Ash.can?(member)",
    'Lend.Card.create(Map.update!(%{code: "a", limit: "many"}, :limit, other))',
    'Lend.Card.create(%{code: :a, limit: "3"})',
    "Lend.Card.issue_for(%{member: member})",
    'Lend.Card.raise_by_code("a", %{by: 1})',
    'Lend.Card.issue!("a") |> Ash.Changeset.for_update(other, %{by: 1})',
    "Lend.Card.create!(other).records",
    "Lend.Card.create!(other).secret",
    "{Lend.Card.by_hand(1), Lend.Card.input(%{}), Catalog.read!(Book), Book.__schema__(:fields)}",
    'Ash.create(Lend.Card, %{code: "a"}, private_arguments: other, mine: 1)',
    "Ash.get(Book, %{id: 1, anything: 2})",
    'AshPhoenix.Form.for_create(Book, :acquire, as: "book", params: %{"terms" => true})',
    "Ash.Resource.Info.action(Book, :anything)",
    "if Map.has_key?(book, :score), do: book.score",
    "if is_struct(book, Member), do: book.email",
    "case book do\n%{email: _} = one -> one.email\n_ -> nil\nend",
    "one = if other, do: book, else: %URI{}\none.host",
    "one = with nil <- other, do: book\none.host",
    "assert_receive {:sent, book}\nbook.subject",
    'from(book in "books", select: book.legacy)',
    "quote do: Ash.Query.sort(Book, :titel)",
    "Ash.Query.sort(Book, :title) |> Ash.read!(other)",
    "Ash.Changeset.for_update(book, :update, %{}, mine: 1)",
    "{:error, _} = Ash.create(Book, %{colour: 1})",
    "assert_raise ArgumentError, fn -> Ash.Query.for_read(Book, :nothing) end",
  ])("in %s", inBody);

  test("in a helper that other values reach too, or in a type", () => {
    const functions = `@spec name(Book.t(), atom) :: String.t()
  defp name(one, kind), do: if(kind == :book, do: one.title, else: one.email)
  defp label(%Book{} = one), do: one.title
  defp label(one), do: one.email`;
    expectMarks(caller("{name(book, :book), name(other, :user), label(book)}", functions));
  });

  test("for a function that an unreadable `define` may give", () => {
    const card = CARD.replace("define :read", "for name <- Other.names(), do: define(name)");
    const within = openLend({ "lib/card.ex": card });
    expectMarks(
      caller("{Lend.Card.anything(), Lend.Card.«isue_plain»()}"),
      "lib/caller.ex",
      within,
    );
  });

  test("for an option that a newer Ash may have, unless it is a near miss", () => {
    const newer = openLend({ "mix.exs": LEND["mix.exs"].replace("~> 3.32", "~> 3.40") });
    expectMarks(caller("Ash.read!(Book, brand_new: 1, «acter»: member)"), "lib/caller.ex", newer);
    inBody("Ash.read!(Book, «brand_new»: 1)");
  });
});

test.each([
  [
    "Stamp",
    `use Ash.Resource.Change
  def change(changeset, _opts, _context) do
    Ash.Changeset.get_argument(changeset, :«sinse»)
    changeset |> stamp() |> Ash.Changeset.after_action(fn _, card -> {:ok, card.«cod»} end)
  end
  defp stamp(changeset), do: Ash.Changeset.force_change_attribute(changeset, :«limt», changeset.data.limit)
  def update(anything), do: anything.data.whatever`,
  ],
  [
    "Label",
    `use Ash.Resource.Calculation
  def load(_query, _opts, _context), do: [:code, :«limt»]
  def calculate(records, _opts, _context), do: Enum.map(records, & &1.«cod»)`,
  ],
  [
    "Label",
    `use Ash.Resource.Calculation
  def expression(_opts, _context), do: expr(«cod» <> code)
  def load(_records, _opts, _context), do: {:ok, %{}}`,
  ],
  ["Unused", "use Ash.Resource.Change\ndef change(set, _, _), do: set.data.anything"],
])("the module %s is checked against the resources that use it", (name, body) => {
  expectMarks(`defmodule Lend.${name} do\n  ${body}\nend\n`, `lib/${name}.ex`);
});

test.each([
  "result = Ash.create(Book, %{colour: 1})\nassert {:error, _} = result",
  "changeset = Ash.Changeset.for_update(book(), :update, %{colour: 1})\nrefute changeset.valid?",
  "attrs = %{colour: 1}\nassert {:error, _} = Ash.create(Book, attrs)",
  "assert match?({:error, _}, Ash.create(Book, %{colour: 1}))",
  "Book |> Ash.create(%{colour: 1}) |> assert_has_error(Ash.Error.Invalid, & &1)",
  "assert {:error, %Ash.Error.Forbidden{}} = Ash.create(Book, %{«colour»: 1})",
  "assert {:error, _} = Lend.Catalog.«serach_books»(1)",
  "refute Book |> Ash.Query.filter(«titel» == 1) |> Ash.exists?()",
  "assert {:ok, _} = Ash.create(Book, %{«colour»: 1})",
  "one = Ash.create!(Book, %{«colour»: 1})\nassert {:error, _} = Ash.update(one, %{colour: 1})",
])("a test is left alone only where it expects the error: %s", (code) => {
  const text = `defmodule Lend.BookTest do
  use ExUnit.Case
  alias Lend.Book

  describe "books" do
    defp book, do: Ash.get!(Book, 1)

    test "one" do
      ${code}
    end
  end
end
`;
  expectMarks(text, "test/book_test.exs");
});
