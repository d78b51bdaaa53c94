import fs from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { offerMcpServer } from "./mcp";

const vscode = vi.hoisted(() => {
  const listen = () => ({ dispose() {} });
  const folder = (name) => ({ name, uri: { fsPath: `/work/${name}` } });
  return {
    McpStdioServerDefinition: undefined,
    lm: undefined,
    Disposable: { from: listen },
    EventEmitter: class {},
    RelativePattern: class {
      constructor(readonly base) {}
    },
    workspace: {
      isTrusted: true,
      workspaceFolders: [folder("shop"), folder("notes")],
      findFiles: ({ base }) => Promise.resolve(base.name === "shop" ? ["mix.exs"] : []),
      getConfiguration: () => new Map([["env", "test"]]),
      onDidChangeWorkspaceFolders: listen,
      onDidGrantWorkspaceTrust: listen,
      onDidChangeConfiguration: listen,
    },
  };
});
vi.mock("vscode", () => vscode);

const register = vi.fn();

beforeEach(() => {
  register.mockClear();
  vscode.workspace.isTrusted = true;
  vscode.lm = { registerMcpServerDefinitionProvider: register };
  vscode.McpStdioServerDefinition = class {
    constructor(
      readonly label,
      readonly command,
      readonly args,
    ) {}
  };
});

test("a trusted workspace gets a server for each folder with a mix project, under the id in the manifest", async () => {
  offerMcpServer("/cli.js", "1.0.0");
  const [[id, provider]] = register.mock.calls;
  const { contributes } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  expect(contributes.mcpServerDefinitionProviders).toMatchObject([{ id }]);
  expect(await provider.provideMcpServerDefinitions()).toEqual([
    {
      label: "Ash Lens",
      command: process.execPath,
      args: ["/cli.js", "mcp", "/work/shop", "--env", "test"],
    },
  ]);
  vscode.workspace.isTrusted = false;
  expect(await provider.provideMcpServerDefinitions()).toEqual([]);
});

test("a VS Code without the API is offered nothing", () => {
  vscode.McpStdioServerDefinition = undefined;
  vscode.lm = {};
  expect(offerMcpServer("/cli.js", "1.0.0")).toHaveProperty("dispose");
  expect(register).not.toHaveBeenCalled();
});
