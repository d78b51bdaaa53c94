import fs from "node:fs";
import path from "node:path";
import { marked } from "marked";
import { expect, test } from "vitest";

const manual = fs
  .readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

/** The files that a page's relative links and pictures lead to. */
function targetsOf(page) {
  const targets = [];
  marked.walkTokens(marked.lexer(fs.readFileSync(page, "utf8")), ({ href }) => {
    if (href && !/^(#|\w+:)/.test(href))
      targets.push(path.posix.join(path.posix.dirname(page), href.split("#")[0]));
  });
  return targets;
}

test.each(["README.md", ...manual])("every link of %s leads to a file", (page) =>
  expect(targetsOf(page).filter((target) => !fs.existsSync(target))).toEqual([]),
);

test("the README lists every page of the manual", () =>
  expect(targetsOf("README.md")).toEqual(expect.arrayContaining(manual)));
