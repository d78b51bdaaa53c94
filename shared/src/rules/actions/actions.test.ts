import { actions, create, ETS, testMistakes } from "../../../../test/support/mistake-table";

const manage = (options) =>
  create(`argument :loans, :map; change manage_relationship(:loans, ${options})`);
const update = (body, more = "") => ETS + actions(`update :edit do; ${body}; end`) + more;
const LACKING = "warning missing-primary-action manage_relationship";
const FROM_LOAN = "warning missing-primary-action book";
const NOT_ATOMIC = "warning non-atomic-action edit";
const embedded = (key) =>
  `; attributes do; attribute :note, App.Note; end---defmodule App.Note do; use Ash.Resource, data_layer: :embedded; attributes do; ${key}; attribute :text, :string; end; validations do; validate present(:text); end; end`;

testMistakes([
  ["actions do; end", FROM_LOAN, "read :read do primary? true end"],
  [
    "relationships do; belongs_to :sequel, App.Book, read_action: :list; end; actions do; read :list; end",
    FROM_LOAN,
  ],
  [manage("type: :append"), LACKING, "update :renew, primary?: true"],
  [manage("type: :create"), LACKING, "create :create do"],
  [manage("type: :append, on_lookup: {:relate, :renew}"), []],
  [manage("on_match: {:update, :renew}, on_missing: :ignore"), []],
  [
    actions("destroy :drop do; change cascade_destroy(:loans); end"),
    "warning missing-primary-action cascade_destroy",
  ],

  [
    update("argument :loans, :map; change manage_relationship(:loans, on_match: :error)"),
    NOT_ATOMIC,
    "require_atomic? false",
  ],
  [update("argument :loans, :map; change manage_relationship(:loans, ignore?: true)"), []],
  [update("change relate_actor(:loans)"), NOT_ATOMIC],
  [update("validate present(:title), before_action?: true"), NOT_ATOMIC],
  [update("validate present(:title), where: fn _, _ -> :ok end"), NOT_ATOMIC],
  [
    update("accept [:title]", "; identities do; identity :i, [:title], pre_check?: true; end"),
    NOT_ATOMIC,
  ],
  [update("accept [:note]", embedded("uuid_primary_key :id")), NOT_ATOMIC],
  [update("accept [:note]", embedded("")), []],
  [`${ETS}actions do; read :list; update :edit, atomic_upgrade_with: :list; end`, FROM_LOAN],
  [
    `${ETS}actions do; read :list; update :edit; end`,
    [NOT_ATOMIC, FROM_LOAN],
    "read :list, primary?: true",
  ],

  [manage("on_no_match: {:create, :renew}"), "warning invalid-relationship renew"],
]);
