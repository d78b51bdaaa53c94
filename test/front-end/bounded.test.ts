import { expect, test } from "vitest";
import { mixFile } from "../support/workspace";
import { renameMarked } from "./marked";

const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

async function expectMarks(functions) {
  const files = {
    "mix.exs": mixFile("app", ""),
    "lib/book.ex": `defmodule App.Book do
  use Ash.Resource, domain: App.Domain

  attributes do
    uuid_primary_key :id
    attribute :[[+title]], :string
  end
end`,
    "lib/code.ex": `defmodule App.Code do\n${functions}\ndef last(%App.Book{[[+title]]: text}), do: text\nend`,
  };
  const result = await renameMarked(files);
  expect(result.marked).toEqual(files);
  return result.warnings;
}

// Each of these doubles its value at every step, unless the reader limits it.
test.each([
  ["a map through two clauses", "it = put_if(it, 1)"],
  ["a map through two branches", "it = if(flag, do: it, else: it)"],
  ["a tuple of itself", "it = same({it, it})"],
  ["a list of tuples of itself", "it = [{it, it}, {it, it}]"],
])("%s, 60 times over, is followed to the end", async (_, step) => {
  const warnings = await expectMarks(`def all(flag) do
it = %{[[-title]]: flag}
${repeat(60, () => step)}
end
defp same(it), do: it
defp put_if(map, nil), do: map
defp put_if(map, value), do: Map.put(map, :key, value)`);
  expect(warnings).toEqual([]);
});

test("calls that fan out too far cost only the places that they lead to, with a warning", async () => {
  const level = (depth) =>
    `defp f${depth}(it, seen) do\n${repeat(30, (index) => `f${depth + 1}(it, {seen, %{k${index}: 1}})`)}\nend`;
  const warnings = await expectMarks(`def all(%App.Book{} = it), do: {it.[[+title]], f0(it, nil)}
${repeat(5, level)}
defp f5(it, _seen), do: it.[[?title]]`);
  expect(warnings).toEqual([expect.stringMatching(/`App.Code.f0`.* were too many to follow/)]);
});

test("a function that is also called below the deepest call followed is not taken for proved", () =>
  expectMarks(`def near(%App.Book{} = it), do: text(it)
def far(other), do: f0(other)
${repeat(6, (depth) => `defp f${depth}(it), do: ${depth < 5 ? `f${depth + 1}` : "text"}(it)`)}
defp text(it), do: it.[[?title]]`));
