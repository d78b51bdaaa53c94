import { expect, test } from "vitest";
import { bookApp } from "../../../test/support/dsl-app";
import { actorNames } from "./actors";

const policy = (check) =>
  `policies do\n  policy always() do\n    authorize_if ${check}\n  end\nend`;

test.each([
  ["", "", []],
  ["", "extensions: [AshAuthentication]", ["App.Book"]],
  ["changes do\n  change relate_actor(:loans)\nend", "", ["App.Loan"]],
  ["changes do\n  change relate_actor(:loans, field: :loan)\nend", "", []],
  [policy("relates_to_actor_via([:loans, :book])"), "", ["App.Book"]],
  [policy("relates_to_actor_via([:loans, Paths.rest()])"), "", []],
  [policy("relating_to_actor(:loans)"), "", ["App.Loan"]],
  ["paper_trail do\n  belongs_to_actor :by, App.Loan\nend", "", ["App.Loan"]],
  ["admin do\n  actor? true\nend", "", ["App.Book"]],
])("%j with %j shows the actors %j", (body, use, actors) => {
  expect(actorNames(bookApp(body, { use }).project)).toEqual(actors);
});
