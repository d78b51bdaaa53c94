import { expect, test } from "vitest";
import { mixFile } from "../support/workspace";
import { renameMarked } from "./marked";

const resource = (name, sign, more = "", extensions = "") => `defmodule App.${name} do
  use Ash.Resource, domain: App.Domain, authorizers: [Ash.Policy.Authorizer], extensions: [${extensions}]

  attributes do
    uuid_primary_key :id
    attribute :[[${sign}role]], :atom
  end
${more}
end
`;

/** Every way to read `role` from the actor, each marked with the same sign. */
const readers = (sign, change = "") => ({
  "lib/visit.ex": `defmodule App.Visit do
  use Ash.Resource, domain: App.Domain, authorizers: [Ash.Policy.Authorizer]

  attributes do
    uuid_primary_key :id
    attribute :seen_by, :atom
  end

  relationships do
    belongs_to :vet, App.Vet
    belongs_to :owner, App.Owner
  end

  changes do
    change set_attribute(:seen_by, actor(:[[${sign}role]]))
    change set_attribute(:seen_by, {:_actor, :[[${sign}role]]})
    ${change}
  end

  policies do
    bypass [actor_present(), expr(^actor([:[[${sign}role]]]) == :partner)] do
      authorize_if App.Senior
    end

    policy always() do
      forbid_if actor_attribute_equals(:[[${sign}role]], :junior)
      forbid_if {Ash.Policy.Check.ActorAttributeEquals, attribute: :[[${sign}role]], value: :temp}
      forbid_if matches("a student", fn actor, _ -> actor.[[${sign}role]] == :student end)
      forbid_if context_equals(:[[-role]], :guest)
    end
  end
end`,
  "lib/domain.ex": `defmodule App.Domain do
  use Ash.Domain, extensions: [Ash.Policy.Authorizer]

  policies do
    policy always() do
      forbid_if actor_attribute_equals(:[[${sign}role]], :banned)
    end
  end
end`,
  "lib/checks.ex": `defmodule App.Senior do
  use Ash.Policy.SimpleCheck
  def match?(%{[[${sign}role]]: :junior}, _context, _options), do: false
  def match?(who, _context, _options), do: Map.get(who, :[[${sign}role]]) != :temp
end

defmodule App.Own do
  use Ash.Policy.FilterCheck
  def filter(_who, _context, _options), do: expr(seen_by == ^actor(:[[${sign}role]]))
end`,
  "mix.exs": mixFile("app", ""),
});

async function expectMarks(files, newName) {
  const result = await renameMarked(files, newName);
  expect(result.marked).toEqual(files);
  return result;
}

test.each([
  ["a relationship to the actor", "change relate_actor(:vet)", ""],
  ["AshAuthentication", "", "AshAuthentication"],
])(
  "a field of the one actor that %s shows is changed in every policy",
  async (_, change, extension) => {
    const { bare, app } = await expectMarks({
      "lib/vet.ex": resource("Vet", "+", "", extension),
      "lib/owner.ex": resource("Owner", "-"),
      ...readers("+", change),
    });
    expect(bare.map(app.show)).toEqual(["visit.ex: forbid_if context_equals(:«role», :guest)"]);
  },
);

test("the same name on a resource that is not the actor leaves the policies", () =>
  expectMarks({
    "lib/owner.ex": resource("Owner", "+"),
    "lib/vet.ex": resource("Vet", "-"),
    ...readers("-", "change relate_actor(:vet)"),
  }));

test.each([
  ["no resource", ""],
  ["two resources", "change relate_actor(:vet)\n    change relate_actor(:owner)"],
])("where %s can be shown to be the actor, its reads are offered first", async (_, change) => {
  const { probable } = await expectMarks({
    "lib/vet.ex": resource("Vet", "+"),
    "lib/owner.ex": resource("Owner", "-"),
    "lib/a.html.heex": "<%= @vet.[[?role]] %>",
    ...readers("?", change),
  });
  expect(probable.map(({ readsActor }) => readsActor)).toEqual([...Array(10).fill(true), false]);
});

test("a path from the actor is followed, and a map that stands in for the actor is offered", () =>
  expectMarks({
    "lib/vet.ex": resource(
      "Vet",
      "+",
      `  relationships do
    belongs_to :mentor, App.Vet
    belongs_to :owner, App.Owner
  end

  policies do
    policy expr(^actor([:mentor, :[[+role]]]) == ^actor([:owner, :[[-role]]])) do
      authorize_if relates_to_actor_via(:mentor)
    end
  end

  def all, do: Ash.read!(App.Owner, actor: %{[[?role]]: :system})`,
    ),
    "lib/owner.ex": resource("Owner", "-"),
    "mix.exs": mixFile("app", ""),
  }));

test("a new name that another actor already has is refused", async () => {
  const files = {
    "lib/vet.ex": resource("Vet", "+"),
    "lib/owner.ex": resource("Owner", "-").replace("[[-role]]", "rank"),
    ...readers("+", "change relate_actor(:vet)\n    change relate_actor(:owner)"),
  };
  await expect(renameMarked(files, "rank")).rejects.toThrow(/already a field of App.Owner, which/);
});
