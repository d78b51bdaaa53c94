import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFolder, writeFiles } from "../support/disk";
import { readFolder } from "../support/workspace";
import { connect } from "./client";
import { quickly } from "./in-process";

const CUSTOMER = "lib/shop/customer.ex";
const SALES = "lib/shop/sales.ex";
const EXTRA =
  "defmodule Shop.Extra do\n  use Ash.Resource, data_layer: :embedded, extensions: [AshTypescript.Resource]\n  attributes do: attribute(:x_1, :string, public?: true)\nend\n";

/** Where the process is not the point, a test passes `quickly`. */
async function start(options?, connectTo = connect) {
  const root = scratchFolder(readFolder("examples"));
  const client = await connectTo(root, options);
  await expect.poll(client.resources).toBe(2);
  return { root, client };
}

const actionsAt = (client, file, text, only?) =>
  client.request("textDocument/codeAction", file, {
    range: client.rangeOf(file, text),
    context: { diagnostics: [], only },
  });

describe("with a client that offers only the basics", () => {
  test("it reports progress, then the findings of files that are not open, and asks for nothing", async () => {
    const { client } = await start();
    expect(client.statuses[0].indexing).toEqual({ done: 0, total: 100 });
    expect([CUSTOMER, "lib/shop/order.ex", "lib/shop/quote.ex", SALES].map(client.codes)).toEqual([
      ["invalid-field-name"],
      ["invalid-argument-name"],
      ["invalid-type-field-name"],
      ["invalid-rpc-name", "invalid-metadata-name"],
    ]);
    expect(client.requests).toEqual([]);
  });

  test("diagnostics follow unsaved edits, with the version, and go back when the buffer closes", async () => {
    const { client } = await start({}, quickly);
    await client.open(CUSTOMER);
    await client.replace(CUSTOMER, "born_on", "born?");
    await expect.poll(() => client.published(CUSTOMER).version).toBe(2);
    expect(client.published(CUSTOMER).diagnostics[1]).toMatchObject({
      range: client.rangeOf(CUSTOMER, "born?"),
      severity: 1,
      source: "Ash Lens",
    });
    await client.connection.sendNotification("textDocument/didClose", {
      textDocument: { uri: client.uriOf(CUSTOMER) },
    });
    await expect.poll(() => client.codes(CUSTOMER)).toEqual(["invalid-field-name"]);
  });

  test("files that are created, changed and deleted on disk are picked up", async () => {
    const { root, client } = await start();
    writeFiles(root, { "lib/more/extra.ex": EXTRA });
    await expect.poll(() => client.codes("lib/more/extra.ex")).toEqual(["invalid-field-name"]);
    await expect.poll(client.resources).toBe(3);
    writeFiles(root, {
      [CUSTOMER]: fs.readFileSync(`${root}/${CUSTOMER}`, "utf8").replaceAll("line_1", "line1"),
    });
    await expect.poll(() => client.codes(CUSTOMER)).toEqual([]);
    fs.rmSync(`${root}/lib/more`, { recursive: true });
    await expect.poll(client.resources).toBe(2);
    await expect.poll(() => client.codes("lib/more/extra.ex")).toEqual([]);
  });

  test.each([0, 1, 2])("quick fix %i clears the finding", async (index) => {
    const { client } = await start({}, quickly);
    await client.open(CUSTOMER);
    const actions = await actionsAt(client, CUSTOMER, "address_line_1");
    expect(actions.map(({ title, isPreferred }) => [title, isPreferred])).toEqual([
      ['Map it in field_names: address_line_1: "addressLine1"', true],
      ["Rename to address_line1, with its 2 uses in the DSL", false],
      ["Silence invalid-field-name on this line", false],
    ]);
    await client.edit(CUSTOMER, actions[index].edit.changes[client.uriOf(CUSTOMER)]);
    await expect
      .poll(() => client.published(CUSTOMER))
      .toMatchObject({ version: 2, diagnostics: [] });
  });

  test("fix all comes with its edit", async () => {
    const { client } = await start({}, quickly);
    await client.open(SALES);
    const [{ edit }] = await actionsAt(client, SALES, "defmodule", ["source.fixAll"]);
    await client.edit(SALES, edit.changes[client.uriOf(SALES)]);
    await expect.poll(() => client.codes(SALES)).toEqual([]);
    expect(client.text(SALES)).toContain('metadata_field_names: [cached?: "cached"]');
  });

  test("it hovers and previews, offers no lens, and exits when told to", async () => {
    const { client } = await start();
    await client.open(CUSTOMER);
    const position = client.rangeOf(CUSTOMER, "born_on").start;
    expect(
      (await client.request("textDocument/hover", CUSTOMER, { position })).contents.value,
    ).toContain("bornOn: AshDate | null");
    const params = { uri: client.uriOf(CUSTOMER), position, language: "kotlin", scope: "module" };
    const { highlights } = await client.connection.sendRequest("ashLens/preview", params);
    expect(
      await client.connection.sendRequest("ashLens/previewDefinition", {
        ...params,
        inPreview: highlights[0].start,
      }),
    ).toEqual({
      uri: params.uri,
      range: client.rangeOf(CUSTOMER, "born_on"),
    });
    expect(await client.request("textDocument/codeLens", CUSTOMER, {})).toEqual([]);

    await client.connection.sendRequest("shutdown");
    await client.connection.sendNotification("exit");
    expect((await once(client.child, "exit"))[0]).toBe(0);
  });

  test.each(["typescript", "kotlin"])("an open %s preview follows each edit", async (language) => {
    const { client } = await start({}, quickly);
    await client.open(CUSTOMER);
    const position = client.rangeOf(CUSTOMER, "born_on").start;
    const params = { uri: client.uriOf(CUSTOMER), position, language, scope: "module" };
    const shown = async () => (await client.connection.sendRequest("ashLens/preview", params)).text;
    const namesIn = (text) => [...new Set(text.match(/born[A-Z]\w+/g))];
    expect(namesIn(await shown())).toEqual(["bornOn"]);
    await client.replace(CUSTOMER, "born_on", "born_at");
    await expect.poll(() => client.published(CUSTOMER).version).toBe(2);
    await client.replace(CUSTOMER, "born_at", "born_in");
    expect(namesIn(await shown())).toEqual(["bornIn"]);
  });

  test("a request that fails costs that request and a log line", async () => {
    const { client } = await start({}, quickly);
    expect(await client.request("textDocument/hover", CUSTOMER, { position: null })).toBeNull();
    await expect.poll(() => client.log.join()).toContain("Hover failed");
    expect(
      await client.request("textDocument/hover", CUSTOMER, {
        position: { line: 0, character: 12 },
      }),
    ).not.toBeNull();
  });
});

describe("with a full client", () => {
  const options = {
    initializationOptions: { previews: true, watchesFiles: true },
    settings: {
      rules: { "invalid-rpc-name": "off", "invalid-metadata-name": "hint" },
      languages: ["typescript", "kotlin"],
    },
    capabilities: {
      workspace: {
        configuration: true,
        didChangeWatchedFiles: { dynamicRegistration: true },
        workspaceEdit: { documentChanges: true },
      },
      textDocument: { codeAction: { resolveSupport: { properties: ["edit"] } } },
    },
  };

  test("it takes rule levels from the settings, and file events from the client", async () => {
    const { root, client } = await start(options);
    expect(client.published(SALES).diagnostics).toMatchObject([
      { code: "invalid-metadata-name", severity: 4 },
    ]);
    expect(client.requests.map(({ method }) => method)).toContain("client/registerCapability");
    writeFiles(root, { "lib/extra.ex": EXTRA });
    await client.connection.sendNotification("workspace/didChangeWatchedFiles", {
      changes: [{ uri: client.uriOf("lib/extra.ex"), type: 1 }],
    });
    await expect.poll(client.resources).toBe(3);
  });

  test("it offers lenses, and works out fix all only when it is chosen", async () => {
    const { client } = await start(options);
    await client.open(CUSTOMER);
    expect(
      (await client.request("textDocument/codeLens", CUSTOMER, {})).map(
        ({ command }) => command.title,
      ),
    ).toEqual(["Preview TypeScript", "Kotlin", "Both"]);
    const [action] = await actionsAt(client, CUSTOMER, "defmodule", ["source.fixAll.ashLens"]);
    expect(action.edit).toBeUndefined();
    const { edit } = await client.connection.sendRequest("codeAction/resolve", action);
    expect(edit.documentChanges).toMatchObject([
      {
        textDocument: { version: 1 },
        edits: [{ newText: '    field_names address_line_1: "addressLine1"\n' }],
      },
    ]);
  });
});
