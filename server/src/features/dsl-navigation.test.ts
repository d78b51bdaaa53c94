import { describe, expect, test } from "vitest";
import { bookApp, dslPage } from "../../../test/support/dsl-app";
import { ROOT } from "../../../test/support/workspace";
import { completeExposure, exposuresAt } from "./expose";
import { hover } from "./hover";
import { definitionsAt } from "./navigation";
import { documentOutline } from "./outline";

const ACTIONS = `actions do
  defaults [:read]
  create :acquire
  update :renew, public?: false

  read :search do
    argument :text, :string
    prepare build(limit: 5)
  end
end`;

describe("hover on a word", () => {
  const hoverAt = (marked, files) => {
    const app = bookApp(ACTIONS, { files });
    return hover(app.workspace, ...app.at("lib/book.ex", marked))?.markdown;
  };

  test("gives its arguments and options, and no prose of ours", () => {
    const markdown = hoverAt("attri‸bute :title");
    expect(markdown).toMatch(
      /^```elixir\nattribute name, type\n```\n\n\*\*Arguments\*\*\n- `name`: `atom`, required/,
    );
    expect(markdown).toContain("- `allow_nil?`: `boolean`");
    expect(hoverAt("pub‸lic?: false")).toBe("`public?`: `boolean`");
    expect(hoverAt("bu‸ild(")).toMatch(/build\(options\)[^]*`limit`/);
  });

  test("takes its prose from deps/, as text", () => {
    const files = {
      "deps/ash/documentation/dsls/DSL-Ash.Resource.md": dslPage("Ash.Resource", [
        ["actions.update", "name", { "public?": "boolean" }],
      ]),
      "deps/ash/lib/ash/resource/preparation/builtins.ex":
        '  @doc """\n  Shapes the `query`.\n\n  More.\n  """\n  def build(options), do: options\n',
    };
    expect(hoverAt("upd‸ate :renew", files)).toContain("About actions\\.update\\, \\<b\\>boldly");
    expect(hoverAt("pub‸lic?: false", files)).toContain("About public\\?\\.");
    expect(hoverAt("bu‸ild(", files)).toContain("Shapes the `query`\\.\n");
  });
});

describe("from plain Elixir", () => {
  function open(code) {
    const app = bookApp(`${ACTIONS}\n\ncode_interface do\n  define :acquire\nend`, {
      domain: "define :search_books, action: :search",
      files: {
        "test/page_test.exs": `defmodule App.PageTest do\n  alias App.{Book, Library}\n\n  def run(book, thing) do\n    ${code.replace("‸", "")}\n  end\nend\n`,
      },
    });
    return [app, ...app.at("test/page_test.exs", code)];
  }
  const leadsTo = async (app, file, position) =>
    (await definitionsAt({ workspace: app.workspace }, file, position)).map(
      (place) =>
        `${place.file.slice(ROOT.length + 5)} ${app.workspace.positions.lines(place.file).getText(place.range)}`,
    );

  test.each([
    ['Library.search_‸books!("x")', ["book.ex search"]],
    ["Library.can_search_‸books?(thing)", ["book.ex search"]],
    ["Enum.map(thing, &Book.acq‸uire/1)", ["book.ex acquire"]],
    ["Ash.Changeset.for_create(Book, :acq‸uire)", ["book.ex acquire"]],
    ["Book |> Ash.Query.new() |> Ash.Query.for_read(:sea‸rch, %{})", ["book.ex search"]],
    ["Ash.read!(App.Loan, action: :re‸ad)", ["loan.ex read"]],
    ["Ash.Changeset.for_update(book, :re‸new)", ["book.ex renew"]],
    ["Ash.Changeset.for_update(thing, :re‸new)", ["book.ex renew", "loan.ex renew"]],
    ["Ash.Changeset.for_create(App.Loan, :acq‸uire)", []],
    ["Other.search_‸books(Book, :acquire)", []],
    ["Other.for_create(Book, :acq‸uire)", []],
  ])("%s", async (code, places) => expect(await leadsTo(...open(code))).toEqual(places));

  test("hover shows the action", () => {
    const [app, ...place] = open("Library.search_‸books!()");
    expect(hover(app.workspace, ...place).markdown).toContain("read :search");
  });

  test("in the DSL, a module and a function's own name lead somewhere too", async () => {
    const [app] = open("‸nil");
    expect(await leadsTo(app, ...app.at("lib/book.ex", "App.Lo‸an"))).toEqual(["loan.ex App.Loan"]);
    expect(await leadsTo(app, ...app.at("lib/book.ex", "define :acq‸uire"))).toEqual([
      "book.ex acquire",
    ]);
  });
});

test("the outline has each section with what it declares, also while a line is half typed", () => {
  const app = bookApp(ACTIONS, { domain: "define :search" });
  const flat = (items, depth = 0) =>
    items.flatMap(({ name, detail, children }) => [
      `${" ".repeat(depth)}${name} ${detail}`.trimEnd(),
      ...flat(children, depth + 1),
    ]);
  const outline = (file) => flat(documentOutline(app.workspace, `${ROOT}/${file}`));
  expect(outline("lib/library.ex")).toEqual([
    "App.Library Ash.Domain",
    " resources",
    "  App.Loan resource",
    "  App.Book resource",
    "   search define",
  ]);
  const whole = outline("lib/book.ex");
  expect(whole).toEqual(
    expect.arrayContaining([
      " attributes",
      "  title attribute :string",
      "  loans has_many App.Loan",
      "  search read",
      "   text argument :string",
    ]),
  );
  app.type("lib/book.ex", app.text("lib/book.ex").replace("limit: 5)", "limit: 5, ["));
  expect(outline("lib/book.ex")).toEqual(whole);
});

describe("exposing an action", () => {
  function expose(app, marked) {
    const [file, position] = app.at("lib/book.ex", marked);
    const fixes = exposuresAt(app.workspace, app.project, file, position);
    if (fixes[0])
      app.apply({ texts: completeExposure(app.workspace, app.project, file, fixes[0]) });
    return fixes.map(({ title }) => title);
  }

  test.each(["0.17.3", "0.19.4"])("adds all that ash_typescript %s needs on the way", (version) => {
    const app = bookApp(ACTIONS, {
      deps: '{:ash_typescript, ">= 0.0.0"}',
      versions: { ash: "3.32.0", ash_typescript: version },
    });
    app.type("lib/library.ex", app.text("lib/library.ex").replace("    resource App.Book\n", ""));
    expect(expose(app, "re‸ad :search")).toEqual([
      "Expose `search` to TypeScript as `search_book`",
    ]);
    expect(expose(app, "update :re‸new")).toEqual([
      "Make `renew` public, and expose it to TypeScript as `renew_book`",
    ]);
    expect(expose(app, "read :sea‸rch")).toEqual([]);
    expect(app.text("lib/library.ex")).toContain(
      "resource App.Book do\n      rpc_action :search_book, :search\n      rpc_action :renew_book, :renew\n    end",
    );
    expect(app.findings()).toEqual([]);
  });

  test("is offered for the clients that the project has", () => {
    expect(expose(bookApp(ACTIONS), "create :acq‸uire")).toEqual([]);
    const app = bookApp(ACTIONS, { deps: '{:ash_kotlin_multiplatform, "~> 0.1"}' });
    expect(expose(app, "defaults [:re‸ad]")).toEqual(["Expose `read` to Kotlin as `list_books`"]);
    expect(app.project.exposedResourceNames.kotlin()).toEqual(["App.Book"]);
    expect(app.findings()).toEqual([]);
  });
});
