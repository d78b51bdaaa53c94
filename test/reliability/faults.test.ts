import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { LSPErrorCodes } from "vscode-languageserver/node";
import { generatorFor } from "../../shared/src/generators/index";
import { RULES } from "../../shared/src/rules/index";
import { deskWithFrontEnd, TICKET } from "../front-end/app";
import { connect, WATCHES } from "../lsp/client";
import { ashLens, scratchFolder, writeFiles } from "../support/disk";
import { scaledDesk } from "../support/scaled-desk.mjs";
import { sampled } from "../support/seeded";
import { openWorkspace, readFolder, ROOT } from "../support/workspace";

const CUSTOMER = "lib/shop/customer.ex";
const fail = () => JSON.parse("{");
afterEach(() => vi.restoreAllMocks());

async function openExamples() {
  const files = {
    ...readFolder("examples"),
    ".vscode/settings.json": '{ "ashLens.languages": ["typescript", "kotlin"] }',
  };
  const client = await connect(ROOT, {
    workspace: openWorkspace(files).workspace,
    ...WATCHES,
  });
  await client.open(CUSTOMER, files[CUSTOMER]);
  await expect.poll(client.resources).toBe(2);
  return client;
}

const previewOf = (client, file, options, ...token) =>
  client.connection.sendRequest(
    "ashLens/preview",
    {
      uri: client.uriOf(file),
      position: { line: 0, character: 0 },
      language: "typescript",
      scope: "module",
      ...options,
    },
    ...token,
  );

test("a rule that throws costs its own findings and a log line", async () => {
  vi.spyOn(
    RULES.find(({ code }) => code === "invalid-field-name"),
    "resource",
  ).mockImplementation(fail);
  const client = await openExamples();
  expect(client.codes(CUSTOMER)).toEqual([]);
  expect(client.codes("lib/shop/sales.ex")).toContain("invalid-rpc-name");
  expect(client.log).toContainEqual(
    expect.stringContaining("invalid-field-name failed on Shop.Customer"),
  );
});

test("a generator that throws costs its own preview and hover, and a log line", async () => {
  for (const method of ["declarationsOf", "describe"] as const)
    vi.spyOn(generatorFor("kotlin"), method).mockImplementation(fail);
  const client = await openExamples();
  expect((await previewOf(client, CUSTOMER, { language: "kotlin" })).text).toContain("failed");
  expect((await previewOf(client, CUSTOMER, {})).text).toContain("CustomerResourceSchema");
  const position = client.rangeOf(CUSTOMER, "address_line_1").start;
  const hover = await client.request("textDocument/hover", CUSTOMER, { position });
  expect(hover.contents.value).toMatch(/\*\*TypeScript\*\*[^]*Kotlin.*failed/);
  expect(client.log.filter((line) => line.includes("SyntaxError"))).toHaveLength(2);

  vi.restoreAllMocks();
  expect((await previewOf(client, CUSTOMER, { language: "kotlin" })).text).toContain(
    "class Customer",
  );
});

test.each(
  sampled(
    [
      ["its own watcher", {}],
      ["the client's", WATCHES],
    ],
    1,
  ),
)("a switch of branch that changes a thousand files settles, with %s", async (_, options) => {
  const branch = (first, name) =>
    Object.fromEntries(
      Array.from({ length: 750 }, (_, offset) => {
        const index = first + offset;
        const attribute = `attribute :${index % 7 === first % 7 ? name : "fine"}, :string, public?: true`;
        return [
          `lib/part_${Math.floor(index / 50)}/r${index}.ex`,
          `defmodule R${index} do\n  use Ash.Resource, extensions: [AshTypescript.Resource]\n  typescript do: type_name("${name[0]}${index}")\n  attributes do: ${attribute.replace(" ", "(")})\nend\n`,
        ];
      }),
    );
  const [before, after] = [branch(0, "a_1"), branch(250, "b?")];
  const root = scratchFolder({ ...readFolder("examples"), ...before });
  const client = await connect(root, options);
  await expect.poll(client.resources).toBe(752);

  const gone = [0, 1, 2, 3, 4].map((part) => `lib/part_${part}`);
  for (const folder of gone) fs.rmSync(`${root}/${folder}`, { recursive: true });
  writeFiles(root, after);
  if (options === WATCHES)
    await client.connection.sendNotification("workspace/didChangeWatchedFiles", {
      changes: [...gone, ...Object.keys(after)].map((file) => ({
        uri: client.uriOf(file),
        type: gone.includes(file) ? 3 : file in before ? 2 : 1,
      })),
    });

  const files = Object.keys({ ...before, ...after });
  const fresh = JSON.parse(ashLens(root, "check", "--format", "json").stdout).diagnostics.filter(
    ({ file }) => file in after,
  );
  expect(fresh.length).toBeGreaterThan(100);
  await expect
    .poll(() =>
      files
        .flatMap((file) =>
          (client.published(file)?.diagnostics ?? []).map(({ message }) => file + message),
        )
        .sort(),
    )
    .toEqual(fresh.map(({ file, message }) => file + message).sort());
});

async function cancelled(ask) {
  const source = new CancellationTokenSource();
  const answer = ask(source.token);
  setTimeout(() => source.cancel(), 20);
  await expect(answer).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
}

test("a preview of a large client can be cancelled", async () => {
  const client = await connect(scratchFolder(scaledDesk(20)));
  await expect.poll(client.resources).toBe(160);
  const file = "lib/desk_a/support/ticket.ex";
  await cancelled((token) => previewOf(client, file, { scope: "client" }, token));
  expect((await previewOf(client, file, {})).text).toContain("TicketXaResourceSchema");
});

test("a search of the front end can be cancelled, and the next one works", async () => {
  const client = await connect(scratchFolder(deskWithFrontEnd()));
  await client.open(TICKET);
  const params = {
    textDocument: { uri: client.uriOf(TICKET) },
    position: client.rangeOf(TICKET, "due_on, :date").start,
    context: { includeDeclaration: true },
  };
  await cancelled((token) =>
    client.connection.sendRequest("textDocument/references", params, token),
  );
  expect(
    JSON.stringify(await client.connection.sendRequest("textDocument/references", params)),
  ).toContain("tickets.ts");
});
