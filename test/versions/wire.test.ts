import { expect, test } from "vitest";
import { serve } from "../support/backend";
import { itemApp } from "../support/item-app";
import { conformanceApp, openWorkspace } from "../support/workspace";
import { around, attributes } from "./support";

async function deskAt(version) {
  const settings = JSON.stringify({ "ashLens.ashTypescript": version });
  const desk = serve(
    openWorkspace({ ...conformanceApp("desk"), ".vscode/settings.json": settings }),
  );
  const { id } = await desk.data("open_ticket", {
    input: { number: 1, subject: "Jam" },
    fields: ["id"],
  });
  for (const position of [1, 2, 3])
    await desk.data("add_comment", { input: { ticketId: id, text: `Try ${position}`, position } });
  return desk;
}

const fields = ["id"];
const comments = (options) => ({ fields: [{ comments: { fields: ["position"], ...options } }] });
const outcome = ({ errors }) =>
  errors ? [errors[0].type, errors[0].details?.reason].join(" ").trim() : "ok";

// prettier-ignore
test.each([
  ["strictQueryOptions", "list_tickets_plain", { fields, filter: { number: { eq: 1 } } }, "ok", "filter_not_supported disabled"],
  ["strictQueryOptions", "list_tickets_plain", { fields, sort: "number" }, "ok", "sort_not_supported disabled"],
  ["strictQueryOptions", "find_ticket", { fields, getBy: { number: 1 }, sort: "number" }, "ok", "sort_not_supported unsupported"],
  ["strictQueryOptions", "open_ticket", { input: { number: 2, subject: "Smoke" }, page: {} }, "ok", "pagination_not_supported unsupported"],
  ["noFieldsOfNothing", "ping", { fields }, "ok", "invalid_field_selection"],
  ["missingDestroys", "delete_ticket", { identity: "00000000-0000-4000-8000-000000000000" }, "ok", "not_found"],
  ["nestedQueries", "list_tickets", comments({ limit: 1 }), "unknown_field", "ok"],
  ["nestedQueries", "list_tickets", comments({ limit: 1, page: { limit: 1 } }), "unknown_field", "invalid_query_opts"],
  ["nestedQueries", "list_tickets", comments({ limit: -1 }), "unknown_field", "invalid_query_opts"],
  ["nestedQueries", "list_tickets", { fields: [{ assignee: { fields, limit: 1 } }] }, "unknown_field", "invalid_query_opts"],
  ["nestedQueries", "list_tickets_plain", comments({ sort: "position" }), "unknown_field", "sort_not_supported disabled"],
  ["exactKeys", "list_tickets", { fields: ["due_on"] }, "ok", "unknown_field"],
  ["exactKeys", "list_tickets", { fields, sort: "due_on" }, "ok", "unknown_field"],
  ["exactKeys", "list_tickets", { fields, filter: { isUrgent: { eq: true } } }, "ok", "ok"],
  ["exactKeys", "list_tickets", { fields, filter: { number: { not_eq: 1 } } }, "ok", "unknown_filter_operator"],
  ["exactKeys", "find_ticket", { fields, get_by: { number: 1 } }, "ok", "unknown_input"],
  ["exactKeys", "open_ticket", { input: { number: 2, subject: "Smoke", due_on: "2026-01-31" } }, "ok", "unknown_input"],
  ["exactKeys", "open_ticket", { input: { number: 2, subject: "Smoke", browser: { user_agent: "x" } } }, "ok", "unknown_input"],
  ["exactKeys", "timed_tickets", { fields, metadataFields: ["gone"] }, "ok", "unknown_metadata_fields"],
  ["exactKeys", "edit_ticket_by_any", { identity: { number: 1, subject: "Jam" }, input: {} }, "ok", "invalid_identity"],
  ["castFilterValues", "list_tickets", { fields, filter: { status: { eq: "lost" } } }, "ok", "invalid_filter_value"],
  ["castFilterValues", "list_tickets", { fields, filter: { number: { in: ["1", "abc"] } } }, "ok", "invalid_filter_value"],
  ["castFilterValues", "list_tickets", { fields, filter: { labels: { has: "a" } } }, "ok", "ok"],
  ["castFilterValues", "list_tickets", { fields, filter: { site: { eq: {} } } }, "ok", "unknown_filter_operator"],
  ["castFilterValues", "list_tickets", { fields, filter: { and: [true] } }, "invalid_filter_value", "invalid_filter"],
])("%s: %s %j", async (capability, action, request, before, after) => {
  const outcomes = [];
  for (const version of around(capability)) outcomes.push(outcome(await (await deskAt(version)).send(action, request)));
  expect(outcomes).toEqual([before, after]);
});

test("validation says `required` of a missing input from 0.20", async () => {
  const validate = async (version) =>
    outcome(
      await (
        await deskAt(version)
      ).send("open_ticket", { input: { number: 2 } }, { purpose: "validate" }),
    );
  expect(await Promise.all(around("exactKeys").map(validate))).toEqual([
    "invalid_attribute",
    "required",
  ]);
});

test("a to-many selection is filtered, sorted, sliced and paged", async () => {
  const desk = await deskAt("0.18.0");
  const loaded = async (options) =>
    (await desk.data("list_tickets", comments(options)))[0].comments;
  expect(await loaded({ sort: "-position", offset: 1, limit: 1 })).toEqual([{ position: 2 }]);
  expect(await loaded({ filter: { text: { stringEndsWith: "3" } } })).toEqual([{ position: 3 }]);
  expect(await loaded({ sort: "position", page: { offset: 0, limit: 2, count: true } })).toEqual({
    results: [{ position: 1 }, { position: 2 }],
    type: "offset",
    limit: 2,
    offset: 0,
    count: 3,
    hasMore: true,
  });
  const { nextPage } = await loaded({ sort: "position", page: { limit: 2 } });
  expect((await loaded({ sort: "position", page: { limit: 2, after: nextPage } })).results).toEqual(
    [{ position: 3 }],
  );
});

test("under pascal case, 0.20 takes the request's own keys that way too", async () => {
  const { backend } = serve(
    itemApp({
      version: "0.20.0",
      config: "config :ash_typescript, output_field_formatter: :pascal_case",
    }),
  );
  const succeeds = async (request) =>
    (await backend.respond(request, { side: "typescript", purpose: "run" })).success;
  expect(await succeeds({ Action: "list_items", Fields: ["Id"], Filter: { Or: [] } })).toBe(true);
  expect(await succeeds({ action: "list_items", Fields: ["Id"] })).toBe(false);
});

test("`denied_loads` holds for a calculation inside a union's member", async () => {
  const note = `defmodule App.Note do
  use Ash.Resource, data_layer: :embedded, extensions: [AshTypescript.Resource]
  attributes do: attribute(:text, :string, public?: true)
  calculations do: calculate(:secret, :string, expr(text), public?: true)
end`;
  const outcomes = around("nestedLoadChecks").map(async (version) => {
    const app = itemApp({
      version,
      resource: attributes(":body, :union, constraints: [types: [note: [type: App.Note]]]"),
      rpc: "rpc_action :list_items, :read, denied_loads: [body: [note: [:secret]]]",
      files: { "lib/note.ex": note },
    });
    return outcome(
      await serve(app).send("list_items", { fields: [{ body: [{ note: ["secret"] }] }] }),
    );
  });
  expect(await Promise.all(outcomes)).toEqual(["ok", "load_denied"]);
});

test("Money is selected whole or in part", () => {
  const findings = (version, fields) =>
    itemApp({
      version,
      resource: attributes(":price, AshMoney.Types.Money"),
      rpc: `typed_query :card, :read, fields: ${fields}, ts_result_type_name: "Card", ts_fields_const_name: "card"`,
    }).findings();
  expect([findings("0.19.4", "[:price]"), findings("0.19.4", "[price: [:amount]]")]).toEqual([
    [],
    [],
  ]);
  expect(findings("0.17.3", "[price: [:amount]]")).toHaveLength(1);
});
