import { expect, test } from "vitest";
import { openLend } from "../functions/app";
import { readLines } from "./lib/product.mjs";

const MARK = /\[\[([\w?!]+)\|([\w?!]+)\]\]/;
const [{ around }, ...cases] = readLines("test/conformance/data/apps/lend/expected/calls.jsonl");
const app = openLend();
const inModule = (code) => around.replace("BODY", () => code);

test.each(cases.map(({ code }) => code).filter((code) => MARK.test(code)))(
  "the name that makes Ash raise is reported in %s",
  (code) => {
    const marked = inModule(code);
    const { index, 1: wrong } = MARK.exec(marked);
    const places = app.check(marked.replace(MARK, "$1")).map(({ at }) => [at.start, at.end]);
    expect(places).toContainEqual([index, index + wrong.length]);
  },
);

test.each(cases.map(({ code }) => code.replace(MARK, "$2")))("nothing is reported in %s", (code) =>
  expect(app.check(inModule(code))).toEqual([]),
);
