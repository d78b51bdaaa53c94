import { describe, expect, test } from "vitest";
import { bookApp } from "../../../../test/support/dsl-app";
import { sampled } from "../../../../test/support/seeded";
import { conformanceApp, openWorkspace, ROOT } from "../../../../test/support/workspace";
import { dslCompletions } from "./index";

function completionsAt(app, file, marked) {
  app.type(file, marked.replace("‸", ""));
  const position = app.workspace.positions.lines(`${ROOT}/${file}`).positionAt(marked.indexOf("‸"));
  return dslCompletions(app.workspace, `${ROOT}/${file}`, position);
}

const labelsAt = (...place) => completionsAt(...place).map(({ label }) => label);

/** Each word between `«` and `»` must be offered at every key of it. */
const RESOURCE = `defmodule Lend.Note do
  use «Ash.Resource»,
    «domain»: «Lend.Catalog»,
    «data_layer»: «Ash.DataLayer.Ets»,
    «authorizers»: [«Ash.Policy.Authorizer»],
    «extensions»: [«AshTypescript.Resource»]

  «attributes» do
    «uuid_primary_key» :id
    # A " and a do in a comment open nothing.
    «attribute» :body, «:string», «constraints»: [«match»: ~r/\\/"do/], «public?»: «true»

    attribute :read?, {«:array», «:boolean»} do
      «description» "Whether (it) was read"
      «public?» true
    end
  end

  «typescript» do
    «field_names» «read?»: "read"
  end

  relationships do
    «belongs_to» :book, «Lend.Book», «allow_nil?»: false
  end

  «actions» do
    «defaults» [«:read»]

    «create» :add do
      «accept» [«:body», «:book_id»]
      argument :text, :string
      change fn changeset, _ -> changeset end
      «change» «set_attribute»(«:body», arg(«:text»))
      change «Lend.SetDueDate»
    end

    read :long do
      «filter» expr(«book».«pages» > 100 and «contains»(«body», "x"))
    end
  end

  «policies» do
    «policy» «action»(«:add») do
      «authorize_if» «actor_present»()
    end
  end
end`;

const DOMAIN = `defmodule Lend.Desk do
  use «Ash.Domain», «otp_app»: «:lend», extensions: [«AshTypescript.Rpc»]
  alias Lend.Book

  «resources» do
    «resource» «Lend.Loan» do
      «define» :lend, «action»: «:borrow», «args»: [«:weeks»]
    end
  end

  «typescript_rpc» do
    resource Book do
      «rpc_action» :find, «:search», «get_by»: [«:isbn»]
    end
  end
end`;

/** What an editor that closes brackets has put after the cursor. */
function autoClosed(typed) {
  const open = [];
  for (const character of typed.slice(typed.lastIndexOf("\n") + 1).replace(/"[^"]*"/g, "")) {
    if ("([{".includes(character)) open.push(")]}"["([{".indexOf(character)]);
    if (")]}".includes(character)) open.pop();
  }
  return open.reverse().join("");
}

describe.each([
  ["by hand", () => ""],
  ["by the editor", autoClosed],
])("with brackets closed %s", (_, closers) => {
  test.each([
    ["resource", RESOURCE],
    ["domain", DOMAIN],
  ])("a %s is completed at every key as it is typed into an empty file", (_, marked) => {
    const app = openWorkspace(conformanceApp("lend"));
    const text = marked.replace(/[«»]/g, "");
    const keys = marked
      .split(/[«»]/)
      .flatMap((part, index) => Array(part.length).fill(index % 2 === 1 && part))
      .flatMap((word, length) => (word ? { word, typed: text.slice(0, length) } : []));
    const missed = [];
    // The last text that parses, and stands in for the others, is the bare `defmodule` line.
    app.type("lib/new.ex", text.slice(0, text.indexOf(" do")));
    for (const { word, typed } of sampled(keys, 40)) {
      const labels = labelsAt(app, "lib/new.ex", `${typed}‸${closers(typed)}`);
      if (!labels.includes(word) && !labels.includes(word.slice(1))) missed.push(typed.slice(-40));
    }
    expect(missed).toEqual([]);
  });
});

describe("where blocks do not match", () => {
  const HEAD = "defmodule App.Note do\n  use Ash.Resource, domain: App.Library\n\n";
  const ATTRIBUTES = "  attributes do\n    attribute :body, :string\n";
  const CREATE = "  actions do\n    create :add do\n      accept [‸\n";

  test.each([
    ["above the cursor", ATTRIBUTES + CREATE],
    ["between the cursor and the declaration", `${CREATE + ATTRIBUTES}  end\nend\n`],
    ["everywhere", CREATE + ATTRIBUTES],
    ["in a text without indentation", `${ATTRIBUTES}end\n${CREATE}`.replace(/^ +/gm, "")],
  ])("%s", (_, body) =>
    expect(labelsAt(bookApp(""), "lib/note.ex", HEAD + body)).toEqual(["body"]),
  );

  test.each([
    ["the head of a block", "  identities do\n    identity :one, [‸\n    end\n  end\n"],
    ["a bracket in another", "  validations do\n    validate present([‸\n    )\n  end\n"],
  ])("%s is retyped above the declaration", (_, body) =>
    expect(labelsAt(bookApp(""), "lib/note.ex", `${HEAD + body + ATTRIBUTES}  end\nend`)).toContain(
      "body",
    ),
  );

  test("a cursor in the first column is still in the block above", () =>
    expect(labelsAt(bookApp(""), "lib/note.ex", `${HEAD + ATTRIBUTES}‸`)).toContain("attribute"));

  test("`do` and `end` close the list, so that Enter accepts nothing", () => {
    const offered = (text) => labelsAt(bookApp(""), "lib/note.ex", HEAD + text);
    expect(offered("  actions do\n    create :add do\n      en‸")).toContain("error_handler");
    expect(offered("  actions do\n    create :add do\n      end‸")).toEqual([]);
    expect(offered("  actions do\n    create :add do\n      change do‸")).toEqual([]);
  });
});

test("an option of `use` is offered above the others, before its comma is typed", () => {
  const text = "defmodule App.Note do\n  use Ash.Resource,\n    ‸\n    domain: App.Library\nend";
  expect(completionsAt(bookApp(""), "lib/note.ex", text)).toContainEqual(
    expect.objectContaining({ label: "extensions", snippet: "extensions: [$0]" }),
  );
});

test.each([
  String.raw`~r/^https?:\/\/[^"\s]+$/`,
  '~s|A 5" box|',
  "~S<(do>",
  '?"',
  "?(",
  "?#",
  ':"a ] end"',
  "'\"'",
  '"#{"}"} do"',
  '~S"""\n  a " do\n  """',
  "'''\n  \" fn\n  '''",
  "1..2//1 |> Map.get(:do).end",
])("completion goes on below %s", (literal) => {
  const app = bookApp("# here");
  const body = `@odd ${literal}\n  actions do\n    create :add do\n      accept [‸\n    end\n  end`;
  const text = app.text("lib/book.ex").replace("# here", () => body);
  expect(labelsAt(app, "lib/book.ex", text)).toEqual(["id", "title", "format"]);
});

test.each(['"‸', '"a ‸', '"#{a} ‸', "~w(a ‸", "~‸", "'‸", '"""\n‸', "# ‸"])(
  "nothing is offered in %s",
  (literal) => {
    const text = `defmodule App.Note do\n  use Ash.Resource\n  attributes do\n    attribute :a, ${literal}`;
    expect(labelsAt(bookApp(""), "lib/note.ex", text)).toEqual([]);
  },
);

describe("the snippet of a whole module", () => {
  const expanded = (app, file, label) =>
    completionsAt(app, file, "‸")
      .find((one) => one.label === label)
      .snippet.replace(/\$\{\d:([^}]*)\}|\$0/g, "$1");

  test.each([
    ["Ash resource", "use Ash.Resource,\n    domain: App.Library,", ["unlisted-resource"]],
    ["Ash domain", "use Ash.Domain, otp_app: :app", ["unconfigured-domain"]],
    ["Ash change", "def change(changeset, _opts, _context) do\n    changeset", []],
    ["Ash validation", "use Ash.Resource.Validation", []],
  ])("%s lacks only its listing", (label, part, codes) => {
    const app = bookApp("");
    const text = expanded(app, "lib/line_item.ex", label);
    expect(text).toMatch(/^defmodule App\.LineItem do\n/);
    expect(text).toContain(part);
    app.type("lib/line_item.ex", text);
    expect(app.diagnostics().map(({ finding }) => finding.code)).toEqual(codes);
  });

  test("has the project's data layer and repo", () => {
    const files = { "lib/db.ex": "defmodule App.Db do\n  use AshPostgres.Repo\nend" };
    const app = bookApp("", { deps: '{:ash_postgres, "~> 2.0"}', files });
    expect(expanded(app, "lib/category.ex", "Ash resource")).toContain(
      'postgres do\n    table "categories"\n    repo App.Db\n  end',
    );
  });

  test.each([
    ["lib/my_cms/blog/changes/set_slug.ex", "MyCMS.Blog.Changes.SetSlug"],
    ["lib/my_cms/blog/resources/tag.ex", "MyCMS.Blog.Tag"],
    ["lib/other/two-words.ex", "Other.TwoWords"],
    ["lib/mix/tasks/shop.seed.ex", "Mix.Tasks.Shop.Seed"],
  ])("%s declares %s", (file, name) => {
    const app = openWorkspace({
      "lib/my_cms.ex": "defmodule MyCMS do\nend",
      "lib/my_cms/blog/resources/post.ex": "defmodule MyCMS.Blog.Post do\nend",
    });
    expect(expanded(app, file, "Ash change")).toContain(`defmodule ${name} do`);
  });

  test("is found by its kind and by `defmodule`, and only outside a module", () => {
    const matches = (text) =>
      completionsAt(bookApp(""), "lib/note.ex", text).map(({ filterText }) => filterText);
    expect(matches("res‸")).toContain("resource");
    expect(matches("defm‸")).toEqual(Array(4).fill("defmodule"));
    expect([matches("defmodule ‸"), matches("defmodule A do\n  ‸")]).toEqual([[], []]);
  });
});
