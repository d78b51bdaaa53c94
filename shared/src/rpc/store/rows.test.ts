import { describe, expect, test } from "vitest";
import { serve, serveDesk, serveItems } from "../../../../test/support/backend";
import { conformanceApp, openWorkspace } from "../../../../test/support/workspace";
import { SIDES } from "../../sides/index";
import { exampleRequest } from "../example-request";
import { allProblems } from "../parse/all-problems";
import { contractsByName } from "../../contract/contract";
import { Context } from "../context";
import { storedResources } from "./sample-rows";

describe.each(["desk", "fleet"])("the sample rows of %s", (name) => {
  async function sampled() {
    const { backend } = serve(openWorkspace(conformanceApp(name)));
    await backend.sample(30);
    const tables = () =>
      storedResources(backend.project).map((resource) => [...backend.store.rows(resource.name)]);
    return { backend, tables };
  }

  test("are complete, valid for their types, and the same each time", async () => {
    const { backend, tables } = await sampled();
    expect(new Set(tables().map((rows) => rows.length))).toEqual(new Set([30]));
    expect(tables()).toEqual((await sampled()).tables());
    expect(await backend.reload(backend.project)).toEqual(new Map());
  });

  test("give every action an example request that works, and leave no trace of the search", async () => {
    const { backend, tables } = await sampled();
    const endpoints = SIDES.flatMap((side) => [...contractsByName(backend.project, side).values()]);
    expect(endpoints.length).toBeGreaterThan(3);
    for (const endpoint of endpoints) {
      const { request, works } = await exampleRequest(backend, endpoint);
      // That one wants a table with a single row.
      expect({ request, works }).toMatchObject({ works: endpoint.rpc.name !== "only_trip" });
      expect(allProblems(new Context(backend.project, endpoint.rpc.side), request)).toEqual([]);
    }
    expect(tables()).toEqual((await sampled()).tables());
  });
});

test("sample rows point at each other", async () => {
  const { backend, data } = serveDesk();
  await backend.sample(8);
  const comments = await data("list_comments", {
    fields: [{ ticket: [{ tags: ["slug"] }], author: ["email"] }],
  });
  expect(comments).toEqual(
    Array(8).fill({
      ticket: { tags: [{ slug: expect.any(String) }] },
      author: { email: expect.stringMatching(/@example.com$/) },
    }),
  );
  expect(await data("list_notes", { tenant: "acme", fields: ["id"] })).toHaveLength(8);
});

test("sample values keep to patterns, lengths and ranges", async () => {
  const { backend } = serveItems({
    attributes: [
      String.raw`:plate, :string, constraints: [match: ~r/^[A-Z]{2}-\d{3}$/]`,
      ":pin, :string, constraints: [min_length: 30, max_length: 31]",
      ":debt, :integer, constraints: [max: -5]",
      ":share, :decimal, constraints: [greater_than: 0, less_than: 1]",
      ":spots, {:array, :uuid}, constraints: [min_length: 3]",
    ],
  });
  await backend.sample(50);
  expect(await backend.reload(backend.project)).toEqual(new Map());
});

test("each fault of a seed is named with its place", async () => {
  const good = { number: 1, subject: "One", spam_score_2: 0.5 };
  expect(
    await serveDesk().plant({
      Tiket: [],
      Tag: {},
      "Desk.Support.Ticket": [good, good, { number: 0, colour: 1, site: {} }, 4],
    }),
  ).toEqual([
    "Tiket: no resource has this module or type name.",
    "Tag: this must be a list of records.",
    "Desk.Support.Ticket[1]: an earlier record has the same number.",
    "Desk.Support.Ticket[2]: `number` must be at least 1.",
    "Desk.Support.Ticket[2]: `colour` is not an attribute of Desk.Support.Ticket.",
    "Desk.Support.Ticket[2].site: `line1` is required.",
    "Desk.Support.Ticket[2]: `subject` is required.",
    "Desk.Support.Ticket[3]: a record must be an object.",
  ]);
});

test("a row that no longer fits is set aside, and comes back whole when the edit is undone", async () => {
  const { app, backend, data, plant } = serveItems({
    attributes: [":size, :string", ":note, :string"],
  });
  await plant({ Item: [{ size: "12", note: "kept" }, { size: "large" }] });
  const before = app.text("lib/item.ex");

  app.type(
    "lib/item.ex",
    before
      .replace(":size, :string", ":size, :integer")
      .replace(":note, :string", ":rank, :integer, default: 3"),
  );
  expect(await backend.reload(app.project)).toEqual(new Map([["App.Item", 1]]));
  expect(await data("list", { fields: ["size", "rank"] })).toEqual([{ size: 12, rank: 3 }]);

  app.type("lib/item.ex", before);
  await backend.reload(app.project);
  expect(await data("list", { fields: ["size", "note"] })).toEqual([
    { size: "12", note: "kept" },
    { size: "large", note: null },
  ]);
});

test("sample rows pass the base filter, and end after they start", async () => {
  const { backend, data } = serveItems({
    attributes: [":deleted_at, :utc_datetime", ":starts_on, :date", ":ends_on, :date"],
    more: "resource do\n  base_filter expr(is_nil(deleted_at))\nend",
  });
  await backend.sample(4);
  const items = await data("list", { fields: ["startsOn", "endsOn"] });
  expect(items.map(({ startsOn, endsOn }) => startsOn < endsOn)).toEqual([true, true, true, true]);
});
