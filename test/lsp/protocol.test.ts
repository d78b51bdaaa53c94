import { PassThrough } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { openConnection } from "../../server/src/lsp/connection";
import { plainTextOf } from "../../server/src/lsp/plain-text";
import { serve } from "../../server/src/lsp/server";
import { itemFiles } from "../support/item-app";
import { openWorkspace, readFolder, ROOT } from "../support/workspace";
import { connect, WATCHES } from "./client";

const CUSTOMER = "lib/shop/customer.ex";

/** A client that declares only what it is given, on a disk in memory. */
async function bareClient({ workspace, ...others } = {}, files = readFolder("examples")) {
  const client = await connect(ROOT, {
    bare: true,
    workspace: openWorkspace(files).workspace,
    capabilities: { ...others, workspace: { ...WATCHES.capabilities.workspace, ...workspace } },
    initializationOptions: WATCHES.initializationOptions,
    answer: (method) => (method === "workspace/applyEdit" ? { applied: true } : null),
  });
  const file = CUSTOMER in files ? CUSTOMER : "lib/item.ex";
  await client.open(file, files[file]);
  await expect.poll(() => client.published(file)).toBeDefined();
  return client;
}

const actionsOf = (client) =>
  client.request("textDocument/codeAction", CUSTOMER, {
    range: client.rangeOf(CUSTOMER, "address_line_1"),
    context: { diagnostics: [] },
  });

test.each([
  [undefined, "plaintext"],
  [["plaintext", "markdown"], "plaintext"],
  [["markdown", "plaintext"], "markdown"],
])("a client whose hover formats are %j gets %s", async (contentFormat, kind) => {
  const client = await bareClient({ textDocument: { hover: { contentFormat } } });
  const position = client.rangeOf(CUSTOMER, "address_line_1").start;
  const { contents } = await client.request("textDocument/hover", CUSTOMER, { position });
  expect(contents).toEqual({ kind, value: expect.stringContaining("TypeScript") });
  expect(/\*\*|```/.test(contents.value)).toBe(kind === "markdown");
});

test("plain text keeps the lines, lists and code, and loses the markup and escapes", () => {
  const markdown =
    "**A** `b_c` d\\_e \\<f\\> [g](command:h)\n\n- i\n  - j\n\n---\n\n```ts\nk<*l*>\n```\n\n| m | n |\n|-|-|\n| `o` | p |";
  expect(plainTextOf(markdown)).toBe(
    "A b_c d_e <f> g\n\n- i\n  - j\n\n---\n\nk<*l*>\n\nm | n\no | p",
  );
});

test("a client without code action literals gets commands that apply the fix", async () => {
  const client = await bareClient({ workspace: { applyEdit: true } });
  expect(client.served.codeActionProvider).toBe(true);
  const commands = await actionsOf(client);
  for (const command of commands)
    expect(Object.keys(command)).toEqual(["title", "command", "arguments"]);
  const rename = commands.find(({ title }) => title.startsWith("Rename"));
  expect(client.served.executeCommandProvider.commands).toContain(rename.command);
  await client.connection.sendRequest("workspace/executeCommand", rename);
  const sent = () => client.requests.find(({ method }) => method === "workspace/applyEdit");
  await expect.poll(sent).toBeDefined();
  const document = TextDocument.create("", "", 0, client.text(CUSTOMER));
  const edits = sent().params.edit.changes[client.uriOf(CUSTOMER)];
  expect(TextDocument.applyEdits(document, edits)).toContain("attribute :address_line1,");
});

test("a client that can apply neither literals nor edits is offered no action", async () => {
  expect(await actionsOf(await bareClient())).toEqual([]);
});

test("code actions have no field that the client did not declare", async () => {
  const codeActionLiteralSupport = { codeActionKind: { valueSet: [] } };
  const client = await bareClient({ textDocument: { codeAction: { codeActionLiteralSupport } } });
  const fields = new Set((await actionsOf(client)).flatMap(Object.keys));
  fields.delete("command");
  expect([...fields].sort()).toEqual(["diagnostics", "edit", "kind", "title"]);
});

test.each([false, true])(
  "related places and newer kinds are sent only if declared: %s",
  async (isDeclared) => {
    const valueSet = Array.from({ length: 26 }, (_, index) => index + 1);
    const textDocument = {
      publishDiagnostics: { relatedInformation: true },
      documentSymbol: { symbolKind: { valueSet } },
      completion: { completionItemKind: { valueSet } },
    };
    const resource =
      "attributes do\n  attribute :a, :string\n  attribute :a, :string\nend\nidentities do\n  identity :one, [:a]\nend";
    const client = await bareClient(isDeclared ? { textDocument } : {}, itemFiles({ resource }));
    const file = "lib/item.ex";
    const position = client.rangeOf(file, ":a, :str").end;
    const completions = await client.request("textDocument/completion", file, { position });
    const hasNewKind = (items) => items.some(({ kind }) => kind > 18);
    expect([
      client.published(file).diagnostics.some((one) => "relatedInformation" in one),
      hasNewKind(await client.request("textDocument/documentSymbol", file)),
      hasNewKind(completions.items ?? completions),
    ]).toEqual([isDeclared, isDeclared, isDeclared]);
  },
);

test("requests are refused before initialize and after shutdown", async () => {
  const [input, output] = [new PassThrough(), new PassThrough()];
  serve(openConnection(input, output), openWorkspace({}).workspace, "0.0.0");
  const client = createMessageConnection(output, input);
  onTestFinished(() => client.dispose());
  client.listen();
  const initialize = () => client.sendRequest("initialize", { processId: null, capabilities: {} });
  const symbols = () => client.sendRequest("workspace/symbol", { query: "" });

  await expect(symbols()).rejects.toMatchObject({ code: -32002 });
  await initialize();
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  expect(await symbols()).toEqual([]);
  await client.sendRequest("shutdown");
  await expect(symbols()).rejects.toMatchObject({ code: -32600 });
  await expect(client.sendRequest("ashLens/explorer")).rejects.toMatchObject({ code: -32600 });
});
