import { expect, test } from "vitest";
import { itemApp } from "../../../test/support/item-app";

const IGNORE = "# ash-lens:ignore";
const [VALID, INVALID] = ["street", "line_1"].map(
  (name) => `attribute :${name}, :string, public?: true`,
);
const withLines = (lines, parts) =>
  itemApp({ resource: `attributes do\n  ${lines.join("\n  ")}\nend`, ...parts });

test.each([
  ["above its finding", [`${IGNORE} invalid-field-name`, "# Why.", INVALID]],
  ["after its finding", [`${INVALID} ${IGNORE} invalid-field-name`]],
  ["with a reason", [`${IGNORE} invalid-field-name as the back-end is old`, INVALID]],
  ["that silences the hint too", [`${IGNORE} invalid-field-name, unused-ignore`, VALID]],
  ["in a string", [`attribute :a, :string, description: "${IGNORE} dangling-name"`]],
  ["in a heredoc", ['attribute :a, :string, description: """', `${IGNORE} dangling-name`, '"""']],
  ["in prose", ["# Use ash-lens:ignore dangling-name here one day.", VALID]],
])("a comment %s gets no hint", (_, lines) => {
  expect(withLines(lines).findings()).toEqual([]);
});

test("a comment whose rule is turned off gets no hint", () => {
  const files = { "ash-lens.json": '{ "rules": { "invalid-field-name": "off" } }' };
  expect(withLines([`${IGNORE} invalid-field-name`, INVALID], { files }).findings()).toEqual([]);
});

test.each([
  [[`${IGNORE} invalid-field-name`, VALID], "invalid-field-name", [VALID]],
  [[`${VALID} ${IGNORE} invalid-field-name`], "invalid-field-name", [VALID]],
  [[`${IGNORE} invalid-feild-name`, VALID], "invalid-feild-name", [VALID]],
  [[IGNORE, VALID], IGNORE, [VALID]],
  ...["dangling-name, invalid-field-name", "invalid-field-name, dangling-name"].map((codes) => [
    [`${IGNORE} ${codes}`, INVALID],
    "dangling-name",
    [`${IGNORE} invalid-field-name`, INVALID],
  ]),
])("%j gets a hint on %s, and a fix", (lines, word, fixed) => {
  const app = withLines(lines);
  expect(app.findings()).toEqual([`hint unused-ignore ${word}`]);
  app.fix();
  expect(app.text("lib/item.ex")).toBe(withLines(fixed).text("lib/item.ex"));
});

test("the hint follows edits, and a syntax error brings none", () => {
  const app = withLines([`${IGNORE} invalid-field-name`, INVALID]);
  const text = app.text("lib/item.ex");
  app.type("lib/item.ex", text.replace("line_1", "line1"));
  expect(app.findings()).toEqual(["hint unused-ignore invalid-field-name"]);
  app.close("lib/item.ex");
  app.write("lib/item.ex", `${text}\nend`);
  expect(app.findings().join()).not.toContain("unused-ignore");
});
