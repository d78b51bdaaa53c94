import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { itemApp } from "../support/item-app";
import { deskWith, writeClient } from "./client";

const TICKET = { number: 1, subject: "Printer" };

const FAULTS = {
  Zod: (schema, value) =>
    schema.safeParse(value).error?.issues.map((issue) => issue.path.join(".")) ?? [],
  Valibot: (schema, value) => [...new Set(v.safeParse(schema, value).issues?.map(v.getDotPath))],
};

describe.each(Object.keys(FAULTS))("%s", (library) => {
  const name = library.toLowerCase();
  const options = `generate_${name}_schemas: true, ${name}_schema_suffix: "Check"`;
  const load = (app) => writeClient(app).load(`assets/js/ash_${name}.ts`);
  const faults = FAULTS[library];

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
    const { openTicketCheck } = load(deskWith(options));
    expect(faults(openTicketCheck, { ...TICKET, ...change })).toEqual(expected);
  });

  test("arguments go by their mapped names, and the constraints of a NewType count", () => {
    const schemas = load(deskWith(options));
    expect(faults(schemas.solveTicketCheck, { reason1: "x" })).toEqual(["mainReason"]);
    expect(faults(schemas.hireAgentCheck, { displayName: "A", email: "a" })).toEqual(["email"]);
  });

  test.each([
    [String.raw`~r{^/[a-z]+/\d$}i`, "/Items/1", "items/1"],
    [String.raw`~r/^(?<area>\d+)-\d+$/u`, "12-3", "12"],
    [String.raw`Regex.compile!("^a+$")`, "aa", "b"],
    [String.raw`{"^a+$", "i"}`, "A", "b"],
    // The real generator leaves this one out.
    [String.raw`~r/\Aa+\z/`, "b", undefined],
  ])("the pattern %s takes %s, and not %s", (pattern, good, bad) => {
    const app = itemApp({
      config: `config :ash_typescript, ${options}`,
      rpc: "rpc_action :add_item, :create",
      resource: `attributes do\n  uuid_primary_key :id\n  attribute :route, :string, public?: true, constraints: [match: ${pattern}]\nend\n\nactions do\n  defaults [:read, create: :*]\nend`,
    });
    const { addItemCheck } = load(app);
    expect([faults(addItemCheck, { route: good }), faults(addItemCheck, { route: bad })]).toEqual([
      [],
      bad ? ["route"] : [],
    ]);
  });
});
