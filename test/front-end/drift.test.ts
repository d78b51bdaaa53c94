import { format } from "prettier";
import { expect, test } from "vitest";
import { errorsStopping } from "../../server/src/features/codegen-errors";
import { driftOf } from "../../server/src/features/front-end/drift";
import { ashLens } from "../support/disk";
import { deskWithFrontEnd, openOnDisk, SUPPORT, TICKET } from "./app";

const CONFIG = "config/config.exs";
const CLIENT = ["assets/js/ash_rpc.ts", "assets/js/ash_types.ts"];

function generatedDesk() {
  const app = openOnDisk(deskWithFrontEnd());
  app.generate();
  return {
    app,
    edit: (file, from, to) => app.write({ [file]: app.text(file).replace(from, to) }),
    /** Makes the client look as if Mix had written it. */
    disown() {
      for (const file of CLIENT)
        app.write({ [file]: app.text(file).replace(/^.*\n/, "// By another tool.\n") });
    },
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
  for (const file of CLIENT) {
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
])("%s that has become unknown is no change to another tool's client", async (_, from, to) => {
  const { edit, disown, drift } = generatedDesk();
  disown();
  edit(TICKET, from, to);
  expect((await drift())?.changed).toBeUndefined();
});

test.each([
  ["an endpoint", CONFIG, '"/rpc/run"', '"/api/run"', "run_endpoint", "/api/run"],
  [
    "a description",
    TICKET,
    "One line that sums",
    "A line that sums",
    "assets/js/ash_types.ts",
    "A line",
  ],
])(
  "after %s changes, the editor and `generate --check` agree",
  async (_, file, from, to, name, shown) => {
    const { app, edit, drift } = generatedDesk();
    edit(file, from, to);
    const { changed, generated } = await drift();
    expect(changed).toContain(name);
    expect(generated).toContain(shown);
    expect(ashLens(app.root, "generate", "--target", "typescript", "--check").status).toBe(1);
  },
);

test("the endpoint is compared in a client of ash_typescript too, unless Elixir works it out", async () => {
  const { app, edit, disown, drift } = generatedDesk();
  disown();
  edit(CLIENT[0], 'const url = "/rpc/run";', 'await fetchFunction("/rpc/run", fetchOptions);');
  expect(await drift()).toBeUndefined();
  edit(CONFIG, '"/rpc/run"', '"/api/run"');
  expect((await drift()).changed).toEqual(["run_endpoint"]);
  expect(ashLens(app.root, "generate", "--target", "typescript", "--check").stdout).toContain(
    "These differ: run_endpoint.",
  );
  edit(CLIENT[0], '"/rpc/run"', '"/api/run"');
  edit(CONFIG, '"/api/run"', 'System.get_env("RPC_URL")');
  expect((await drift())?.changed).toBeUndefined();
});

test("the errors that stop codegen are counted", () => {
  const { app, edit } = generatedDesk();
  const count = () => errorsStopping("ash-lens", app.workspace, app.project).length;
  expect(count()).toBe(0);
  edit(TICKET, "attribute :due_on", "attribute :vip?, :boolean, public?: true\n attribute :due_on");
  expect(count()).toBe(1);
});
