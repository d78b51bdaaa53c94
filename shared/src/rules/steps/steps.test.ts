import {
  actions,
  attribute,
  create,
  read,
  testMistakes,
} from "../../../../test/support/mistake-table";

const step = (kind, body) => `---defmodule App.S do; use Ash.${kind}; ${body}; end`;
const CHANGE = step("Resource.Change", "def change(c, _, _), do: c");
const VALIDATION = step("Resource.Validation", "def validate(_, _, _), do: :ok");
const policy = (body) => `authorizers: [Ash.Policy.Authorizer] | policies do; ${body}; end`;

testMistakes([
  [create("change fn c -> c end"), "invalid-function fn c -> c end"],
  [create("change fn c, _ when is_map(c) -> c end"), []],
  [create("validate present(:title), where: [&Checks.on?/1]"), "invalid-function &Checks.on?/1"],
  [create("change after_action(fn _, r -> r end)"), "warning invalid-function fn _, r -> r end"],
  [create("change set_attribute(:title, fn -> 1 end)"), "invalid-function fn -> 1 end"],
  [create("change set_attribute(:title, &Titles.next/0)"), []],
  [
    create("change set_attribute(:title, &Titles.next/1)"),
    "warning invalid-function &Titles.next/1",
  ],
  [create("change {App.S, by: fn -> 1 end}") + CHANGE, "invalid-function fn -> 1 end"],
  [attribute(":string, default: fn _ -> 1 end"), "warning invalid-function fn _ -> 1 end"],

  [create("change present(:title)"), "warning wrong-kind present", "validate present(:title)"],
  [read("validate set_context(%{})"), "warning wrong-kind set_context"],
  [create("change build(limit: 1)"), "wrong-kind build"],
  [create("validate present(:title), where: action(:add)"), "wrong-kind action"],
  [create("validate App.S") + CHANGE, "warning wrong-kind App.S", "change App.S"],
  [create("change App.Loan"), "warning wrong-kind App.Loan"],
  [
    create("change App.S") + "---defmodule App.S do; def change(c, _, _), do: c; end",
    "warning wrong-kind App.S",
  ],
  [read("validate changing(:title)"), "warning wrong-kind changing"],
  [read("validate App.S") + VALIDATION, "warning wrong-kind App.S"],
  [read("manual App.S") + CHANGE, "warning wrong-kind App.S"],
  [policy("policy always() do; authorize_if present(:title); end"), "wrong-kind present"],
  [
    policy(
      "bypass always() do; forbid_if always(); end; policy always() do; authorize_if always(); end",
    ),
    "malformed-statement bypass",
  ],

  [step("Resource.Change", "def change(c, _), do: c"), "missing-callback App.S"],
  [step("Resource.Change", "def change(c, _, _ \\\\ nil), do: c"), []],
  [step("Resource.Calculation", "def load(_, _, _), do: []"), "warning missing-callback App.S"],
  [step("Policy.SimpleCheck", "defdelegate match?(a, b, c), to: Other"), []],

  [actions("action :go, :string"), "warning invalid-generic-action go"],
  [
    actions("action :go do; run fn _, _ -> if true, do: {:ok, 1} end; end"),
    "warning invalid-generic-action go",
  ],
  [
    actions("action :go, :string do; run fn _, _ -> :ok end; end"),
    "warning invalid-generic-action go",
  ],
  [actions("action :go do; run fn _, _ -> with {:ok, _} <- go(), do: :ok end; end"), []],
  [
    actions("action :go do; run App.R; end") + "---defmodule App.R do; use Reactor; input :a; end",
    "warning invalid-generic-action go",
  ],

  [create("change :slugify"), "warning wrong-kind slugify"],
  [policy("policy always() do; authorize_if :admin; end"), "wrong-kind admin"],
  ["relationships do; belongs_to :shelf, :shelf; end", "warning wrong-kind shelf"],
  [
    "notifiers: [Ash.Notifier.PubSub] | pub_sub do; module App.Loan; end",
    "warning wrong-kind App.Loan",
  ],
  [
    step("Resource.Calculation", "def calculate(_, _, _), do: []; def load(_, _), do: []"),
    "warning missing-callback App.S",
  ],
  [step("Resource.Calculation", "def calculate(r, _, _), do: load(r); defp load(r), do: r"), []],
]);
