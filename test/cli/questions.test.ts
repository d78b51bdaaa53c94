import fs from "node:fs";
import { expect, test } from "vitest";
import { ashLens, below, git, commitAll, replaceIn, scratchFolder } from "../support/disk";
import { BOOK, SHOP, SHOP_FILES } from "../support/shop-app";
import { mixFile, readFolder } from "../support/workspace";

const TILL = "lib/till.ex";
const FILES = {
  ...SHOP_FILES,
  [BOOK]: SHOP_FILES[BOOK].replace(
    "  actions do",
    "  code_interface do\n    define :reprice\n  end\n\n  actions do\n    read :title",
  ),
  [TILL]: `defmodule Shop.Till do
  def mark(%Shop.Book{} = book), do: book.shelf_mark
  def guess(thing), do: {Shop.Book, thing.shelf_mark}
  def raise_price(book), do: Shop.Book.reprice!(book, %{price: 2})
end
`,
};

const json = (root, ...args) => JSON.parse(ashLens(root, ...args, "--format", "json").stdout);

test("describe explains an action by any of its names, from a folder inside the project", () => {
  const root = scratchFolder(FILES);
  const { status, stdout } = ashLens(`${root}/lib`, "describe", "Shop.Book.reprice");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^# `update :reprice` of `Shop.Book` — `book.ex:\d+`\n[^]*`price`[^]*:admin[^]*repriceBook/,
  );
  const { at } = json(root, "describe", "Book.reprice");
  for (const name of ["reprice", "repriceBook", `${BOOK}:${at.line}:${at.column}`])
    expect(json(root, "describe", name)).toMatchObject({
      kind: "action",
      name: "reprice",
      at: { file: BOOK },
      access: { level: "conditional" },
    });
  expect(ashLens(root, "describe", "Book", "--format", "mermaid").stdout).toMatch(
    /^erDiagram[^]*Author/,
  );
  expect(ashLens(root, "describe", "Book.price", "--format", "mermaid").status).toBe(2);
});

test("inside an umbrella's application, the other applications are read too", () => {
  const { [TILL]: till, ...shop } = FILES;
  const root = scratchFolder({
    "mix.exs": mixFile("all", 'apps_path: "apps"'),
    ...below("apps/shop", shop),
    ...below("apps/till", { "mix.exs": mixFile("till"), [TILL]: till }),
  });
  expect(ashLens(`${root}/apps/shop`, "references", "shelf_mark").stdout).toContain(
    "../till/lib/till.ex:2:",
  );
});

test("an unknown or ambiguous name gets the candidates, and each of those resolves", () => {
  const root = scratchFolder(FILES);
  expect(ashLens(root, "describe", "Book.repirce")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(
      /Nothing is called `Book.repirce`. The candidates are:\n {2}Shop.Book.reprice /,
    ),
  });
  const names = (name) => json(root, "references", name).candidates.map((one) => one.name);
  expect(names("read")).toEqual(["Shop.Author.read", "Shop.Book.read"]);
  expect(names("Author.zzz")).toContain("Shop.Author.pen_name");
  expect(names("Book.title")).toEqual(["field:Shop.Book.title", "action:Shop.Book.title"]);
  expect(names("Book.title").map((name) => json(root, "references", name).kind)).toEqual([
    "field",
    "action",
  ]);
});

test("references lists the DSL and the code, for a field and for a code interface function", () => {
  const root = scratchFolder(FILES);
  expect(ashLens(root, "references", "shelf_mark").stdout).toMatch(
    /^The field Shop.Book.shelf_mark is named in 3 places, in 2 files:\nlib\/book.ex:\d+:\d+: attribute :shelf_mark, :string\nlib\/till.ex:2:/,
  );
  expect(
    json(root, "references", "function:Book.reprice").references.map(({ file }) => file),
  ).toEqual([BOOK, TILL]);
  expect(json(root, "references", "Shop.Author").references.map(({ file }) => file)).toContain(
    SHOP,
  );
});

test("rename prints a diff that git applies, and --write applies only that", () => {
  const root = scratchFolder(FILES);
  commitAll(root);
  const planned = ashLens(`${root}/config`, "rename", "Book.shelf_mark", "location");
  expect(planned.stdout).toMatch(
    /^--- a\/lib\/book.ex\n[^]*\+.*book.location\n[^]*Offers[^]*lib\/till.ex:3:\d+ \(to location\)[^]*Nothing was written/,
  );
  expect(git(root, "status", "--short")).toBe("");

  const { diff, written } = json(root, "rename", "Book.shelf_mark", "location", "--write");
  expect(written).toBe(true);
  expect(fs.readFileSync(`${root}/${TILL}`, "utf8")).toBe(
    FILES[TILL].replace("book.shelf_mark", "book.location"),
  );
  fs.writeFileSync(`${root}/.git/rename.patch`, diff);
  git(root, "apply", "--reverse", ".git/rename.patch");
  expect(git(root, "status", "--short")).toBe("");
});

test("rename refuses what the editor refuses, and to leave a policy that reads the actor", () => {
  const root = scratchFolder(FILES);
  const before = readFolder(root);
  const refusal = (...args) => {
    const { status, stdout, stderr } = ashLens(root, "rename", ...args, "--write");
    return `${status} ${stdout}${stderr}`;
  };
  expect(refusal("Book.shelf_mark", "price")).toMatch(/^1 ash-lens: .*price/);
  expect(refusal("Shop.Book", "Tome")).toMatch(/^1 .*is a module/);
  expect(refusal("Author.role", "rank")).toMatch(
    /^1 [^]*Nothing was written. This name is read from the actor in 2 places[^]*lib\/book.ex:/,
  );
  expect(readFolder(root)).toEqual(before);
});

test("a file that does not parse is named beside the answer", () => {
  const root = scratchFolder(FILES);
  replaceIn(`${root}/${BOOK}`, "attributes do", "attributes do [");
  expect(ashLens(root, "describe", "Author").stderr).toContain("lib/book.ex does not parse");
});
