import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { completionsAt } from "../../server/src/features/completion";
import { focusedOn } from "../../server/src/features/completion/focus";
import { hover } from "../../server/src/features/hover";
import { signatureHelp } from "../../server/src/features/signature-help";
import { conformanceApp, openWorkspace } from "../support/workspace";

const files = conformanceApp("lend");
const app = openWorkspace({
  ...files,
  "lib/book.ex": files["lib/book.ex"].replace(
    "read :search do",
    '$&\n      description "Finds by title."',
  ),
});
const [{ around }, ...cases] = fs
  .readFileSync("test/conformance/data/apps/lend/expected/calls.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

/** Types some code with a `‸` into a plain module, and returns the arguments of a feature. */
function typed(code, file = "lib/caller.ex") {
  const marked = around.replace("BODY", () => code.replaceAll("\n", "\n    "));
  app.type(file, marked.replace("‸", ""));
  const path = `/project/${file}`;
  return [app.workspace, path, app.workspace.positions.lines(path).positionAt(marked.indexOf("‸"))];
}

const offered = (code, file) => completionsAt(...typed(code, file));
const labels = (code, file) => offered(code, file).map(({ label }) => label);

describe("the call-completions suite", () => {
  const MARK = /\[\[[\w?!]+\|([\w?!]+)\]\]/;
  const marked = cases.flatMap(({ code }) => (MARK.test(code) ? [[MARK.exec(code)[1], code]] : []));

  test.each(marked)("%s is offered in %j", (right, code) => {
    expect(labels(code.replace(MARK, `${right[0]}‸`))).toContain(right);
    // The same, where nothing follows the cursor yet.
    expect(labels(`${code.slice(0, code.search(MARK))}${right[0]}‸`)).toContain(right);
  });
});

describe("completion", () => {
  test("required inputs come first, each with its type, and those that are given are left out", () => {
    const items = offered("Ash.Changeset.for_create(Book, :acquire, %{‸, title: 1})");
    expect(items[0]).toMatchObject({ label: "isbn", snippet: "isbn: $0" });
    expect(items[0].detail).toBe(":ci_string, required");
    expect(items.map(({ label }) => label)).not.toContain("title");
    expect(items.find(({ label }) => label === "shelf_ids").detail).toBe("{:array, :uuid}");
  });

  test.each([
    ["Catalog.‸", "search_books!", "search_books!($0)"],
    ["Enum.map([], &Loan.ren‸/1)", "renew!", "renew!"],
    ["Ash.get!(Book, 1).‸", "title", "title"],
    ["Ash.Query.for_read(Book, ‸)", "search", ":search"],
    ["Ash.Query.for_read(Book, :‸", "search", ":search"],
    ["Ash.Query.load(Book, [‸", "loans", ":loans"],
    ['Ash.create!(Book, %{"‸"})', "isbn", '"isbn" => $0'],
    ['Ash.create!(Book, %{"is‸" => 1})', "isbn", '"isbn"'],
    ['Catalog.search_books!("a", ‸', "actor", "actor: $0"],
    ["if book do\n  Book\n  |> Ash.Query.filter(‸", "pages", "pages"],
  ])("%j offers %s", (code, label, snippet) =>
    expect(offered(code).find((item) => item.label === label)?.snippet).toBe(snippet),
  );

  test("in a long file, a helper still learns its resource from a far caller", () => {
    const filler = Array.from(
      { length: 300 },
      (_, n) => `  def other${n}(a) do\n    Enum.count(a) + 1\n  end\n`,
    );
    const text = `defmodule Lend.Long do
  def all do
    sorted(Lend.Book)
  end
${filler.join("\n")}
  defp sorted(source) do
    Ash.Query.sort(source, :pa
  end
${filler.join("\n")}end
`;
    app.type("lib/long.ex", text);
    const items = completionsAt(app.workspace, ...app.at("lib/long.ex", ":pa‸"));
    expect(items.find(({ label }) => label === "pages").start).toBe(text.indexOf(":pa"));
    expect(focusedOn(text, text.indexOf(":pa")).text).not.toContain("Enum.count");
  });

  test("only actions of the right type are offered", () => {
    expect(labels("Ash.Query.for_read(Book, :‸)")).not.toContain("acquire");
  });

  test("it works in a test, and in a function of the DSL", () => {
    expect(labels("Ash.Query.sort(Book, :‸)", "test/a_test.exs")).toContain("title");
    const book = app.text("lib/book.ex");
    const line = "change fn changeset, _ -> Ash.Changeset.get_attribute(changeset, :‸) end";
    app.type("lib/book.ex", book.replace("create :acquire do", `$&\n${line.replace("‸", "")}`));
    const items = completionsAt(app.workspace, ...app.at("lib/book.ex", line));
    app.type("lib/book.ex", book);
    expect(items.map(({ label }) => label)).toContain("isbn");
  });

  test.each([
    "Enum.‸",
    "Map.get(%{}, :‸)",
    "ti‸",
    "# Catalog.‸",
    'IO.puts("a ‸")',
    "Ash.read!(Bo‸)",
  ])("%j is the Elixir server's", (code) => expect(labels(code)).toEqual([]));
});

describe("signature help", () => {
  const active = (code) => {
    const help = signatureHelp(...typed(code));
    return help?.parameters[help.activeParameter]?.label;
  };

  test("has the args, the other inputs, the options and the description", () => {
    const { label, documentation, parameters } = signatureHelp(
      ...typed("Catalog.search_books!(‸)"),
    );
    expect(label).toBe("search_books!(query, params \\\\ %{}, opts \\\\ [])");
    expect(documentation).toContain("Finds by title");
    expect(parameters.map((one) => label.substr(one.start, one.label.length))).toEqual(
      parameters.map((one) => one.label),
    );
    expect(parameters[0].documentation).toMatch(/`query`: `:\w+.*`, required/);
    expect(parameters[1].documentation).not.toContain("`query`");
    expect(parameters[2].documentation).toContain("`actor:`");
  });

  test.each([
    ["Catalog.search_books!(‸", "query"],
    ['Catalog.search_books!("a, ‸b")', "query"],
    ['Catalog.search_books!("a", ‸)', "params \\\\ %{}"],
    ['Catalog.search_books!("a", %{a: 1, ‸', "params \\\\ %{}"],
    ['Catalog.search_books!("a", actor: member, ‸', "opts \\\\ []"],
    ["Loan.renew(‸)", "record"],
    ["Loan.can_renew?(‸)", "actor"],
    ["loan |> Loan.bring_back!(‸)", "on"],
    ["Catalog.search_books!(String.trim(‸))", undefined],
    ['Catalog.search_books!("a")‸', undefined],
    ["Other.search_books!(‸)", undefined],
  ])("in %j, the parameter is %s", (code, label) => expect(active(code)).toBe(label));
});

test.each([
  ['Catalog.search‸_books!("a")', "Finds by title"],
  ["Ash.Query.for_read(Book, :sea‸rch)", "Finds by title"],
  ['Ash.create!(Book, %{"is‸bn" => 1})', "attribute :isbn"],
  ['Ash.create!(Book, is‸bn: "1")', "attribute :isbn"],
])("the hover in %j has %s", (code, text) =>
  expect(hover(...typed(code)).markdown).toContain(text),
);
