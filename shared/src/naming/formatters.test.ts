import { expect, test } from "vitest";
import recorded from "../../../test/conformance/data/names.json";
import { formatName, parseName } from "./formatters";
import { freeReplacement, isInvalidName, suggestName } from "./validity";

test.each(recorded)(
  "$name is formatted and judged as the real libraries do",
  ({ name, ...expected }) => {
    expect({
      camel: formatName(name, "camel_case"),
      pascal: formatName(name, "pascal_case"),
      snake: formatName(name, "snake_case"),
      invalid: isInvalidName(name),
      suggestion: suggestName(name),
    }).toEqual(expected);
  },
);

test("a valid name survives the trip to the client and back, and an invalid one does not", () => {
  const trip = (name) => parseName(formatName(name, "camel_case"), "camel_case");
  expect(["user_name", "sha256_sum", "line_1"].map(trip)).toEqual([
    "user_name",
    "sha256_sum",
    "line1",
  ]);
});

test.each([
  ["open?", [], "open"],
  ["open?", ["open"], "is_open"],
  ["open?", ["open", "is_open"], "open2"],
  ["line_1", ["line1"], "line1_v2"],
  ["a_?1", [], "a1"],
  ["_1", [], "value1"],
  ["due-at", [], "due_at"],
])("%s beside %j becomes %s", (name, taken, expected) => {
  expect(freeReplacement(name, (candidate) => taken.includes(candidate))).toBe(expected);
});
