import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../../test/support/seeded";
import { parse } from "../../../test/support/workspace";
import { reparser } from "./reparse";

const APPS = "test/conformance/data/apps";
const TEXTS = fs
  .readdirSync(APPS, { recursive: true })
  .filter((file) => /\.exs?$/.test(file))
  .sort()
  .map((file) => fs.readFileSync(`${APPS}/${file}`, "utf8"));

/** Parses `now` as the version after `old`, and also returns each text that went to the parser. */
function reparsed(old, now) {
  const parsedTexts = [];
  const noting = (file, text) => (parsedTexts.push(text), parse(file, text));
  const result = reparser(noting, { text: old, body: parse("a.ex", old).body })("a.ex", now);
  return { result, parsedTexts };
}

const ITEM = `defmodule Item do
  attributes do
    attribute :title, :string
    attribute :size, :integer
  end
end
`;

test("an edit inside one statement has only that statement parsed", () => {
  const now = ITEM.replace(":title", ":subtitle");
  expect(reparsed(ITEM, now)).toEqual({
    result: parse("a.ex", now),
    parsedTexts: ["    attribute :subtitle, :string"],
  });
});

test.each([
  ["a comma that takes the next line", ":title, :string", ":title, "],
  ["a block that takes the next `end`", ":string", ":string do"],
  ["an `end` too many", ":string", ":string end"],
  ["an open string", ":string", '"string'],
  ["a comment", ":string", ":string # note"],
  ["a second statement", ":string", ":string\n    timestamps()"],
  ["a clause", ":string", ":string -> 1"],
  ["a keyword of the language as the statement's word", "attribute :title", "else :title"],
  ["a dot that takes the next line", ":string", "Ash."],
])("%s is read as a whole parse reads it", (_, old, replacement) => {
  const now = ITEM.replace(old, replacement);
  expect(reparsed(ITEM, now).result).toEqual(parse("a.ex", now));
});

test("after any edit, the result is that of a whole parse", () => {
  const pieces = [
    ...`ax1:,.@&"'#()[]{}%~|-=? \n`,
    "",
    " do",
    " end",
    "\nend",
    "do: ",
    " ->",
    "\r\n",
    '"""',
    "#{",
    "fn ",
  ];
  let partial = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...TEXTS),
      fc.noBias(fc.nat()),
      fc.constantFrom(0, 0, 0, 1, 2, 9),
      fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 2 }),
      (old, place, removed, typed) => {
        const start = place % old.length;
        const now = old.slice(0, start) + typed.join("") + old.slice(start + removed);
        const { result, parsedTexts } = reparsed(old, now);
        if (!parsedTexts.includes(now)) partial++;
        expect(JSON.stringify(result)).toBe(JSON.stringify(parse("a.ex", now)));
      },
    ),
    seeded(400, 20_000),
  );
  expect(partial).toBeGreaterThan(40);
});
