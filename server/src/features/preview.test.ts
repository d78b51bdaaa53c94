import { expect, test } from "vitest";
import { itemApp } from "../../../test/support/item-app";
import { conformanceApp, openWorkspace } from "../../../test/support/workspace";
import { linesOf } from "../workspace/positions";
import { preview, previewDefinition } from "./preview";

const desk = openWorkspace(conformanceApp("desk"));
const TICKET = "lib/desk/support/ticket.ex";

function show(app, name, marked, language = "typescript", scope = "module") {
  const [file, position] = app.at(name, marked);
  const request = { file, position, language, scope };
  const result = preview(app.workspace, request);
  const lines = linesOf(result?.text ?? "");
  return (
    result && {
      ...result,
      highlighted: result.highlights.map((range) => lines.getText(range).split("\n")[0]),
      definitionOf(text) {
        const target = previewDefinition(
          app.workspace,
          request,
          lines.positionAt(result.text.indexOf(text) + 1),
        );
        return `${target.file.split("/").at(-1)} ${app.workspace.positions.lines(target.file).getText(target.range)}`;
      },
    }
  );
}

test("a resource shows its own declarations, and the whole client on request", () => {
  const own = show(desk, "lib/desk/support/tag.ex", "attribute :wei‸ght").text;
  expect(own).toContain("function weighTag");
  expect(own).not.toContain("function createTag");
  const whole = show(
    desk,
    "lib/desk/support/tag.ex",
    "attribute :wei‸ght",
    "typescript",
    "client",
  ).text;
  for (const part of ["ash_types.ts", "function createTag", "function listAgents", "ash_zod.ts"])
    expect(whole).toContain(part);
});

test.each(["typescript", "kotlin"])("a domain shows the %s of its own actions", (language) => {
  const { text } = show(desk, "lib/desk/accounts.ex", "typescript_r‸pc", language);
  expect([text.includes(" hireAgent"), text.includes(" openTicket")]).toEqual([true, false]);
});

test("a type shows what uses it, and a fragment its resource", () => {
  expect(show(desk, "lib/desk/types/color.ex", "use A‸sh").text).toContain(
    "type TagResourceSchema",
  );
  expect(
    show(
      openWorkspace(conformanceApp("fleet")),
      "lib/fleet/depot/vehicle/actions.ex",
      "act‸ions do",
    ).text,
  ).toContain("type VehicleResourceSchema");
});

test("Kotlin is shown for typescript_rpc alone, and says whose design it is", () => {
  const { text } = show(desk, TICKET, "attri‸butes", "kotlin");
  for (const part of [
    "Ash Lens's own",
    "calls the actions of typescript_rpc",
    "data class Ticket(",
  ])
    expect(text).toContain(part);
});

test("the declaration under the cursor is highlighted", () => {
  expect(show(desk, TICKET, "attribute :due_on, :date, pub‸lic").highlighted).toContain(
    "dueOn: AshDate | null",
  );
  expect(show(desk, TICKET, "attribute :due_on, :date, pub‸lic", "kotlin").highlighted[0]).toBe(
    "val dueOn: Field<LocalDate?> = Field.Absent,",
  );
  expect(show(desk, TICKET, "change set_attri‸bute(:status").highlighted).toContain(
    "export type SolveTicketInput = {",
  );
  expect(show(desk, "lib/desk/support.ex", "rpc_act‸ion :ping").highlighted).toContain(
    "export async function ping(config: {",
  );
});

test("a definition in a pane is the Elixir name", () => {
  const pane = show(desk, TICKET, "attri‸butes");
  expect(
    [
      "primaryPhone: ",
      "firstTierMinutes: ",
      "mainReason: ",
      "function solveTicket",
      "TicketResourceSchema =",
    ].map(pane.definitionOf),
  ).toEqual([
    "ticket.ex phone_1",
    "sla.ex tier_1_minutes",
    "ticket.ex reason_1",
    "support.ex solve_ticket",
    "ticket.ex Desk.Support.Ticket",
  ]);
  expect(show(desk, TICKET, "attri‸butes", "kotlin").definitionOf("val primaryPhone")).toBe(
    "ticket.ex phone_1",
  );
});

test("while the source is broken, the last good text stays on the same lines, and says so", () => {
  const app = itemApp({});
  const good = show(app, "lib/item.ex", "attri‸butes");
  app.type(
    "lib/item.ex",
    app
      .text("lib/item.ex")
      .replace("uuid_primary_key :id", "attribute :a, [\n    uuid_primary_key :id"),
  );
  const broken = show(app, "lib/item.ex", "attri‸butes");
  expect(broken.staleBecause).toMatch(
    /item\.ex does not parse \(line \d+\): showing the last good text/,
  );
  expect(broken.text).toBe(good.text.replace("\n\n", `\n// ⚠ ${broken.staleBecause}\n`));
  expect(broken.definitionOf("id: UUID")).toBe("item.ex id");
});

test.each([
  [
    { "lib/domain.ex": "defmodule App.Domain do\nuse Ash.Domain\nend" },
    "rpc_action :list_items, :read",
  ],
  [
    { "config/config.exs": "import Config\nconfig :app, ash_domains: []" },
    "App.Domain is not in `ash_domains`",
  ],
  [
    {
      "lib/item.ex":
        "defmodule App.Loose do\nuse Ash.Resource, data_layer: :embedded\nattributes do\nend\nend",
    },
    "no exposed resource holds it",
  ],
])("a resource that is not exposed gets an explanation: %#", (files, explanation) => {
  for (const language of ["typescript", "kotlin"])
    expect(show(itemApp({ files }), "lib/item.ex", "attri‸butes", language).text).toContain(
      explanation,
    );
});

test("a file without Ash has no preview", () => {
  expect(
    show(itemApp({ files: { "lib/web.ex": "defmodule Web do\nend" } }), "lib/web.ex", "W‸eb"),
  ).toBeUndefined();
});

test.each([
  ["attribute :due_‸on", "dueOn: AshDate | null;"],
  ["defmodule Desk.Support.Tic‸ket", "id: UUID;"],
  ["relation‸ships do", "assigneeId: UUID | null;"],
])(
  "with the cursor at %s, the line to show is not the list of primitive fields",
  (marked, line) => {
    const { text, reveal } = show(desk, TICKET, marked);
    expect(text.split("\n")[reveal.line].trim()).toBe(line);
  },
);

test.each(["module", "client"])("a listed module that is missing is named, in the %s", (scope) => {
  const app = itemApp({});
  app.write("lib/item.ex", undefined);
  const { text } = show(app, "lib/domain.ex", "typescript_rpc‸", "typescript", scope);
  expect(text).toContain("⚠ The resource App.Item was not found.");
  expect(text).not.toContain("exposes no resources");
});
