import { expect, test } from "vitest";
import { ResponseError } from "vscode-jsonrpc/node";
import { nodeFileSystem } from "../../server/src/workspace/file-system";
import { Workspace } from "../../server/src/workspace/workspace";
import { scratchFolder } from "../support/disk";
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
