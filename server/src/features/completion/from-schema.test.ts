import { expect, test } from "vitest";
import { bookApp } from "../../../../test/support/dsl-app";
import { dslCompletions } from "./index";

/** What is offered at the `‸`, once `body` has been typed into a resource that parsed. */
function offered(body, options) {
  const app = bookApp("# here", options);
  const marked = app.text("lib/book.ex").replace("# here", () => body);
  app.type("lib/book.ex", marked.replace("‸", ""));
  const items = dslCompletions(app.workspace, ...app.at("lib/book.ex", marked));
  expect(app.text("lib/book.ex")).toBe(marked.replace("‸", ""));
  return Object.fromEntries(items.map(({ label, snippet }) => [label, snippet]));
}

const inCreate = (line) =>
  `actions do\n  create :add do\n    argument :note, :string\n    ${line}\n  end\nend`;
const inExpr = (text) => `calculations do\n  calculate :it, :string, expr(${text}\nend`;

test.each([
  [inCreate("accept [‸]"), { id: ":id", title: ":title", format: ":format" }],
  [inCreate("accept [:title, :‸"), { id: ":id", format: ":format" }],
  [inCreate("change set_attribute(:format, ‸"), { paper: ":paper", audio: ":audio" }],
  [inCreate("change set_attribute(:title, arg(:‸"), { note: ":note" }],
  [inExpr("loans.‸"), { id: "id", due_on: "due_on", book_id: "book_id", book: "book" }],
  [inExpr("exists(loans, parent(‸"), { title: "title" }],
  [
    "relationships do\n  has_one :loan, App.‸\nend",
    { "App.Book": "App.Book", "App.Loan": "App.Loan" },
  ],
])("%s", (body, wanted) => {
  const all = offered(body);
  expect(
    body.includes("expr(")
      ? Object.fromEntries(Object.keys(wanted).map((key) => [key, all[key]]))
      : all,
  ).toEqual(wanted);
});

test.each([
  ["‸", { actions: "actions do\n\t$0\nend" }],
  [
    "attributes do\n  att‸\nend",
    { attribute: "attribute :${1:name}, :${2:type}", timestamps: "timestamps($0)" },
  ],
  ["attributes do\n  att‸ :note, :string\nend", { attribute: "attribute" }],
  ["attributes do\n  attribute :note, ‸\nend", { string: ":string" }],
  [
    "attributes do\n  attribute :note, :string, public?: true, ‸\nend",
    { "allow_nil?": "allow_nil?: ${1|true,false|}" },
  ],
  [
    "attributes do\n  attribute :note, :string, constraints: [‸\nend",
    { max_length: "max_length: $0" },
  ],
  ["actions do\n  ‸\nend", { create: "create :${1:name} do\n\t$0\nend" }],
  ["actions do\n  read :all do\n    fil‸\nend", { filter: "filter expr($1)" }],
  [inCreate("change ‸"), { set_attribute: "set_attribute($0)" }],
  [inExpr("title <> ‸"), { format: "format", string_downcase: "string_downcase($0)" }],
  [inExpr("id == ^‸"), { actor: "actor($0)" }],
])("%s", (body, wanted) => expect(offered(body)).toMatchObject(wanted));

test("what does not fit is not offered", () => {
  expect(
    offered("attributes do\n  attribute :note, :string, public?: true, ‸\nend"),
  ).not.toHaveProperty("public?");
  expect(offered(inCreate("change ‸"))).not.toHaveProperty("transition_state");
  expect(offered("‸")).not.toHaveProperty("policies");
  expect(offered("‸", { use: "authorizers: [Ash.Policy.Authorizer]" })).toHaveProperty("policies");
  expect(offered("def helper(book), do: book.‸")).toEqual({});
  expect(offered(inCreate("change fn changeset, _ -> ‸ end"))).toEqual({});
  expect(offered(inCreate('description "a ‸"'))).toEqual({});
});
