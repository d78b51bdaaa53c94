import { expect, test } from "vitest";
import { connect } from "../lsp/client";
import { bookApp } from "../support/dsl-app";
import { ROOT } from "../support/workspace";

const BOOK = `actions do
  update :renew do
    argument :weeks, :integer, allow_nil?: false
  end

  update :mark_lost
end

code_interface do
  define :renew, args: [:weeks]
end`;
const CALLER = "defmodule App.Desk do\n  def run(book), do: App.Book.renew!(book, 2)\nend\n";

async function editor(textDocument = {}) {
  const app = bookApp(BOOK, { files: { "lib/desk.ex": CALLER } });
  const client = await connect(ROOT, { workspace: app.workspace, capabilities: { textDocument } });
  await client.open("lib/book.ex", app.text("lib/book.ex"));
  await client.open("lib/desk.ex", CALLER);
  return client;
}

test("an unused action fades, moves with its line, and comes back once it is used", async () => {
  const client = await editor({ publishDiagnostics: { tagSupport: { valueSet: [1] } } });
  const faded = () =>
    client.published("lib/book.ex")?.diagnostics.filter(({ tags }) => tags?.includes(1));
  const hint = () => [
    { code: "unused-declaration", severity: 4, range: client.rangeOf("lib/book.ex", "mark_lost") },
  ];
  await expect.poll(faded, { timeout: 30_000 }).toMatchObject(hint());
  expect(faded()[0].message).toContain("cannot see another application");

  await client.replace("lib/book.ex", "  actions do", "  # A line.\n  actions do");
  await expect.poll(() => client.published("lib/book.ex").version).toBe(2);
  expect(faded()).toMatchObject(hint());

  await client.replace("lib/desk.ex", "book, 2)", "Ash.update!(book, action: :mark_lost), 2)");
  await expect.poll(faded, { timeout: 30_000 }).toEqual([]);
});

test("signature help is plain text for a client that declares nothing else", async () => {
  const client = await editor();
  const position = client.rangeOf("lib/desk.ex", "2)").start;
  const help = await client.request("textDocument/signatureHelp", "lib/desk.ex", { position });
  expect(help.signatures[0].parameters[help.activeParameter]).toEqual({
    label: "weeks",
    documentation: "weeks: :integer, required",
  });
});

test("the call hierarchy and the rename of a define are served", async () => {
  const client = await editor();
  const range = client.rangeOf("lib/desk.ex", "renew!");
  const at = { position: range.start };
  const [item] = await client.request("textDocument/prepareCallHierarchy", "lib/desk.ex", at);
  const incoming = await client.connection.sendRequest("callHierarchy/incomingCalls", { item });
  expect(incoming).toMatchObject([{ from: { name: "run/1" }, fromRanges: [range] }]);
  const outgoing = await client.connection.sendRequest("callHierarchy/outgoingCalls", {
    item: incoming[0].from,
  });
  expect(outgoing).toMatchObject([{ to: item, fromRanges: [range] }]);

  expect(await client.request("textDocument/prepareRename", "lib/desk.ex", at)).toEqual({
    range,
    placeholder: "renew",
  });
  const { changes } = await client.request("textDocument/rename", "lib/desk.ex", {
    ...at,
    newName: "extend",
  });
  expect(changes[client.uriOf("lib/desk.ex")]).toEqual([{ range, newText: "extend!" }]);
  const onModule = { position: client.rangeOf("lib/desk.ex", "App.Book").start };
  expect(await client.request("textDocument/prepareRename", "lib/desk.ex", onModule)).toBeNull();
});
