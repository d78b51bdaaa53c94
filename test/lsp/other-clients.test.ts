import { expect, test } from "vitest";
import { ResponseError } from "vscode-jsonrpc/node";
import { scratchFolder, writeFiles } from "../support/disk";
import { readFolder } from "../support/workspace";
import { connect, WATCHES } from "./client";

const CUSTOMER = "lib/shop/customer.ex";
const EXTRA = { "lib/extra.ex": "defmodule Shop.Extra do\n  use Ash.Resource\nend\n" };
const ASKED = {
  workspace: {
    ...WATCHES.capabilities.workspace,
    configuration: true,
    didChangeConfiguration: { dynamicRegistration: true },
  },
};
const changeSettings = (client, settings) =>
  client.connection.sendNotification("workspace/didChangeConfiguration", { settings });

test("a client that answers every request with an error is served all the same", async () => {
  const root = scratchFolder(readFolder("examples"));
  const answer = () => new ResponseError(-32601, "Not here.");
  const client = await connect(root, { ...WATCHES, capabilities: ASKED, answer });
  await expect.poll(() => client.codes(CUSTOMER)).toEqual(["invalid-field-name"]);
  await changeSettings(client, null);
  await changeSettings(client, { ashLens: { rules: { "invalid-field-name": "off" } } });
  await expect.poll(() => client.codes(CUSTOMER)).toEqual([]);
  expect(client.log.join()).toContain("The editor did not give its settings");
  writeFiles(root, EXTRA);
  await expect.poll(client.resources).toBe(3);
});

test("a client that never gives its settings gets its diagnostics", async () => {
  const answer = () => new Promise(() => {});
  const client = await connect(scratchFolder(readFolder("examples")), {
    capabilities: ASKED,
    answer,
  });
  await expect.poll(() => client.codes(CUSTOMER)).toEqual(["invalid-field-name"]);
});

test("a setting that is not valid is shown once, though the editor and the file both have it", async () => {
  const root = scratchFolder({
    ...readFolder("examples"),
    ".vscode/settings.json": '{ "ashLens.env": "live" }',
  });
  const settings = { env: "live" };
  const client = await connect(root, { capabilities: ASKED, settings });
  await expect.poll(() => client.messages).toHaveLength(1);
  settings.ashTypescript = "latest";
  await changeSettings(client, null);
  await expect
    .poll(() => client.messages)
    .toEqual([
      expect.stringMatching(/^The setting ashLens.env is ignored.*settings.json.$/),
      expect.stringMatching(/^The setting ashLens.ashTypescript is ignored.*"latest".$/),
    ]);
});

test("the part of a project that lies outside the client's folder is watched by the server", async () => {
  const root = scratchFolder(readFolder("examples"));
  const client = await connect(`${root}/lib/shop`, WATCHES);
  await expect.poll(client.resources).toBe(2);
  writeFiles(root, EXTRA);
  await expect.poll(client.resources).toBe(3);
});
