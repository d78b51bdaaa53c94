import { expect, test } from "vitest";
import { mixFile } from "../support/workspace";
import { renameMarked } from "./marked";

const resource = (name, sign, more = "") => `defmodule App.${name} do
  use Ash.Resource, domain: App.Domain, extensions: [AshTypescript.Resource]
  typescript do: type_name("${name}")

  attributes do
    uuid_primary_key :id
    attribute :[[${sign}title]], :string, public?: true
    attribute :${name === "Show" ? "venue" : "studio"}, :string, public?: true
  end

  actions do
    defaults [:read, create: :*, update: :*]
  end
${more}
end
`;

const SHOW = `
  relationships do
    belongs_to :film, App.Film
  end

  changes do
    change App.Tidy
    change App.Shared
    change {App.Other, attribute: :[[?title]], role: :[[-title]]}
    change after_action(fn _changeset, record, _context -> {:ok, record.[[+title]]} end)
  end`;

const APP = {
  "lib/show.ex": resource("Show", "+", SHOW),
  "lib/film.ex": resource("Film", "-", "  changes do: change(App.Shared)"),
  "mix.exs": mixFile(),
  "lib/domain.ex": `defmodule App.Domain do
  use Ash.Domain, extensions: [AshTypescript.Rpc]

  typescript_rpc do
    resource App.Show do
      rpc_action :list_shows, :read
      rpc_action :add_show, :create
    end

    resource App.Film do
      rpc_action :list_films, :read
    end
  end

  resources do
    resource App.Show do
      define :shows, action: :read
      define :show_by_id, action: :read, get_by: :id
      define :add, action: :create, args: [:venue]
    end

    resource App.Film
  end
end`,
};

async function expectMarks(more) {
  const files = { ...APP, ...more };
  const result = await renameMarked(files);
  expect(result.marked).toEqual(files);
  return result;
}

test("in Elixir, a name belongs to the resource that its value comes from", async () => {
  const { bare } = await expectMarks({
    "lib/code.ex": `defmodule App.Code do
  require Ash.Query
  alias App.{Domain, Film, Show}
  @columns [:[[+title]]]

  def struct(%Show{[[+title]]: text} = it), do: {%{it | [[+title]]: text}, it.film.[[-title]], %Film{[[-title]]: text}}
  def query(text), do: Show |> Ash.Query.filter([[+title]] == ^text and film.[[-title]] != "") |> Ash.Query.sort("-[[+title]]")
  def loads, do: Ash.read!(Show, load: [film: :[[-title]]]) |> Enum.map(& &1.[[+title]])
  def columns, do: Ash.Query.select(Show, @columns)
  def create, do: Ash.Changeset.for_create(Show, :create, %{"[[+title]]" => ""}) |> Ash.Changeset.get_attribute(:[[+title]])
  def interface, do: Domain.add!("Hall", %{[[+title]]: ""}) |> Map.get(:[[+title]])
  def all, do: for(one <- Domain.shows!(query: [sort: :[[+title]]]), do: label(one))

  def one(id) do
    with {:ok, found} <- Domain.show_by_id(id), do: %{[[-title]]: found.[[+title]]}
  end

  defp label(%{[[+title]]: text}), do: text

  def by_name(show, film, thing), do: {show.[[?title]], film.[[-title]], %URI{}.[[-title]]}
  def unknown(thing), do: {thing.[[-title]], %{[[-title]]: "Help"}}
  def fixture, do: %{[[?title]]: "", venue: ""}
  def request, do: %{"action" => "list_shows", "fields" => ["[[?title]]"]}

  def later do
    params = %{[[?title]]: ""}
    Ash.create!(Show, params)
    params.[[?title]]
  end
end

defmodule App.Tidy do
  use Ash.Resource.Change
  def change(changeset, _, _), do: Ash.Changeset.change_attribute(changeset, :[[+title]], changeset.data.[[+title]])
end

defmodule App.Shared do
  use Ash.Resource.Change
  def change(changeset, _, _), do: Ash.Changeset.clear_change(changeset, :[[?title]])
end`,
    "lib/page.html.heex": "<h1><%= @show.[[?title]] %> {@film.[[-title]]} {@page.[[-title]]}</h1>",
  });
  expect(bare).toHaveLength(5);
});

test("in TypeScript, it goes through wrappers and hooks, and into the types that they are said to return", () =>
  expectMarks({
    "assets/js/page.ts": `import { addShow, listFilms, listShows } from "./ash_rpc";
declare function call<T>(action: unknown, config?: unknown): Promise<T>;
declare function useAction(options: { action: unknown; fields?: string[] }): { run(input: object): void };
type Row = { id: string; [[?title]]: string };
type Card = { [[-title]]: string };

export async function page() {
  const rows = await call<Row[]>(listShows, { fields: ["[[+title]]"], sort: "-[[+title]]" });
  const cards = await call<Card[]>(listFilms, { fields: ["[[-title]]"] });
  const add = useAction({ action: addShow, fields: ["[[+title]]"] });
  add.run({ [[+title]]: "", venue: "" });
  return [rows[0].[[?title]], cards[0].[[-title]], document.[[-title]]];
}`,
  }));

test("the scripts and expressions of Svelte and Vue files are read by the same checker", () =>
  expectMarks({
    "assets/js/load.ts": `import { listFilms, listShows } from "./ash_rpc";
export async function load() {
  const [a, b] = [await listShows({ fields: ["[[+title]]"] }), await listFilms({ fields: ["[[-title]]"] })];
  if (!a.success || !b.success) throw new Error();
  return { left: a.data, right: b.data };
}`,
    "assets/js/List.svelte": `<script lang="ts">
  import { load } from "./load";
  const all = $state(load());
</script>

<!-- {all.[[-title]]} -->
{#await all}
  <p [[-title]]="{"}"}">…</p>
{:then { left, right }}
  {#each left as row, index (row.[[+title]])}
    {#if row.[[+title]]}<a [[-title]]={row.[[+title]]}>{index}</a>{:else}none{/if}
  {/each}
  {#each right as row}{row.[[-title]]}{/each}
{/await}

<style>p { color: red }</style>`,
    "assets/js/List.vue": `<template>
  <a v-for="(row, index) in left" :[[-title]]="row.[[+title]]">{{ row.[[+title]] }} {{ held.[[+title]] }}</a>
  <b v-for="row in right" v-if="row.[[-title]]" @click="say(row.[[-title]])">[[-title]]</b>
</template>

<script setup lang="ts">
import { load } from "./load";
const all = await load();
const left = all.left;
const right = all.right;
const held = { value: left[0] };
</script>`,
  }));

test("lines are counted as the editor counts them", () =>
  expectMarks({
    "assets/js/odd.ts": `import { listShows } from "./ash_rpc";\nexport const text = "\u2028";\nlistShows({ fields: ["[[+title]]"] });`,
  }));
