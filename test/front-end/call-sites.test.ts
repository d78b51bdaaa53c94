import { expect, test } from "vitest";
import { checkCallSites } from "../../server/src/features/front-end/call-checks";
import { ashLens } from "../support/disk";
import { deskWithFrontEnd, openOnDisk } from "./app";

const withCalls = (calls) =>
  openOnDisk(deskWithFrontEnd({ "assets/js/a.ts": `import * as rpc from "./ash_rpc";\n${calls}` }));

async function warningsOn(calls) {
  const app = withCalls(calls);
  const found = await checkCallSites(app, app.project);
  return found.map((one) => `${one.code} ${/«(.*)»/.exec(app.show(one))[1]}`);
}

test.each([
  [
    'rpc.listTickets({ fields: ["id"], filter: { or: [{ isUrgent: { eq: true } }] } })',
    "mapped-name-in-query isUrgent",
  ],
  ['rpc.listTickets({ fields: ["id"], sort: "-isUrgent" })', "mapped-name-in-query isUrgent"],
  ['rpc.listTickets({ fields: ["id"], page: { limit: 5 } })', "misleading-page { limit: 5 }"],
  ['rpc.listTickets({ fields: ["id"], page: { offset: 5 } })', "misleading-page { offset: 5 }"],
  ["rpc.listTickets({ fields: [] })", "empty-selection []"],
  ["rpc.listTickets({ fields: [{ headline: { args: {} } }] })", "missing-calculation-argument {}"],
  ["rpc.validateGetTicket({})", "unusable-validation validateGetTicket"],
])("%s is warned of", async (call, warning) => {
  expect(await warningsOn(call)).toEqual([warning]);
});

test("calls that work, or that cannot be seen whole, are not", async () => {
  const calls = `declare const more: { offset: number }, fields: "id"[];
rpc.listTickets({ fields: ["isUrgent"], page: { limit: 5, offset: 0 }, sort: "dueOn" });
rpc.listTickets({ fields, page: { limit: 5, ...more } });
rpc.pageTickets({ fields: ["id"], page: { limit: 5 } });
rpc.openTicket({ input: { number: 1, subject: "a", isUrgent: true }, fields: [] });
// ash-lens:ignore empty-selection
rpc.listTickets({ fields: [] });`;
  expect(await warningsOn(calls)).toEqual([]);
});

test("check reports them with --front-end, at the configured level", () => {
  const app = withCalls("rpc.listTickets({ fields: [] });");
  expect(ashLens(app.root, "check").stdout).toBe("No problems in 8 resources.\n");
  app.write({ ".vscode/settings.json": '{ "ashLens.rules": { "empty-selection": "error" } }' });
  expect(ashLens(app.root, "check", "--front-end")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("assets/js/a.ts:2:27: error empty-selection"),
  });
});
