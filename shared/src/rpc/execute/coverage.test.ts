import { describe, expect, test } from "vitest";
import { serveItems } from "../../../../test/support/backend";
import ash from "../../dsl/known/ash.json";
import { COVERAGE, wordsOf } from "./coverage";

const blocks = ash.extensions["Ash.Resource"];

test("every word of a resource is run, noted as skipped, or changes no reply", () => {
  const unsettled = Object.entries(blocks).flatMap(([path, block]) => {
    const [section, ...entities] = path.split(".");
    // Code interfaces are for Elixir callers only.
    if (section === "code_interface") return [];
    const listed = Object.values(COVERAGE[section] ?? {}).flatMap(wordsOf);
    const words = [...entities, ...Object.keys((blocks[block.like] ?? block).options ?? {})];
    return words
      .filter((word) => listed.filter((one) => one === word).length !== 1)
      .map((word) => `${path}: ${word}`);
  });
  expect(unsettled).toEqual([]);
});

describe("each skipped word is in the note of a reply that it could change", () => {
  const validation = (word) => `validate present(:id), ${word}: true`;
  const inSection = (section, line) => ({ more: `${section} do\n${line}\nend` });
  const related = "has_many :kin, App.Item, destination_attribute: :id, public?: true";
  const uses = {
    attributes: (word) => [{ attributes: [`:name, :string, ${word}: true`] }, "add"],
    relationships: (word) => [
      inSection("relationships", `${related}, ${word}: %{a: 1}`),
      "list",
      [{ kin: ["id"] }],
    ],
    actions: (word) =>
      /^(stable_sort|paginate_by)/.test(word)
        ? [{ read: `pagination offset?: true, required?: false, ${word}: true` }, "list"]
        : word === "modify_query"
          ? [{ read: `${word} {App.Hook, :run, []}` }, "list"]
          : [{ create: word === "before_action?" ? validation(word) : `${word} true` }, "add"],
    aggregates: (word) => {
      const line = word === "join_filter" ? "join_filter :kin, expr(id > 1)" : `${word} :read`;
      const kind = word === "implementation" ? "custom :it, :kin, :integer" : "count :it, :kin";
      return [
        {
          more: `relationships do\n${related}\nend\naggregates do\n${kind} do\npublic? true\n${line}\nend\nend`,
        },
        "list",
        ["it"],
      ];
    },
    calculations: (word) => [
      inSection(
        "calculations",
        `calculate :it, :integer, expr(1), public?: true, ${word}: :bypass`,
      ),
      "list",
      ["it"],
    ],
    resource: (word) => [inSection("resource", `${word} %{a: 1}`), "list"],
    multitenancy: (word) => [
      inSection("multitenancy", `global? true\n${word} {App.Hook, :run, []}`),
      "list",
    ],
    validations: (word) => [inSection("validations", validation(word)), "add"],
    pipelines: (word) => [
      inSection("pipelines", `pipeline :it do\n${validation(word)}\nend`),
      "add",
    ],
  };
  const cases = Object.keys(uses).flatMap((section) =>
    wordsOf(COVERAGE[section].skipped).map((word) => [section, word]),
  );

  test.each(cases)("%s: %s", async (section, word) => {
    const [parts, action, fields = ["id"]] = uses[section](word);
    const { send, plant } = serveItems(parts);
    await plant({ Item: [{ id: 1 }] });
    expect((await send(action, { fields })).skipped.join()).toContain(
      word.replace("manual?", "manual"),
    );
  });
});

test.each([
  ["read", "list", {}],
  ["create", "add", {}],
  ["update", "edit", { identity: 1 }],
])("a manual %s says so", async (type, action, request) => {
  const { send, plant } = serveItems({ [type]: "manual fn _subject, _context -> {:ok, nil} end" });
  await plant({ Item: [{ id: 1 }] });
  expect((await send(action, { fields: ["id"], ...request })).skipped.join()).toContain(
    "manual implementation",
  );
});

test("an enum's own match/1 is noted", async () => {
  const { send } = serveItems({
    attributes: [":size, App.Size"],
    files: {
      "lib/size.ex":
        'defmodule App.Size do\n  use Ash.Type.Enum, values: [:big]\n  def match("XL"), do: {:ok, :big}\n  def match(value), do: super(value)\nend',
    },
  });
  expect((await send("add", { input: { size: "XL" } })).skipped).toEqual([
    "Skipped the `match` of App.Size; only what it declares is checked.",
  ]);
});

test("a pipeline runs in its place, and only where its `where` holds", async () => {
  const { data } = serveItems({
    attributes: [":low, :integer", ":high, :integer"],
    create: "change set_attribute(:high, 1)\npipe_through [:raise], where: [present(:low)]",
    more: "pipelines do\npipeline :raise do\nchange set_attribute(:high, 2)\nend\nend",
  });
  expect(await data("add", { fields: ["high"] })).toEqual({ high: 1 });
  expect(await data("add", { fields: ["high"], input: { low: 0 } })).toEqual({ high: 2 });
});

test("skip_global_validations? and skip_unknown_inputs are followed", async () => {
  const { errors } = serveItems({
    attributes: [":name, :string"],
    create: "skip_global_validations? true\nskip_unknown_inputs [:left_over]",
    more: "validations do\nvalidate present(:name)\nend",
  });
  expect(await errors("add", { input: { leftOver: 1, other: 1 } })).toEqual([
    "unknown_input other",
  ]);
});

test("nulls in a list are stored, and left out of the reply as the real server leaves them", async () => {
  const { send } = serveItems({
    attributes: [":scores, {:array, :integer}, constraints: [nil_items?: true]"],
  });
  const { data, skipped } = await send("add", { fields: ["scores"], input: { scores: [1, null] } });
  expect([data, skipped]).toEqual([{ scores: [1] }, [expect.stringContaining("nulls in a list")]]);
});
