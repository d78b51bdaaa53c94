import { expect, test } from "vitest";
import { mixFile } from "../support/workspace";
import { renameMarked } from "./marked";

/** A word is written `‹title›`. It has to change when `title` is renamed, and to stay otherwise. */
const SOURCE = `defmodule App.Book do
  use Ash.Resource, domain: App.Domain

  attributes do
    uuid_primary_key :id
    attribute :‹title›, :string
    attribute :notes, :map, constraints: [fields: [source: [type: :map, constraints: [fields: [‹page›: [type: :integer]]]]]]
  end

  relationships do
    belongs_to :shelf, App.Shelf
  end

  calculations do
    calculate :label, :string, expr(^arg(:‹prefix›)) do
      argument :‹prefix›, :string
    end

    calculate :cited, :boolean, expr(notes[:source][:‹page›] > get_path(notes, [:source, :‹page›]))
  end

  actions do
    read :read do
      prepare build(filter_input: %{"‹title›" => "a"}, sort_input: "-‹title›")
    end

    create :‹add› do
      argument :‹copy›, :string
      accept [:‹title›]
      upsert_condition expr(‹title› != upsert_conflict(:‹title›))
      change set_attribute(:‹title›, {:_arg, :‹copy›})
      change atomic_update(:notes, expr(error(App.Taken, %{field: :‹title›})))
    end

    update :‹edit›, accept: [:‹title›]
  end
end

defmodule App.Shelf do
  use Ash.Resource, domain: App.Domain

  attributes do
    uuid_primary_key :id
    attribute :title, :string
  end

  relationships do
    has_many :books, App.Book
  end

  actions do
    update :edit
  end
end

defmodule App.Code do
  import Ash.Expr
  alias App.{Book, Shelf}

  def may?(%Book{} = book, %Shelf{} = shelf, who) do
    Ash.can?({book, :‹edit›, %{‹title›: "a"}}, who)
    Ash.can({Book, :‹add›}, who)
    Ash.can?({shelf, :edit}, who)
    Ash.can_do_all?([first: {book, :‹edit›}, second: {shelf, :edit}], who)
    Ash.can_see_fields?(Book, who, [:‹title›])
  end

  def queries(text) do
    Ash.Query.filter_input(Book, %{"or" => [%{"‹title›" => %{"eq" => text}}, %{"shelf" => %{"title" => text}}]})
    Ash.Query.filter_input(Shelf, %{books: %{‹title›: [eq: "title"], is_nil: :‹title›}})
    Ash.Filter.parse_input(Book, %{"not" => %{"‹title›" => text}})
    Ash.Sort.parse_input(Book, "‹title›,-shelf.title")
    Ash.Query.aggregate(Shelf, :title, :first, :books, field: :‹title›, query: [sort: :‹title›])
    Ash.Query.calculate(Book, :loud, :string, expr(‹title› <> "!"))
    Ash.Query.load_calculation_as(Book, :label, :other, %{‹prefix›: text})
    Ash.aggregate!(Book, {:title, :max, field: :‹title›})
    Ash.calculate!(Book, :label, args: %{‹prefix›: text}, refs: %{‹title›: text})
    Ash.Resource.Info.related(Shelf, [:books]) |> Ash.Resource.Info.attribute(:‹title›)
  end

  def writes(%Book{} = book) do
    Ash.bulk_create!([%{‹title›: "a", ‹copy›: "b"}], Book, :‹add›,
      upsert_fields: {:replace_all_except, [:‹title›]},
      upsert_condition: expr(‹title› != upsert_conflict(:‹title›))
    )

    Ash.update_many!([{book, %{‹title›: "a"}}], Book, :‹edit›)
    Ash.bulk_update!(Book, :‹edit›, %{}, atomic_update: %{‹title›: expr(‹title› <> "!")})
    book |> Ash.Changeset.new() |> Ash.Changeset.atomic_update(:‹title›, expr(‹title› <> "!"))
    Ash.Resource.loaded?(book, [:shelf, :books, :‹title›])
    Ash.Generator.many_changesets(Book, :‹add›, 3, %{‹copy›: "b"})
  end
end
`;

test.each(["title", "page", "prefix", "copy", "add", "edit"])(
  "%s changes in Ash's templates and functions, and nothing else does",
  async (name) => {
    const text = SOURCE.replace(/‹(\w+)›/g, (_, word) =>
      word === name ? `[[+${word}]]` : word,
    ).replace(new RegExp(`(?<!\\+)\\b${name}\\b`, "g"), "[[-$&]]");
    const files = { "lib/app.ex": text, "mix.exs": mixFile("app", "") };
    expect((await renameMarked(files)).marked).toEqual(files);
  },
);
