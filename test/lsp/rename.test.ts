import { expect, test } from "vitest";
import { ResponseError } from "vscode-jsonrpc/node";
import { nodeFileSystem } from "../../server/src/workspace/file-system";
import { Workspace } from "../../server/src/workspace/workspace";
import { scratchFolder } from "../support/disk";
import { itemFiles } from "../support/item-app";
import { mixFile, parse } from "../support/workspace";
import { connect } from "./client";

const VET = "lib/vet.ex";
const vet = (more = "") => `defmodule App.Vet do
  use Ash.Resource, domain: App.Domain, authorizers: [Ash.Policy.Authorizer]

  attributes do
    uuid_primary_key :id
    attribute :role, :atom
  end
${more}
end
`;

const ANNOTATES = {
  workspace: { workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } },
};

async function open(files, options) {
  const workspace = new Workspace(nodeFileSystem, parse);
  const root = scratchFolder({ "mix.exs": mixFile("app", ""), [VET]: vet(), ...files });
  const client = await connect(root, { workspace, ...options });
  await client.open(VET);
  const rename = () =>
    client.request("textDocument/rename", VET, {
      position: client.rangeOf(VET, "role, :atom").start,
      newName: "rank",
    });
  return { client, workspace, rename };
}

test.each([
  ["never answers", () => new Promise(() => undefined)],
  ["refuses", () => new ResponseError(-32601, "No progress here.")],
])("a rename ends though the client %s the request for progress", async (_, answer) => {
  const { client, rename } = await open(
    {},
    { capabilities: { window: { workDoneProgress: true } }, answer },
  );
  expect((await rename()).changes[client.uriOf(VET)]).toMatchObject([{ newText: "rank" }]);
});

test.each([
  [{ honorsChangeAnnotations: true }, true],
  [{ honorsChangeAnnotations: false }, false],
  [{ prepareSupport: true }, false],
])("with the rename capabilities %j, probable uses are in the edit: %s", async (rename, sent) => {
  const app = await open(
    { "lib/row.html.heex": "<%= @vet.role %>" },
    { capabilities: { ...ANNOTATES, textDocument: { rename } } },
  );
  const edit = JSON.stringify(await app.rename());
  expect(edit.includes("row.html.heex")).toBe(sent);
  expect(edit.includes("nnotation")).toBe(sent);
  expect(app.client.log.join("\n").includes("lib/row.html.heex:1:10")).toBe(!sent);
});

test("a rename that fails says why", async () => {
  const { workspace, rename } = await open();
  workspace.files.tentatively = () => {
    throw new RangeError("Invalid array length");
  };
  await expect(rename()).rejects.toThrow(/failed, and changed nothing: Invalid array length/);
});

const FORBIDS = `  policies do
    policy always() do
      forbid_if actor_attribute_equals(:role, :junior)
    end
  end`;

test("a read of the actor is offered with what leaving it does", async () => {
  const { client, rename } = await open({ [VET]: vet(FORBIDS) }, { capabilities: ANNOTATES });
  expect(Object.values((await rename()).changeAnnotations)).toEqual([
    {
      label: "1. Read from the actor, which may be this resource",
      description: expect.stringContaining("may let the wrong people in"),
      needsConfirmation: true,
    },
  ]);
  expect(client.messages).toEqual([expect.stringMatching(/offers 1 place [^]* wrong people in/)]);
});

test("a client that cannot confirm a read of the actor gets a refusal that lists it", async () => {
  const { rename } = await open({ [VET]: vet(FORBIDS) });
  await expect(rename()).rejects.toThrow(/wrong people in[^]*\nlib\/vet.ex:10:41$/);
});

test("bare matches are listed, the first ten in the message and all in the log", async () => {
  const { client, rename } = await open({ "lib/other.exs": "thing.role\n".repeat(12) });
  await rename();
  expect(client.messages).toEqual([
    expect.stringMatching(/12 bare matches.*\nlib\/other.exs:1:7\n[^]*:10:7\nThe log has the rest/),
  ]);
  expect(client.log.join("\n")).toMatch(/\/lib\/other.exs:12:7$/m);
});

test.each([
  ["a use", "def f(%App.Vet{} = vet), do: vet.role", /other.ex changed while/],
  ["anything else", "def f, do: 1", undefined],
])("%s, typed into another file while the rename runs", async (_, typed, refusal) => {
  const { client, workspace, rename } = await open({
    "lib/other.ex": "defmodule App.Other do\nend",
  });
  await client.open("lib/other.ex");
  // The rename tries its texts on the model half way through.
  const { files } = workspace;
  const tentatively = files.tentatively.bind(files);
  files.tentatively = (run) => {
    files.open(files.openFiles.get().at(-1), `defmodule App.Other do\n${typed}\nend`);
    return tentatively(run);
  };
  if (refusal) await expect(rename()).rejects.toThrow(refusal);
  else expect(Object.keys((await rename()).changes)).toEqual([client.uriOf(VET)]);
});

test("a rename quick fix that is refused says why, and the other fixes are still offered", async () => {
  const resource = `attributes do\n  attribute :junior?, :boolean, public?: true\nend\n\n${FORBIDS.replace(":role", ":junior?")}`;
  const literals = { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } };
  const { client } = await open(itemFiles({ resource, version: "0.17.3" }), {
    capabilities: { textDocument: { codeAction: literals } },
  });
  await client.open("lib/item.ex");
  const [mapping, renaming] = await client.request("textDocument/codeAction", "lib/item.ex", {
    range: client.rangeOf("lib/item.ex", "junior?"),
    context: { diagnostics: [] },
  });
  expect([!!mapping.edit, !!renaming.edit]).toEqual([true, false]);
  await client.connection.sendRequest("workspace/executeCommand", renaming.command);
  expect(client.messages.at(-1)).toMatch(/wrong people in[^]*lib\/item.ex:\d+/);
});
