import { expect, test } from "vitest";
import { serveItems } from "../../../../test/support/backend";
import { contractsByName } from "../../contract/contract";
import { exampleRequest } from "../example-request";

const matching = (sigil) =>
  serveItems({ attributes: [`:name, :string, constraints: [trim?: false, match: ${sigil}]`] });

test.each([
  [String.raw`~r/^\p{L}+$/u`, "Crème", "Cr3me"],
  [String.raw`~r/^\w+$/u`, "Crème", "a b"],
  [String.raw`~r/^\d+$/u`, "٣3", "x"],
  [String.raw`~r/^\d+$/`, "3\n", "٣"],
  [String.raw`~r/\A\d+\z/`, "3", "3\n"],
  [String.raw`~r/^.{2}$/`, "é", "éé"],
  [String.raw`~r/^.{2}$/u`, "éé", "é"],
  [String.raw`~r/^\p{Greek}+$/u`, "αβ", "ab"],
  [String.raw`~r/^[[:alpha:]\-\_]+$/`, "a-_", "a1"],
  [String.raw`~r/^[\w-.]+@x$/`, "a-.@x", "a+@x"],
  [String.raw`~r/^ a \d $ # a note/x`, "a1", "a 1"],
  [String.raw`~r/(?i)^ab$/`, "AB", "AC"],
  [String.raw`~r/^(?=.*\d)(?<!x)[a-z\d]{3,}$/`, "ab1", "abc"],
  [String.raw`~r/^b$/m`, "a\nb", "ab"],
])("%s", async (sigil, good, bad) => {
  const { send, errors } = matching(sigil);
  expect(await send("add", { input: { name: good } })).toMatchObject({
    success: true,
    skipped: [],
  });
  expect(await errors("add", { input: { name: bad } })).toEqual(["invalid_attribute name"]);
});

test.each(["~r/^(?>a+)b$/", "~r/^a++$/", String.raw`~r/^\X$/u`])(
  "%s is noted as skipped",
  async (sigil) => {
    expect(await matching(sigil).send("add", { input: { name: "?" } })).toMatchObject({
      success: true,
      skipped: [expect.stringContaining("a `match` constraint")],
    });
  },
);

test("a match that would never end is cut off, and counts as none", async () => {
  const { errors, skipped } = await matching("~r/^([a-z]+ ?)+$/").send("add", {
    input: { name: `${"a".repeat(60)}!` },
  });
  expect([errors[0].fields, skipped]).toEqual([
    ["name"],
    [expect.stringContaining("took too long")],
  ]);
});

const attributes = [
  ":name, :string",
  ":again, :string",
  ":low, :integer",
  ":high, :integer",
  ":due, :date",
  ":note, :string",
];

test.each([
  [String.raw`present(:name)|match(:name, ~r/^\p{Lu}{2}-\d{3}$/u)`, ["name"]],
  ["present(:name)|string_length(:name, exact: 40)", ["name"]],
  ['present(:name)|one_of(:name, ["x", "y"])', ["name"]],
  [
    "present([:low, :high])|compare(:low, greater_than: 900)|compare(:high, less_than: :low, greater_than: 800)",
    ["low", "high"],
  ],
  ["present(:due)|compare(:due, greater_than: ~D[2099-01-01])", ["due"]],
  ["present([:name, :note], exactly: 1)|confirm(:name, :again)", ["name", "again"]],
  ["attribute_equals(:low, 77)", ["low"]],
])("the example and the sample rows pass %s", async (validations, inputs) => {
  const lines = validations.split("|").map((one) => `validate ${one}`);
  const { app, backend, data, errors } = serveItems({
    attributes,
    more: `validations do\n${lines.join("\n")}\nend`,
  });
  await backend.sample(5);
  const { request, works } = await exampleRequest(
    backend,
    contractsByName(app.project, "typescript").get("add"),
  );
  expect([works, Object.keys(request.input), request.fields.length]).toEqual([true, inputs, 4]);
  for (const { id } of await data("list", { fields: ["id"] }))
    expect(await errors("edit", { identity: id })).toEqual([]);
});
