import { expect, test } from "vitest";
import { writeClient } from "../generated/client";
import { serveItems } from "../support/backend";
import { itemApp } from "../support/item-app";
import { around, attributes, typeFile } from "./support";

const custom = (name, body) =>
  typeFile(
    name,
    `use Ash.Type\ndef storage_type(_), do: :map\ndef typescript_type_name, do: "{ whole: true }"\n${body}`,
  );
const FILES = {
  ...custom("Color", "def typescript_fields, do: [red_part: [type: :integer, allow_nil?: false]]"),
  ...custom(
    "Span",
    "def composite?(_), do: true\ndef composite_types(_), do: [{:low, :integer, []}]",
  ),
  ...custom("Opaque", ""),
  ...custom("Computed", "def typescript_fields, do: Lib.fields()"),
  ...typeFile("Tint", "use Ash.Type.NewType, subtype_of: App.Color"),
};
const CONFIG = `config :ash_typescript,
  type_mapping_overrides: [{Lib.Point, "string"}],
  custom_type_fields: [{Lib.Point, [x: [type: :float], next: [type: Lib.Point]]}]`;
const RESOURCE = `${attributes(
  ":color, App.Color",
  ":colors, {:array, App.Color}",
  ":tint, App.Tint",
  ":span, App.Span",
  ":point, Lib.Point",
  ":opaque, App.Opaque",
  ":computed, App.Computed",
  ":price, AshMoney.Types.Money",
  ":theme, :map, constraints: [fields: [main: [type: App.Color, allow_nil?: false]]]",
)}calculations do
  calculate :mixed, App.Color, Mix, public?: true, allow_nil?: false do
    argument :ratio, :float
  end
end`;

const appAt = (version, rpc) =>
  itemApp({ version, rpc, resource: RESOURCE, files: FILES, config: CONFIG });
const errorsIn = (version, fields) =>
  appAt(
    version,
    `typed_query :card, :read, fields: ${fields}, ts_result_type_name: "Card", ts_fields_const_name: "card"`,
  )
    .findings()
    .filter((finding) => finding.startsWith("invalid-typed-query"));

const [BEFORE, SINCE] = around("subFieldSelection");

test.each(["[color: [:red_part]]", "[tint: [:red_part]]", "[span: [:low]]"])(
  "a typed query selects %s from 0.19.4",
  (fields) => {
    expect(errorsIn(BEFORE, fields)).toHaveLength(1);
    expect(errorsIn(SINCE, fields)).toEqual([]);
  },
);

test.each([
  ["[:color, :span, :point]", 0],
  ["[point: [:x]]", 0],
  ["[computed: [:anything]]", 0],
  ["[point: [:y]]", 1],
  ["[color: [:green]]", 1],
  ["[opaque: [:anything]]", 1],
])("in 0.19.4, %s has %i errors", (fields, count) => {
  expect(errorsIn(SINCE, fields)).toHaveLength(count);
});

test("the client of 0.19.4 types a custom type whole and by its sub-fields", () => {
  const usage = `import { listItems } from "./ash_rpc";
export async function use() {
  const parts = await listItems({
    fields: [
      { color: ["redPart"], colors: ["redPart"], price: ["amount"], point: ["x"] },
      { theme: [{ main: ["redPart"] }], mixed: { args: { ratio: 1 }, fields: ["redPart"] } },
    ],
  });
  const whole = await listItems({ fields: ["color", { mixed: { args: { ratio: 1 } } }] });
  // @ts-expect-error Color has no such field.
  await listItems({ fields: [{ color: ["green"] }] });
  if (!parts.success || !whole.success) return;
  const [part, item] = [parts.data[0]!, whole.data[0]!];
  // @ts-expect-error The currency was not selected.
  void part.price?.currency;
  const numbers: number[] = [
    part.color!.redPart, part.colors![0]!.redPart, part.theme!.main.redPart, part.mixed.redPart, part.point!.x!,
  ];
  const flags: true[] = [item.color!.whole, item.mixed.whole];
  return [numbers, flags, part.price?.amount.length];
}`;
  expect(writeClient(appAt(SINCE), { "assets/js/usage.ts": usage }).typeErrors()).toEqual([]);
});

test("the pipeline of 0.19.4 answers with the sub-fields that were selected", async () => {
  const items = serveItems({ version: SINCE, attributes: [":color, App.Color"], files: FILES });
  await items.data("add", { input: { color: { red_part: 7, green: 1 } } });
  const rows = await items.data("list", { fields: [{ color: ["redPart"] }] });
  expect(rows.at(-1)).toEqual({ color: { redPart: 7 } });
});
