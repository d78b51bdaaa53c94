import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "vitest";
import { appFolder, deskWithFrontEnd, frontEnd, SUPPORT, TICKET } from "../front-end/app";
import { ashLens } from "../support/disk";
import { connect } from "./client";
import { connectHere } from "./in-process";

const TICKETS = "assets/js/tickets.ts";
const CONFIRMS = {
  workspace: { workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } },
};

async function openDesk(options, more) {
  const files = deskWithFrontEnd({ "lib/row.html.heex": "<%= @ticket.due_on %>", ...more });
  const client = await connectHere(appFolder(files), options);
  await client.open(TICKET);
  const rename = (newName) =>
    client.request("textDocument/rename", TICKET, {
      position: client.rangeOf(TICKET, "due_on, :date").start,
      newName,
    });
  return { client, rename };
}

const baseNames = (uris) => uris.map((uri) => uri.split("/").at(-1)).sort();

test("a rename asks for confirmation of probable uses", async () => {
  const { rename } = await openDesk({ capabilities: CONFIRMS });
  const { documentChanges, changeAnnotations } = await rename("deadline");
  const unsure = documentChanges.filter(({ edits }) =>
    edits.some(({ annotationId }) => changeAnnotations[annotationId]?.needsConfirmation),
  );
  expect(baseNames(unsure.map(({ textDocument }) => textDocument.uri))).toEqual(["row.html.heex"]);
  expect(documentChanges).toHaveLength(5);
});

test("a client that cannot ask gets them as a list, and a refusal with its reason", async () => {
  const { client, rename } = await openDesk();
  const { changes } = await rename("deadline");
  expect(baseNames(Object.keys(changes))).toEqual([
    "fields.ts",
    "ticket.ex",
    "tickets.ts",
    "view.tsx",
  ]);
  expect(client.log.join("\n")).toMatch(/1 probable use[^]*lib\/row.html.heex:1:13/);
  await expect(rename("subject")).rejects.toThrow("subject is already a field");
});

test("the rename quick fix reaches the front end too", async () => {
  const script = 'import { listTickets } from "./ash_rpc";\nlistTickets({ fields: ["late?"] });';
  const { client } = await openDesk({}, { "assets/js/late.ts": script });
  await client.replace(
    TICKET,
    "attribute :due_on",
    "attribute :late?, :boolean, public?: true\n    attribute :due_on",
  );
  const actions = await client.request("textDocument/codeAction", TICKET, {
    range: client.rangeOf(TICKET, "late?"),
    context: { diagnostics: [] },
  });
  const { changes } = actions.find(({ title }) => title.startsWith("Rename to late")).edit;
  expect(Object.entries(changes).find(([uri]) => uri.endsWith("late.ts"))[1]).toMatchObject([
    { newText: "late" },
  ]);
});

test("an unsaved script is warned of, and leads to the Elixir declaration", async () => {
  const { client } = await openDesk();
  await client.open(TICKETS);
  await client.replace(TICKETS, '[sort, "number"]', '[sort, "isUrgent"]');
  await expect.poll(() => client.codes(TICKETS)).toEqual(["mapped-name-in-query"]);
  const [{ range }] = await client.request("textDocument/definition", TICKETS, {
    position: client.rangeOf(TICKETS, "isUrgent").start,
  });
  expect(client.text(TICKET).split("\n")[range.start.line]).toContain("attribute :urgent?");
});

test("drift is announced as the source is typed, and is no diagnostic", async () => {
  const root = appFolder(deskWithFrontEnd());
  ashLens(root, "generate", "--target", "typescript");
  const client = await connectHere(root, { initializationOptions: { drift: true } });
  let outdated;
  client.connection.onNotification("ashLens/drift", (params) => void ({ outdated } = params));
  await client.open(TICKET);
  await client.replace(TICKET, "due_on, :date", "due_on, {:array, :date}");
  await expect.poll(() => outdated?.[0]?.changed).toContain("TicketResourceSchema");
  expect(client.codes(TICKET)).toEqual([]);
  await client.replace(TICKET, "due_on, {:array, :date}", "due_on, :date");
  await expect.poll(() => outdated).toEqual([]);
});

test("a file's name cannot put a link into a notification", async () => {
  const { client, rename } = await openDesk(
    {},
    { "lib/[x](command:y).heex": "<%= @ticket.due_on %>" },
  );
  const shown = new Promise((resolve) =>
    client.connection.onNotification("window/showMessage", resolve),
  );
  await rename("deadline");
  expect(await shown).toMatchObject({ message: expect.stringContaining("[x] (command:y).heex") });
});

test("hover on an RPC action gives its number of calls, so that an unused one shows", async () => {
  const { client } = await openDesk();
  await client.open(SUPPORT);
  const hover = async (name) =>
    (
      await client.request("textDocument/hover", SUPPORT, {
        position: client.rangeOf(SUPPORT, name).start,
      })
    ).contents.value;
  expect(await hover("search_tickets")).toMatch(/\n1 call in the front end\.$/);
  expect(await hover("list_comments")).toMatch(/\nNo calls in the front end\.$/);
});

test("an editor that may hide its scripts gets no edit for them, until it has sent one", async () => {
  const { client, rename } = await openDesk({ clientInfo: { name: "Neovim" } });
  expect(baseNames(Object.keys((await rename("deadline")).changes))).toEqual(["ticket.ex"]);
  expect(client.log.join("\n")).toMatch(
    /assets\/js\/tickets.ts:\d+:\d+ \(may have unsaved changes/,
  );

  await client.open(TICKETS);
  await client.edit(TICKETS, [
    {
      range: { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } },
      newText: "// Unsaved.\n\n",
    },
  ]);
  const { changes } = await rename("deadline");
  expect(baseNames(Object.keys(changes))).toEqual(["fields.ts", "ticket.ex", "tickets.ts"]);
  const lines = client.text(TICKETS).split("\n");
  const [, edits] = Object.entries(changes).find(([uri]) => uri.endsWith(TICKETS));
  for (const { start, end } of edits.map(({ range }) => range))
    expect(lines[start.line].slice(start.character, end.character)).toBe("dueOn");
});

// This one has the built server, so that the worker's bundle is found beside it.
test("a file that a link leads to as well is edited once", async () => {
  const root = appFolder(deskWithFrontEnd());
  fs.symlinkSync(`${root}/assets/js`, `${root}/assets/linked`);
  const client = await connect(root);
  await client.open(TICKET);
  const position = client.rangeOf(TICKET, "due_on, :date").start;
  const { changes } = await client.request("textDocument/rename", TICKET, {
    position,
    newName: "deadline",
  });
  expect(baseNames(Object.keys(changes))).toEqual([
    "fields.ts",
    "ticket.ex",
    "tickets.ts",
    "view.tsx",
  ]);
});

test("a rename shows its progress, and its button cancels it", async () => {
  const { client, rename } = await openDesk({
    capabilities: { window: { workDoneProgress: true } },
    // The front end is read until the button is pressed, so the rename cannot end first.
    frontEnd: {
      async run(name, request, signal) {
        if (signal && !signal.aborted) await once(signal, "abort");
        return frontEnd.run(name, request, signal);
      },
    },
  });
  const steps = [];
  client.connection.onUnhandledProgress(({ token, value }) => {
    steps.push(value.title ?? value.kind);
    if (value.cancellable)
      void client.connection.sendNotification("window/workDoneProgress/cancel", { token });
  });
  await expect(rename("deadline")).rejects.toThrow("Rename was cancelled.");
  expect(steps).toEqual(["Renaming due_on", "end"]);
});
