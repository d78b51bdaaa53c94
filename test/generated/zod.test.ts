import { expect, test } from "vitest";
import { itemApp } from "../support/item-app";
import { deskWith, writeClient } from "./client";

const ZOD = "assets/js/ash_zod.ts";
const faults = (schema, value) =>
  schema.safeParse(value).error?.issues.map((issue) => issue.path.join(".")) ?? [];

const TICKET = { number: 1, subject: "Printer" };

test.each([
  [{}, []],
  [{ number: 0 }, ["number"]],
  [{ number: 1.5 }, ["number"]],
  [{ subject: undefined }, ["subject"]],
  [{ subject: "ab" }, ["subject"]],
  [{ subject: "a".repeat(81) }, ["subject"]],
  [{ status: "on_hold", priority: "high", isUrgent: true, dueOn: "2026-03-02" }, []],
  [{ status: "lost", priority: "none" }, ["status", "priority"]],
  [{ id: "not a uuid", dueOn: "tomorrow" }, ["id", "dueOn"]],
  [{ labels: ["a", 1] }, ["labels.1"]],
  [{ sla: { firstTierMinutes: 5, isBreached: false } }, []],
  [{ sla: { isBreached: false } }, ["sla.firstTierMinutes"]],
  [{ site: { line2: "Flat 1" } }, ["site.line1"]],
  [{ uploads: [{ fileName: "a.png", byteSize: -1 }] }, ["uploads.0.byteSize"]],
  [{ evidence: { errorCode: 7 } }, []],
  [{ evidence: { errorCode: "seven" } }, ["evidence"]],
])("a ticket with %j is refused at %j", (change, expected) => {
  const { openTicketZodSchema } = writeClient(deskWith()).load(ZOD);
  expect(faults(openTicketZodSchema, { ...TICKET, ...change })).toEqual(expected);
});

test("arguments go by their mapped names, and the constraints of a NewType count", () => {
  const schemas = writeClient(deskWith()).load(ZOD);
  expect(faults(schemas.solveTicketZodSchema, { reason1: "x" })).toEqual(["mainReason"]);
  expect(faults(schemas.hireAgentZodSchema, { displayName: "A", email: "a" })).toEqual(["email"]);
});

test("a pattern carries over, slashes and flags too", () => {
  const app = itemApp({
    config: "config :ash_typescript, generate_zod_schemas: true",
    rpc: "rpc_action :add_item, :create",
    resource: String.raw`attributes do
  uuid_primary_key :id
  attribute :route, :string, public?: true, constraints: [match: ~r{^/[a-z]+/\d$}i]
end

actions do
  defaults [:read, create: :*]
end`,
  });
  const { addItemZodSchema } = writeClient(app).load(ZOD);
  expect(faults(addItemZodSchema, { route: "/Items/1" })).toEqual([]);
  expect(faults(addItemZodSchema, { route: "items/1" })).toEqual(["route"]);
});
