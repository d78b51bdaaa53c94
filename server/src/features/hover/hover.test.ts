import { expect, test } from "vitest";
import { itemApp } from "../../../../test/support/item-app";
import { conformanceApp, openWorkspace } from "../../../../test/support/workspace";
import { hover } from "./index";

const desk = openWorkspace(conformanceApp("desk"));
desk.workspace.settings.set({ languages: ["typescript", "kotlin"] });
const fleet = openWorkspace(conformanceApp("fleet"));
const TICKET = "lib/desk/support/ticket.ex";
const markdown = (app, file, marked) => hover(app.workspace, ...app.at(file, marked))?.markdown;

function expectInOrder(text, parts) {
  let from = 0;
  for (const part of parts) {
    expect(text.slice(from)).toContain(part);
    from = text.indexOf(part, from);
  }
}

test.each([
  [
    TICKET,
    "attribute :sub‸ject",
    [
      "attribute :subject, :string",
      "min_length: 3",
      "One line that sums",
      "TypeScript",
      "subject: string",
      "Kotlin",
      "val subject: Field<String>",
    ],
  ],
  [
    TICKET,
    "attribute ‸:urgent?",
    ["default: false", "isUrgent: boolean", "val isUrgent: Field<Boolean>"],
  ],
  [
    TICKET,
    "expr(sta‸tus == :open)",
    [
      "attribute :status",
      "values: [:open, :on_hold, :solved]",
      '"on_hold" | "open" | "solved"',
      "Field<Status>",
    ],
  ],
  [
    TICKET,
    "has_many :comm‸ents",
    [
      "has_many :comments, Desk.Support.Comment",
      "comments: Array<CommentResourceSchema>",
      "Field<List<Comment>>",
    ],
  ],
  [TICKET, "sum :minutes_sp‸ent", ["sum :minutes_spent", "minutesSpent: number", "Field<Long?>"]],
  [
    TICKET,
    "argument :include_sol‸ved?",
    ["argument :include_solved?, :boolean", "includeSolved?: boolean | null", "val includeSolved"],
  ],
  [TICKET, "metadata :cach‸ed?", ["isCached?: boolean", "val isCached: Boolean?"]],
  [
    TICKET,
    "Types.S‸la,",
    ["tier_1_minutes: [type: :integer", "firstTierMinutes: number", "Kotlin", "Sla"],
  ],
  [
    TICKET,
    ":priority, :at‸om",
    ["one_of: [:low, :normal, :high]", '"high" | "low" | "normal"', "TicketPriority"],
  ],
  [TICKET, "user_ag‸ent", ["userAgent: string", "val userAgent: Field<String>"]],
  [
    TICKET,
    "read :sea‸rch",
    [
      "Required inputs: `query`",
      "Optional inputs: `include_solved?`",
      "Pagination: none",
      "Result: a list of",
      "function searchTickets(",
      "suspend fun searchTickets(",
    ],
  ],
  [
    TICKET,
    "read :by_off‸set",
    ["Pagination: offset, required, countable, 2 a page by default", "Result: a page of"],
  ],
  [TICKET, "attribute :spam_sc‸ore_2", [":float", "it is not public"]],
  [
    TICKET,
    "defmodule Desk.Support.Tic‸ket",
    ["request for help", "type TicketResourceSchema", "data class Ticket("],
  ],
  [
    "lib/desk/support.ex",
    "rpc_action :find_ti‸cket",
    ["Result: one", "getBy: { number: number }", "RpcResult<Ticket?>"],
  ],
  [
    "lib/desk/support.ex",
    "resource Com‸ment do",
    ["Desk.Support.Comment", "type CommentResourceSchema"],
  ],
  ["lib/desk/support.ex", "typed_query :ticket_in‸box", ["const ticketInboxFields"]],
  ["lib/desk/types/sla.ex", "breach‸ed?: [type", ["isBreached: boolean | null", "val isBreached"]],
])("in %s, %s", (file, marked, parts) => expectInOrder(markdown(desk, file, marked), parts));

test("`require_attributes` makes an input required, unless a default fills it", () => {
  const app = itemApp({
    resource: `attributes do
attribute :a, :string
attribute :b, :string
attribute :c, :string, default: "c"
end
actions do
create :add, accept: [:a, :b, :c], require_attributes: [:a, :c]
update :edit, accept: [:a, :b], require_attributes: [:b]
end`,
  });
  expect(markdown(app, "lib/item.ex", ":a‸dd")).toContain(
    "Required inputs: `a`\n- Optional inputs: `b`, `c`",
  );
  expect(markdown(app, "lib/item.ex", ":ed‸it")).toContain("Required inputs: `b`\n");
});

test("an RPC action is told in the client's names alone", () => {
  const text = markdown(desk, "lib/desk/support.ex", "rpc_action :search_ti‸ckets");
  expectInOrder(text, ["Optional inputs: `includeSolved`", "a list of `Ticket`"]);
  expect(text).not.toMatch(/include_solved|Desk\./);
  expect(markdown(desk, "lib/desk/support.ex", "rpc_action :find_ti‸cket")).toContain(
    "Found by: `number`",
  );
});

test("in a fragment or wrapper, names belong to the resource that is built from it", () => {
  expectInOrder(markdown(fleet, "lib/fleet/depot/vehicle/actions.ex", "create :regis‸ter do"), [
    "Required inputs: `plate`",
    "function register_vehicle(",
  ]);
  expectInOrder(markdown(fleet, "lib/fleet/resource.ex", "integer_primary_key :i‸d"), [
    ":integer",
    "id: number",
  ]);
});

test("there is none between names", () => {
  expect([
    markdown(desk, TICKET, "attributes d‸o"),
    markdown(desk, TICKET, "use Ash.Reso‸urce"),
  ]).toEqual([undefined, undefined]);
});

test("an unknown type says why", () => {
  const app = itemApp({
    resource: "attributes do\nattribute :shape, Geo.Point, public?: true\nend",
  });
  expectInOrder(markdown(app, "lib/item.ex", ":sha‸pe"), [
    "not fully known",
    "| unknown /* Geo.Point is not in the project",
  ]);
});

test("users' text is never a link, HTML or the end of a code block", () => {
  const app = itemApp({
    resource:
      'attributes do\nattribute :a, :atom, public?: true, description: "[x](command:evil) <b>", constraints: [one_of: [:"```"]]\nend',
  });
  const text = markdown(app, "lib/item.ex", "attribute :‸a");
  expect(text).toContain("\\[x\\]\\(command\\:evil\\) \\<b\\>");
  expect(text).toMatch(/^````elixir\n/);
});
