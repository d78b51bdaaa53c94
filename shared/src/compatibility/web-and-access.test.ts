import { describe, expect, test } from "vitest";
import { SHOP_FILES } from "../../../test/support/shop-app";
import { openWorkspace } from "../../../test/support/workspace";
import { accessChanges } from "./access";
import { notCompared } from "./not-compared";
import { webApiChanges, webApiPairs } from "./web/index";

const router = (domains) =>
  `defmodule Shop.Router do\n  use AshJsonApi.Router, domains: ${domains}\nend\n`;
const FILES = { ...SHOP_FILES, "lib/router.ex": router("[Shop]") };
const [old, now] = [openWorkspace(FILES), openWorkspace(FILES)];

/** Each pair of arguments is a text in the app and its replacement. */
function compared(...edits) {
  const files = { ...FILES };
  for (let index = 0; index < edits.length; index += 2) {
    const file = Object.keys(files).find((name) => files[name].includes(edits[index]));
    files[file] = files[file].replace(edits[index], edits[index + 1]);
  }
  for (const [file, text] of Object.entries(files)) now.write(file, text);
  const pairs = webApiPairs(old.project, now.project);
  const changes = pairs.flatMap(webApiChanges);
  const of = (side) =>
    changes
      .filter((change) => change.side === side)
      .map(({ breaking, subject, message }) => `${breaking ? "!" : "+"} ${subject}: ${message}`);
  return {
    jsonApi: of("json_api"),
    graphql: of("graphql"),
    access: accessChanges(old.project, now.project, pairs).map(
      ({ direction, subject, message }) => `${direction} ${subject}: ${message}`,
    ),
    notCompared: notCompared(old.project, now.project, pairs)
      .map(({ message }) => message)
      .join("\n"),
  };
}

test("moved lines and comments change nothing", () => {
  expect(compared("  attributes do", "  # A note.\n\n  attributes do")).toMatchObject({
    jsonApi: [],
    graphql: [],
    access: [],
  });
});

describe("JSON:API", () => {
  test.each([
    [["      post :stock\n", ""], ["! POST /books: the route was removed"]],
    [
      ['"/:id/price"', '"/:id/cost"'],
      [
        "! PATCH /books/:id/price: the route was removed",
        "+ PATCH /books/:id/cost: the route was added",
      ],
    ],
    [['base "/books"', 'base "books/"'], []],
    [["        get :read\n", ""], ["! GET /authors/:id: the route was removed"]],
    [["      related :author, :read\n", ""], ["! GET /books/:id/author: the route was removed"]],
    [
      [
        "      post :stock\n",
        "",
        "      base_route ",
        '      post Shop.Book, :stock, route: "/books"\n      base_route ',
      ],
      [],
    ],
    [
      ["post :stock", "post :stock, query_params: [:copies]"],
      [
        "! POST /books: the input `copies` was removed",
        "+ POST /books: the query parameter `copies` was added",
      ],
    ],
    [
      [":copies, :integer", ":copies, :integer, allow_nil?: false"],
      [
        "! POST /books: the input `copies` became required",
        "! POST /books: the input `copies` may no longer be null",
      ],
    ],
    [
      ["index :read", "index :read, derive_sort?: false"],
      ["! GET /books: the option `sort` was removed"],
    ],
    [
      ["index :read", "index :read, default_fields: [:title, :author_id]"],
      ["! GET /books: the default field `price` was removed"],
    ],
    [["    includes [:author]\n", ""], ["! book: the include `author` was removed"]],
    [
      ['type "author"', 'type "author"\n field_names :dasherize'],
      ["! author: the field `pen_name` was removed", "+ author: the field `pen-name` was added"],
    ],
    [
      [":pen_name,", ":alias,", 'type "author"', 'type "author"\n field_names alias: :pen_name'],
      [],
    ],
  ])("%j", (edits, expected) => {
    expect(compared(...edits).jsonApi).toEqual(expected);
  });

  test("a domain that the router no longer lists loses its routes", () => {
    expect(compared("domains: [Shop]\nend", "domains: []\nend").jsonApi).toContain(
      "! GET /books: the route was removed",
    );
    expect(compared("domains: [Shop]\nend", "domains: Web.domains()\nend").jsonApi).toEqual([]);
  });

  test("what cannot be read is named, and hides no other module's change", () => {
    const result = compared("post :stock", "Routes.stocking()", "        get :read\n", "");
    expect(result.jsonApi).toEqual(["! GET /authors/:id: the route was removed"]);
    expect(result.notCompared).toContain(
      "JSON:API operations that cannot be read, in: `Shop.Book`.",
    );
    const mapped = compared('type "author"', 'type "author"\n field_names &Names.of/1');
    expect(mapped.jsonApi).toEqual([]);
    expect(mapped.notCompared).toMatch(/cannot be read: `GET \/authors\/:id` and `author`/);
  });
});

describe("GraphQL", () => {
  test.each([
    [["      create :stock_book, :stock\n", ""], ["! stockBook: the mutation was removed"]],
    [
      [":get_author", ":author"],
      ["! getAuthor: the query was removed", "+ author: the query was added"],
    ],
    [
      ["list :list_books, :read", "group :stock do\n list :list_books, :read\n end"],
      ["! listBooks: the query was removed", "+ stock.listBooks: the query was added"],
    ],
    [
      ["list :list_books, :read", "list :list_books, :read, as_mutation?: true"],
      ["! listBooks: the query was removed", "+ listBooks: the mutation was added"],
    ],
    [
      [":copies, :integer", ":copies, :float"],
      ["! stockBook: the input `copies` changed from integer to float"],
    ],
    [
      [":stock_book, :stock", ":stock_book, :stock, hide_inputs: [:copies]"],
      ["! stockBook: the input `copies` was removed"],
    ],
    [
      [":stock_book, :stock", ":stock_book, :stock, result_name: :book"],
      ["! stockBook: the field `result` was removed", "+ stockBook: the field `book` was added"],
    ],
    [
      [
        ":reprice_book, :reprice\n    end\n  end\n\n  attr",
        ":reprice_book, :reprice, identity: false\n    end\n  end\n\n  attr",
      ],
      ["! repriceBook: the argument `id` was removed"],
    ],
    [
      ["type :author", "type :author\n hide_fields [:pen_name]"],
      ["! Author: the field `penName` was removed"],
    ],
    [[":pen_name,", ":alias,", "type :author", "type :author\n field_names alias: :pen_name"], []],
  ])("%j", (edits, expected) => {
    expect(compared(...edits).graphql).toEqual(expected);
  });

  test("a list follows its action's pagination", () => {
    expect(
      compared("list :list_books, :read", "list :list_books, :read, paginate_with: nil").graphql,
    ).toEqual(
      expect.arrayContaining([
        "! listBooks: the option `first` was removed",
        "! listBooks: the result changed from keyset page of Book to list of Book",
      ]),
    );
  });
});

describe("access", () => {
  const ADMIN = "authorize_if actor_attribute_equals(:role, :admin)";
  test.each([
    [
      ["authorize_if actor_present()", "authorize_if always()"],
      ["wider Shop.Book.read: more actors may run it"],
    ],
    [["authorize_if actor_present()", ADMIN], ["narrower Shop.Book.read: fewer actors may run it"]],
    [["authorize_if actor_present()", "forbid_if actor_absent()\n authorize_if always()"], []],
    [
      [":role, :admin", ":role, :clerk"],
      [
        "changed Shop.Book.stock: other actors may run it",
        "changed Shop.Book.reprice: other actors may run it",
      ],
    ],
    [
      [":shelf_mark, :string", ":shelf_mark, :string, public?: true"],
      ["wider Shop.Book.shelf_mark: the field became public"],
    ],
    [
      [":title, :string, public?: true", ":title, :string"],
      ["narrower Shop.Book.title: the field is no longer public"],
    ],
    [[":title, :string, public?: true", ":title, :string, public?: Flags.on?()"], []],
    [
      [`field_policy :price do\n      ${ADMIN}\n    end`, ""],
      ["wider Shop.Book.price: more actors may see it"],
    ],
    [
      ["rpc_action :list_books, :read", "rpc_action :list_books, :everything"],
      ["wider listBooks: more actors may call it"],
    ],
    [["index :read", "index :everything"], ["wider GET /books: more actors may call it"]],
    [
      ["  graphql do\n    queries", "  graphql do\n    authorize? false\n    queries"],
      ["wider Shop: `authorize?` in `graphql` changed from `true` to `false`"],
    ],
  ])("%j", (edits, expected) => {
    expect(compared(...edits).access).toEqual(expected);
  });

  test("a resource that loses its authorizer is open to anyone", () => {
    expect(compared("    authorizers: [Ash.Policy.Authorizer],\n", "").access).toEqual([
      "wider Shop.Book.read: more actors may run it",
      "wider Shop.Book.stock: more actors may run it",
      "wider Shop.Book.reprice: more actors may run it",
      "wider Shop.Book.price: more actors may see it",
    ]);
  });

  test("the code of a custom check is named as not compared", () => {
    const result = compared("authorize_if actor_present()", "authorize_if Shop.IsMember");
    expect(result.access).toEqual(["changed Shop.Book.read: other actors may run it"]);
    expect(result.notCompared).toContain("The code of custom checks: `Shop.IsMember`.");
  });
});
