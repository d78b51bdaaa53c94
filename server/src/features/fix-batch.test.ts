import { expect, test } from "vitest";
import { itemApp } from "../../../test/support/item-app";
import { parse } from "../../../test/support/workspace";
import { applyChanges } from "../../../shared/src/editing/apply";
import { fixAll } from "./fixes";

const MANY = 100;
const many = (line) => Array.from({ length: MANY }, (_, index) => line(index)).join("\n");
const letters = (index) => String(index).replace(/\d/g, (digit) => "abcdefghij"[digit]);

/** Applies a change at each match, and counts the parses. */
function changeAll(text, pattern, change) {
  let parses = 0;
  const changes = [...text.matchAll(pattern)].map(({ 0: match, index }) => ({
    at: { file: "a.ex", start: index, end: index + match.length },
    ...change,
  }));
  const counted = (...args) => (parses++, parse(...args));
  const texts = applyChanges(changes, { parse: counted, textOf: () => text, lineLength: 40 });
  return { text: texts.get("a.ex"), parses };
}

test("longer names in one file share their parses, also where each line has to be broken", () => {
  const name = "a_name_that_is_much_too_long_for_it";
  const { text, parses } = changeAll(
    many(() => "accept [:id, :title]"),
    /title/g,
    { kind: "replace", text: name },
  );
  expect(text).toBe(Array(MANY).fill(`accept [\n  :id,\n  :${name}\n]`).join("\n\n"));
  expect(parses).toBeLessThan(4);
});

test("so do options that are added to many statements", () => {
  const statements = many(() => "read :a do\n  get? true\nend\n\ndefine :b\n");
  const option = { kind: "add-option", name: "action", value: ":c" };
  const { text, parses } = changeAll(statements, /read[^]*?end|define :b/g, option);
  expect(text).toBe(
    many(() => "read :a do\n  get? true\n  action :c\nend\n\ndefine :b, action: :c\n"),
  );
  expect(parses).toBeLessThan(4);
});

test("fix all mends many problems of one file in a few passes", () => {
  const attributes = many((index) => `  attribute :is_${letters(index)}?, :boolean, public?: true`);
  const app = itemApp({ resource: `attributes do\n  uuid_primary_key :id\n${attributes}\nend` });
  const { files } = app.workspace;
  expect(app.findings()).toHaveLength(MANY);
  let parses = 0;
  files.parse = (...args) => (parses++, parse(...args));
  const fixed = fixAll(app.workspace, app.project, () => true);
  expect(parses).toBeLessThan(20);
  app.apply(fixed);
  expect([fixed.count, app.findings()]).toEqual([MANY, []]);
});
