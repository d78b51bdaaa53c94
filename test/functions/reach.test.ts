import { expect, test, vi } from "vitest";
import { errorsStopping } from "../../server/src/features/codegen-errors";
import { CodeReader } from "../../shared/src/references/code/code-reader";
import { ROOT } from "../support/workspace";
import { LEND, openLend } from "./app";

const module = (name, body) => `defmodule Lend.${name} do\n  def run(x), do: ${body}\nend\n`;
const fileOf = (name) => Object.keys(LEND).find((file) => file.endsWith(`/${name}.ex`));
const FILES = {
  "lib/books.ex": module("Books", "Lend.Catalog.search_books!(x) |> hd() |> Lend.Plain.run()"),
  "lib/shelves.ex": module("Shelves", "Ash.Query.sort(Lend.Shelf, :label) |> Lend.Books.run()"),
  "lib/plain.ex": module("Plain", "x + 1"),
  "test/loan_test.exs": module("LoanTest", "Lend.Loan.renew!(x)"),
};

/** Notes the files whose functions are read. */
function spyOnReads() {
  const spy = vi.spyOn(CodeReader.prototype, "readFile");
  spy.mockClear();
  return () => spy.mock.calls.map(([[first]]) => first.at.file.slice(ROOT.length + 1));
}

function readAfter(file, from, to) {
  const app = openLend(FILES);
  app.diagnostics();
  expect(app.text(file)).toContain(from);
  const read = spyOnReads();
  app.type(file, app.text(file).replace(from, to));
  app.diagnostics();
  return read();
}

test("a keystroke in a function rechecks that file alone", () =>
  expect(readAfter("lib/books.ex", "hd()", "List.last()")).toEqual(["lib/books.ex"]));

test("an edit to a resource rechecks only the files that use it", () =>
  expect(readAfter(fileOf("book"), ":tags", ":labels")).toEqual(["lib/books.ex"]));

test("a comment in a resource rechecks no file", () =>
  expect(readAfter(fileOf("book"), "  attributes do", "  # Stored.\n  attributes do")).toEqual([]));

test("a file that names nothing of Ash is not parsed, and a closed file's syntax is let go", () => {
  const app = openLend(FILES);
  const parse = vi.spyOn(app.workspace.files, "parse");
  const parses = (file) => parse.mock.calls.filter(([name]) => name === `${ROOT}/${file}`).length;
  app.diagnostics();
  expect([parses("lib/plain.ex"), parses("lib/books.ex")]).toEqual([0, 1]);
  expect(app.workspace.files.summary(`${ROOT}/lib/books.ex`).body).toHaveLength(1);
  expect(parses("lib/books.ex")).toBe(2);
});

test("what stops `generate` is found without reading a function", () => {
  const app = openLend(FILES);
  const read = spyOnReads();
  errorsStopping("ash-lens", app.workspace, app.project);
  expect(read()).toEqual([]);
  expect(app.reads).not.toContain("test/loan_test.exs");
});

test("a removed attribute is reported at its uses, also in a change module", () => {
  const app = openLend(FILES);
  const inFunctions = () => app.findings().filter((one) => one.includes("in-function"));
  expect(inFunctions()).toEqual([]);
  app.type(fileOf("shelf"), app.text(fileOf("shelf")).replace(":label", ":name"));
  app.type(fileOf("loan"), app.text(fileOf("loan")).replace(":due_on", ":due"));
  expect(inFunctions().sort()).toEqual([
    "warning unknown-name-in-function due_on",
    "warning unknown-name-in-function label",
  ]);
});
