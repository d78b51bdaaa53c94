import { expect, test } from "vitest";
import { mixFile } from "../support/workspace";
import { renameMarked } from "./marked";

function app(use, body, attribute = "attribute :title, :string, public?: true") {
  return {
    "lib/show.ex": `defmodule App.Show do
  use Ash.Resource, domain: nil, ${use}

  attributes do
    uuid_primary_key :id
    ${attribute}
  end

${body}
end
`,
    "mix.exs": mixFile("app", ""),
  };
}

const TITLE = "attribute :[[+title]], :string, public?: true";
const POSTGRES = "data_layer: AshPostgres.DataLayer";
const postgres = (more = "") => `postgres do\n  table "shows"\n  repo Other.Repo\n${more}end\n`;
const AUTH = "extensions: [AshAuthentication]";
const strategy = (more = "") =>
  `authentication do\n  strategies do\n    password do\n      identity_field :title\n${more}    end\n  end\nend\n`;

test.each([
  [
    "a column, and an index on it",
    app(POSTGRES, postgres("  custom_indexes do\n    index [:[[-title]]]\n  end\n"), TITLE),
    /:other, :string, public\?: true, source: :title/,
  ],
  [
    "an identity's index",
    app(POSTGRES, `${postgres()}identities do\n  identity :[[+unique_title]], [:title]\nend`),
    /identity_index_names other: "shows_unique_title_index"/,
  ],
  [
    "a GraphQL field",
    app(
      "extensions: [AshGraphql.Resource]",
      "graphql do\n  type :show\n  sortable_fields [:[[+title]]]\nend",
      TITLE,
    ),
    /field_names other: :title/,
  ],
  [
    "a JSON:API field",
    app(
      "extensions: [AshJsonApi.Resource]",
      'json_api do\n  type "show"\n  routes do\n    get :read, route: "/by/:[[+title]]"\n  end\nend\nactions do: defaults([:read])',
      TITLE,
    ),
    /field_names other: :title/,
  ],
  [
    "a field that a strategy finds by default",
    app(
      AUTH,
      strategy(),
      "attribute :title, :string\n    attribute :[[+hashed_password]], :string",
    ),
    /hashed_password_field :other/,
  ],
  [
    "an action that a strategy finds by default",
    app(AUTH, `actions do\n  create :[[+register_with_password]]\nend\n${strategy()}`),
    /register_action_name :other/,
  ],
  [
    "the attribute of a state machine",
    app(
      "extensions: [AshStateMachine]",
      "state_machine do\n  initial_states [:new]\nend",
      "attribute :[[+state]], :atom",
    ),
    /state_attribute :other/,
  ],
  [
    "events",
    app(
      "notifiers: [Ash.Notifier.PubSub]",
      'actions do\n  update :[[+edit]]\nend\n\npub_sub do\n  module Other.Bus\n  publish "named", :[[+edit]], "a"\n  publish_all :update, ["b", :id], previous_values?: true\nend',
    ),
    /publish "named", :other, "a"\n.*previous_values\?: true, except: \[:other\]\n *publish :other, \["b", :id\], previous_values\?: true, event: "edit"/,
  ],
  [
    "what manage_relationship runs",
    app(
      "data_layer: Ash.DataLayer.Ets",
      "relationships do: belongs_to(:next, App.Show)\nactions do\n  create :[[+add]]\n  create :both do\n    argument :next, :map\n    change manage_relationship(:next, on_no_match: {:create, :[[+add]]})\n  end\nend",
    ),
    /\{:create, :other\}/,
  ],
  [
    "the argument of a get_by",
    app(
      "data_layer: Ash.DataLayer.Ets",
      "actions do\n  read :find do\n    argument :[[+title]], :string\n    get_by :[[+title]]\n  end\nend",
      TITLE,
    ),
    /argument :other, :string\n *get_by :other/,
  ],
])("a rename keeps %s", async (_, files, result) => {
  const { marked, warnings, app: renamed } = await renameMarked(files);
  expect([marked, warnings]).toEqual([files, []]);
  expect(renamed.text("lib/show.ex")).toMatch(result);
});

test.each([
  [
    app(
      POSTGRES,
      postgres(),
      "attribute :meta, :map, constraints: [fields: [[[+size]]: [type: :integer]]]",
    ),
    /stored key `size`/,
  ],
  [app("data_layer: Ash.DataLayer.Mnesia", "", TITLE), /stored key `title`/],
  [
    app(
      "extensions: [AshKotlinMultiplatform.Resource]",
      "kotlin_multiplatform do\n  field_names [[+title]]: :heading\nend",
      TITLE,
    ),
    /key of `title` in ash_kotlin_multiplatform 0.1.3, which ignores its mapping/,
  ],
  [
    app(
      "data_layer: Ash.DataLayer.Ets",
      "actions do\n  create :a, do: argument(:[[+note]], :string)\n  create :b, do: argument(:note, :string)\nend\nvalidations do: validate(present(:note))",
    ),
    /several actions share names `note`/,
  ],
])("what cannot be kept gets a warning: %#", async (files, warning) => {
  expect((await renameMarked(files)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [app("extensions: [AshCloak]", "cloak do: attributes([:title])", TITLE), /AshCloak/],
  [
    app(
      AUTH,
      `actions do\n  read :sign_in_with_password, do: argument(:title, :string)\nend\n${strategy()}`,
      TITLE,
    ),
    /AshAuthentication runs/,
  ],
])("or is refused: %#", (files, reason) => expect(renameMarked(files)).rejects.toThrow(reason));
