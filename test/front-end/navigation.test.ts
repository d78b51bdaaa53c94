import { describe, expect, test } from "vitest";
import { mappedNameHints } from "../../server/src/features/client-names";
import { explorerTree } from "../../server/src/features/explorer";
import { frontEndHover, hover } from "../../server/src/features/hover";
import { definitionsOf, referencesTo } from "../../server/src/features/navigation";
import { findWorkspaceSymbols } from "../../server/src/features/workspace-symbols";
import { conformanceApp, openWorkspace, ROOT } from "../support/workspace";
import { deskWithFrontEnd, openOnDisk, SUPPORT, TICKET } from "./app";

const TICKETS = "assets/js/tickets.ts";
const FIELDS = "assets/js/lib/fields.ts";

describe("definition", () => {
  test.each([
    [TICKETS, "list‸Tickets({", "support.ex: rpc_action :«list_tickets»"],
    [FIELDS, '"due‸On", "isUrgent"', "ticket.ex: attribute :«due_on»"],
    [FIELDS, '"isUr‸gent"', "ticket.ex: attribute :«urgent?»"],
    [FIELDS, 'author: ["display‸Name"]', ":«display_name»"],
    [FIELDS, "lead‸In", "argument :«lead_in»"],
    [FIELDS, "firstTier‸Minutes", "sla.ex: «"],
    [TICKETS, "include‸Solved", "argument :«include_solved?»"],
    [TICKETS, '"-inserted‸At"', ":«inserted_at»"],
    ["assets/js/view.tsx", "row.sub‸ject", "attribute :«subject»"],
    [SUPPORT, ":search_tickets, :sea‸rch", "ticket.ex: read :«search»"],
    [SUPPORT, ":unique‸_number", "ticket.ex: identity :«unique_number»"],
    [TICKET, "field_names urg‸ent?", "attribute :«urgent?»"],
  ])("from %s %s", async (file, marked, expected) => {
    const app = openOnDisk(deskWithFrontEnd());
    const found = definitionsOf(app, await app.at(file, marked)).map(app.show);
    expect(found).toEqual([expect.stringContaining(expected)]);
  });

  test("a name that merely looks alike leads nowhere", async () => {
    const app = openOnDisk(deskWithFrontEnd());
    for (const marked of ["due‸On: string", '"due‸On"', "const list‸Tickets"])
      expect(await app.at("assets/js/invoices.ts", marked)).toBeUndefined();
  });
});

test("references span the DSL, a fragment and the front end", async () => {
  const app = openOnDisk(deskWithFrontEnd());
  app.write({
    [TICKET]: app.text(TICKET).replace("use Ash.Resource,", "use Ash.Resource, fragments: [Late],"),
    "lib/late.ex": `defmodule Late do
  use Spark.Dsl.Fragment, of: Ash.Resource
  calculations do
    calculate :late, :boolean, expr(due_on < today())
  end
end`,
  });
  const found = await referencesTo(app, await app.at(TICKETS, "found[0].due‸On"), true);
  const shown = found.map(app.show);
  expect(shown[0]).toContain("attribute :«due_on»");
  expect(shown).toContain("late.ex: calculate :late, :boolean, expr(«due_on» < today())");
  expect(new Set(shown.map((line) => line.split(":")[0]))).toEqual(
    new Set(["ticket.ex", "late.ex", "fields.ts", "tickets.ts", "view.tsx"]),
  );
});

describe("hover says where a type hides a null", () => {
  test.each([
    [":‸minutes_spent", "Null when there are no related rows"],
    ["attribute :upl‸oads", "Null until it is set"],
    ["attribute :evid‸ence", "Only the member that it holds"],
  ])("on %s", (marked, note) => {
    const app = openWorkspace(conformanceApp("desk"));
    expect(hover(app.workspace, ...app.at(TICKET, marked)).markdown).toContain(note);
  });

  test("in the front end too, and not on a count", async () => {
    const app = openOnDisk(deskWithFrontEnd());
    app.write({ [FIELDS]: app.text(FIELDS).replace('"body",', '"body", "minutesSpent",') });
    const shown = async (marked) =>
      frontEndHover(app.project, (await app.at(FIELDS, marked)).symbols[0]);
    expect(await shown("mi‸nutesSpent")).toMatch(/sum :minutes_spent[^]*no related rows/);
    expect(await shown("comment‸Count")).not.toContain("⚠");
  });
});

describe("client names in Elixir", () => {
  const { workspace, text } = openWorkspace(conformanceApp("desk"));

  test("an inlay hint follows each declaration that is mapped", () => {
    const lines = text(TICKET).split("\n");
    const hints = mappedNameHints(workspace, `${ROOT}/${TICKET}`).map(
      ({ position, label }) =>
        `${lines[position.line].slice(0, position.character).trim()} ${label}`,
    );
    expect(hints).toContain("attribute :urgent? → isUrgent");
    expect(hints).toContain("argument :include_solved? → includeSolved");
    expect(hints.join()).not.toContain("due_on");
  });

  test.each([
    ["isUrgent", "urgent?"],
    ["listTick", "list_tickets"],
  ])("the workspace symbol %s is %s", (query, declared) => {
    const [{ file, range }] = findWorkspaceSymbols(workspace, query);
    expect(workspace.positions.lines(file).getText(range)).toBe(declared);
  });

  test("the explorer has domains, then resources, then RPC actions", () => {
    const support = explorerTree(workspace, (place) => place).find(
      ({ label }) => label === "Desk.Support",
    );
    const ticket = support.children.find(({ label }) => label === "Ticket");
    expect(ticket.location.file).toBe(`${ROOT}/${TICKET}`);
    const labels = ticket.children.map(({ label }) => label);
    expect(labels).toEqual(labels.toSorted((a, b) => a.localeCompare(b, "en")));
    expect(ticket.children[labels.indexOf("listTickets")]).toMatchObject({
      detail: "read",
      rpc: { action: "list_tickets", side: "typescript" },
    });
  });
});
