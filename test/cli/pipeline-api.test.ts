import fs from "node:fs";
import { createRequire } from "node:module";
import { beforeAll, expect, test } from "vitest";
import { readLines } from "../conformance/lib/product.mjs";

const lens = createRequire(import.meta.url)("../../dist/api.js");
const DESK = "test/conformance/data/apps/desk";
const SIDE = "typescript";
const asJson = (value) => JSON.parse(lens.stringifyJson(value));

let project, ticket;
beforeAll(async () => {
  [project] = await lens.openProjects(DESK);
  ticket = project.resource("Desk.Support.Ticket");
});

test("the four stages, as the manual joins them, give the real server's replies", async () => {
  const [source] = /^async function answer[^]*?^\}/m.exec(
    fs.readFileSync("docs/pipeline.md", "utf8"),
  );
  const answer = new Function("lens", "project", "store", `return ${source}`)(
    lens,
    project,
    new lens.MemoryStore(),
  );
  const lines = readLines(`${DESK}/expected/rpc.jsonl`).filter(
    ({ endpoint }) => endpoint === "run",
  );
  const exact = (line) => !line.quirk && !line.unordered && !JSON.stringify(line).includes('"<');
  let compared = 0;
  for (const line of lines.slice(0, 40)) {
    const reply = asJson(await answer(line.request));
    if (exact(line) && ++compared) expect(reply, line.name).toMatchObject(line.response);
  }
  expect(compared).toBeGreaterThan(25);
  expect(asJson(await answer({ action: "nothing" }))).toMatchObject({
    success: false,
    errors: [{ type: "action_not_found" }],
  });
});

test("records from elsewhere can stand in for the second stage", () => {
  const request = lens.parseRequest(project, SIDE, {
    action: "oldest_ticket",
    fields: ["isUrgent", "dueOn"],
  });
  const value = lens.castValue(project, SIDE, ticket, {
    "urgent?": true,
    due_on: "2026-03-10",
    subject: "Unasked",
    number: 1,
  });
  expect(asJson(lens.formatResult(request, lens.extractResult(request, { value })))).toEqual({
    success: true,
    data: { isUrgent: true, dueOn: "2026-03-10" },
  });
});

test("selection, extraction and formatting work alone", () => {
  const contract = lens.contractsByName(project, SIDE).get("list_tickets");
  const record = lens.castValue(project, SIDE, ticket, {
    number: 1,
    subject: "Printer",
    refund: "12.50",
    site: { line1: "1 Mill Lane" },
  });
  const template = lens.selectFields(project, contract, ["refund", { site: ["line1"] }]);
  expect(asJson(lens.extractFields(project, SIDE, [record], template))).toEqual([
    { refund: "12.50", site: { line1: "1 Mill Lane" } },
  ]);
  expect(() => lens.selectFields(project, contract, ["colour"])).toThrow(lens.Refusal);

  const { type } = lens.findField(ticket, "first_reply_at");
  const time = lens.castValue(project, SIDE, type, "2026-03-01T10:15:00+01:00");
  expect(lens.formatValue(project, SIDE, type, time)).toBe("2026-03-01T09:15:00Z");
  expect(() => lens.castValue(project, SIDE, type, "soon")).toThrow(lens.Refusal);
});

test("an error is built once, and formatted in each side's dialect", () => {
  const errors = [lens.fieldProblem("required", "is required", ["dueOn"])];
  expect(asJson(lens.formatErrors(project, SIDE, errors)).errors).toMatchObject([
    { type: "required", fields: ["dueOn"] },
  ]);
  expect(asJson(lens.formatErrors(project, "kotlin", errors)).errors).toMatchObject([
    { field: "dueOn" },
  ]);
});
