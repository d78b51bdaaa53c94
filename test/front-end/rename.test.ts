import { describe, expect, test } from "vitest";
import { itemFiles } from "../support/item-app";
import { mixFile } from "../support/workspace";
import { deskWithFrontEnd, openOnDisk, SUPPORT, TICKET } from "./app";

const TICKETS = "assets/js/tickets.ts";
const desk = (more) => openOnDisk(deskWithFrontEnd(more));
const items = (parts) =>
  openOnDisk({
    "mix.exs": mixFile(),
    ...itemFiles(parts),
  });

describe("in the front end", () => {
  test("a field changes wherever the checker ties it, and local names stay", async () => {
    const app = desk();
    app.generate();
    const client = app.text("assets/js/ash_types.ts");
    expect(await app.rename(TICKET, "attribute :due‸_on", "deadline")).toEqual({
      changed: ["fields.ts", "ticket.ex", "tickets.ts", "view.tsx"],
      offered: [],
    });
    for (const expected of [
      '"-insertedAt" : "deadline"',
      "{ deadline: { lessThan",
      "{ deadline: dueOn, priority",
      "extra.deadline",
      'Row["deadline"]',
      "dueOn: string)",
    ])
      expect(app.text(TICKETS)).toContain(expected);
    expect(app.text("assets/js/view.tsx")).toMatch(
      /\{ subject, deadline: dueOn \}[^]*TITLES.deadline\} \$\{dueOn\}[^]*deadline=\{row.deadline\}/,
    );
    expect(app.text("assets/js/ash_types.ts")).toBe(client);
  });

  test.each([
    ["attribute :urg‸ent?", "pressing?", 'field_names pressing?: "isUrgent"'],
    ["attribute :urg‸ent?", "is_urgent", 'field_names has_comments?: "hasComments"'],
    ["argument :include‸_solved?", "with_solved", 'search: [with_solved: "includeSolved"]'],
  ])("%s as %s keeps its client name, so nothing there changes", async (marked, name, written) => {
    const app = desk();
    expect((await app.rename(TICKET, marked, name)).changed).toEqual(["ticket.ex"]);
    expect(app.text(TICKET)).toContain(written);
  });

  test.each([
    [TICKET, "argument :que‸ry", "terms", "input: { terms: query,"],
    [TICKET, "metadata :took‸_ms", "spent", 'metadataFields: ["spent"]'],
    [TICKET, "metadata :took‸_ms", "spent", "timed[0].spent"],
    [SUPPORT, ":search‸_tickets", "find_tickets", "rpc.findTickets({"],
    [SUPPORT, ":list‸_tickets,", "all_tickets", "api = { listTickets: allTickets }"],
    [SUPPORT, ":open‸_ticket,", "open", "open as openTicket,"],
    [TICKETS, "found[0].due‸On", "dueDate", "found[0].dueDate"],
  ])("%s %s as %s", async (file, marked, name, written) => {
    const app = desk();
    await app.rename(file, marked, name);
    expect(app.text(TICKETS)).toContain(written);
  });

  test("an RPC action takes its types along, and a calculation's argument its key", async () => {
    const app = desk();
    await app.rename(SUPPORT, ":list‸_tickets,", "all_tickets");
    await app.rename(TICKET, "argument :lead‸_in", "prefix");
    expect(app.text("assets/js/lib/fields.ts")).toMatch(
      /InferAllTicketsResult<[^]*args: \{ prefix: [^]*satisfies AllTicketsFields/,
    );
    expect(app.text("assets/js/invoices.ts")).toContain("const listTickets");
  });

  test("what cannot be proved is offered, and not changed", async () => {
    const app = desk({
      "assets/js/loose.ts": `import { listTickets, listComments } from "./ash_rpc";
        type Mirror = { id: string; subject: string; dueOn: string };
        export async function load(form: { register(name: string): void }, raw: any) {
          const rows: Mirror[] = raw;
          form.register("dueOn");
          return [rows[0].dueOn,
            raw.dueOn];
        }`,
      "assets/js/Row.svelte": "<p>{ticket.dueOn} is dueOn</p>",
      "lib/desk_web/row.html.heex": "<%= @ticket.due_on %>",
      "lib/desk/late.ex": `defmodule Desk.Late do
        # :due_on
        def late?(%Desk.Support.Ticket{due_on: due_on}), do: due_on
        def query(q), do: Ash.Query.filter(q, due_on < today())
      end`,
      "priv/repo/migrations/1_create.exs": "add :due_on, :date",
    });
    const { changed, offered } = await app.rename(TICKET, "attribute :due‸_on", "deadline");
    expect(changed).toEqual(["fields.ts", "late.ex", "ticket.ex", "tickets.ts", "view.tsx"]);
    expect(offered.sort()).toEqual([
      "Row.svelte: <p>{ticket.«dueOn»} is dueOn</p> (read from a value that is named after the resource)",
      "late.ex: def query(q), do: Ash.Query.filter(q, «due_on» < today()) (a name that nothing else in the project has)",
      'loose.ts: form.register("«dueOn»"); (a name that nothing else in the project has)',
      "loose.ts: raw.«dueOn»]; (a name that nothing else in the project has)",
      "loose.ts: return [rows[0].«dueOn», (a hand-written type that mirrors the resource)",
      "loose.ts: type Mirror = { id: string; subject: string; «dueOn»: string }; (a hand-written type that mirrors the resource)",
      "row.html.heex: <%= @ticket.«due_on» %> (read from a value that is named after the resource)",
    ]);
  });

  test("a constant that two resources share is offered", async () => {
    const app = desk({
      "assets/js/both.ts": `import { listNotes, listComments } from "./ash_rpc";
        const BOTH = ["text"] as const;
        listNotes({ tenant: "a", fields: [...BOTH] });
        listComments({ fields: [...BOTH] });`,
    });
    const { offered } = await app.rename(
      "lib/desk/support/comment.ex",
      "attribute(:te‸xt",
      "words",
    );
    expect(offered).toEqual([
      'both.ts: const BOTH = ["«text»"] as const; (shared with the field of that name in Desk.Accounts.Note)',
    ]);
  });

  test("a front end outside the mix project is found through the client's path", async () => {
    const server = Object.entries(
      itemFiles({ config: 'config :ash_typescript, output_file: "../web/src/rpc.ts"' }),
    );
    const app = openOnDisk({
      ...Object.fromEntries(server.map(([file, text]) => [`server/${file}`, text])),
      "server/mix.exs": mixFile(),
      "web/package.json": "{}",
      "web/pages/a.js": 'import { listItems } from "../src/rpc";\nlistItems({ fields: ["id"] });',
    });
    await app.rename("server/lib/item.ex", "primary_key :i‸d", "key");
    expect(app.text("web/pages/a.js")).toContain('fields: ["key"]');
  });
});

describe("in the DSL", () => {
  test.each([
    [
      TICKET,
      "read :sea‸rch",
      "find",
      { [TICKET]: "argument_names find: [", [SUPPORT]: ":search_tickets, :find" },
    ],
    [
      SUPPORT,
      ":unique‸_number",
      "by_number",
      { [TICKET]: "identity :by_number,", [SUPPORT]: ":_primary_key, :by_number]" },
    ],
    [
      TICKET,
      "belongs_to :assig‸nee",
      "owner",
      {
        [TICKET]: "[:owner_id, :site",
        [SUPPORT]: "%{owner: [",
        "lib/desk/accounts/agent.ex": ":owner_id",
      },
    ],
    [
      TICKET,
      "[:assignee‸_id",
      "agent_id",
      { [TICKET]: "Agent, public?: true, source_attribute: :agent_id" },
    ],
    [
      "lib/desk/support/comment.ex",
      "belongs_to :tic‸ket",
      "topic",
      { [TICKET]: "Comment, public?: true, destination_attribute: :topic_id" },
    ],
    [
      "lib/desk/types/sla.ex",
      "breached‸?: [",
      "late?",
      { "lib/desk/types/sla.ex": 'late?: "isBreached"' },
    ],
  ])("%s %s as %s", async (file, marked, name, written) => {
    const app = desk();
    await app.rename(file, marked, name);
    for (const [changed, text] of Object.entries(written))
      expect(app.text(changed)).toContain(text);
  });

  test("defaults that relied on the old name are written out", async () => {
    const app = items({
      resource: `code_interface do\n  define :tag\nend\n\nrelationships do\n  has_many :parts, __MODULE__, no_attributes?: true\nend\n\nactions do\n  defaults [:read]\n\n  update :tag do\n    argument :parts, {:array, :map}\n    change manage_relationship(:parts, type: :append)\n  end\nend`,
    });
    await app.rename("lib/item.ex", "update :t‸ag", "label");
    await app.rename("lib/item.ex", "has_many :pa‸rts", "pieces");
    expect(app.text("lib/item.ex")).toMatch(
      /define :tag, action: :label[^]*argument :parts[^]*manage_relationship\(:parts, :pieces, type/,
    );
  });
});

test.each([
  ["attribute :due‸_on", "subject", "`subject` is already a field of Desk.Support.Ticket."],
  ["attribute :due‸_on", "due_1", /has an underscore before a digit/],
  ["attribute :due‸_on", "Due On", /not a plain Elixir name/],
  ["attribute :due‸_on", "aggregates", /Ash reserves/],
  ["attribute :due‸_on", "primary_phone", /are both `primaryPhone`/],
  ["belongs_to :assig‸nee", "spam_score_2", /already a field/],
  ["argument :que‸ry", "trace_id_1", /already an input of `search`/],
  ["defaults [:re‸ad", "list", /comes from `defaults`/],
])("renaming %s to %s is refused", async (marked, name, reason) => {
  await expect(desk().rename(TICKET, marked, name)).rejects.toThrow(reason);
});
