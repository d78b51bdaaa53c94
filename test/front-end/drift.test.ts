import { format } from "prettier";
import { expect, test } from "vitest";
import { driftOf } from "../../server/src/features/front-end/drift";
import { deskWithFrontEnd, openOnDisk, SUPPORT, TICKET } from "./app";

function generatedDesk() {
  const app = openOnDisk(deskWithFrontEnd());
  app.generate();
  return {
    app,
    edit: (file, from, to) => app.write({ [file]: app.text(file).replace(from, to) }),
    drift: () => driftOf(app, app.project),
  };
}

test("there is none with a current client, and a missing one is told apart", async () => {
  const app = openOnDisk(deskWithFrontEnd());
  expect(await driftOf(app, app.project)).toMatchObject({ isMissing: true });
  expect(await generatedDesk().drift()).toBeUndefined();
});

test("layout, quotes, comments and order are no drift", async () => {
  const { app, drift } = generatedDesk();
  for (const file of ["assets/js/ash_rpc.ts", "assets/js/ash_types.ts"]) {
    const text = app
      .text(file)
      .replace(/^\/\/.*\n/, "// By another tool.\n")
      .replace(/(^ {2}subject: string;\n)(.*;\n)/m, "$2$1")
      .replaceAll(": string | null;", ": null | string;");
    const options = { parser: "typescript", singleQuote: true, semi: false, printWidth: 40 };
    app.write({ [file]: await format(text, options) });
  }
  expect(await drift()).toBeUndefined();
});

test("a changed field shows as the lines that differ", async () => {
  const { edit, drift } = generatedDesk();
  edit(TICKET, "attribute :due_on, :date", "attribute :due_on, :integer");
  const { changed, onDisk, generated, writtenByAshLens } = await drift();
  expect([changed.includes("TicketResourceSchema"), writtenByAshLens]).toEqual([true, true]);
  expect(onDisk).toContain("dueOn: AshDate | null;");
  expect(generated).toContain("dueOn: number | null;");
  expect(generated).not.toContain("AgentResourceSchema =");
});

test("a renamed RPC action shows as one gone and one new", async () => {
  const { edit, drift } = generatedDesk();
  edit(SUPPORT, ":list_tickets,", ":all_tickets,");
  expect((await drift()).changed).toEqual(expect.arrayContaining(["allTickets", "listTickets"]));
});

test.each([
  ["a type", "attribute :due_on, :date", "attribute :due_on, Elsewhere.type()"],
  ["a field", /attribute :due_on.*/, "Elsewhere.fields()"],
])("%s that has become unknown is no change", async (_, from, to) => {
  const { edit, drift } = generatedDesk();
  edit(TICKET, from, to);
  expect((await drift())?.changed).toBeUndefined();
});
