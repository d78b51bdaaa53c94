import * as vscode from "vscode";
import { AS_NODE } from "./drift";

/** The part of VS Code 1.101's API that is used here. The typings are those of the oldest supported version. */
interface McpApi {
  McpStdioServerDefinition?: new (
    label: string,
    command: string,
    args: string[],
    env: Record<string, string>,
    version: string,
  ) => object;
  lm?: {
    registerMcpServerDefinitionProvider?: (
      id: string,
      provider: {
        onDidChangeMcpServerDefinitions: vscode.Event<void>;
        provideMcpServerDefinitions(): Promise<object[]>;
      },
    ) => vscode.Disposable;
  };
}

/** The settings that have a flag. The server reads the rest from the project's own files. */
const FLAGS = { env: "--env", ashTypescript: "--ash-typescript", ashKotlin: "--ash-kotlin" };

async function hasMixProject(folder: vscode.WorkspaceFolder): Promise<boolean> {
  const pattern = new vscode.RelativePattern(folder, "**/mix.exs");
  return (await vscode.workspace.findFiles(pattern, "**/{deps,node_modules}/**", 1)).length > 0;
}

/** Offers `ash-lens mcp` to VS Code's agent, one server for each folder. An older VS Code gets nothing. */
export function offerMcpServer(cli: string, version: string): vscode.Disposable {
  const { McpStdioServerDefinition: Definition, lm } = vscode as McpApi;
  const { workspace } = vscode;
  if (!Definition || !lm?.registerMcpServerDefinitionProvider) return vscode.Disposable.from();

  const changed = new vscode.EventEmitter<void>();
  const provideMcpServerDefinitions = async (): Promise<object[]> => {
    // The `diff` tool runs git, which needs trust.
    const all = workspace.isTrusted ? (workspace.workspaceFolders ?? []) : [];
    const hasProject = await Promise.all(all.map(hasMixProject));
    const folders = all.filter((_, index) => hasProject[index]);
    const settings = workspace.getConfiguration("ashLens");
    const flags = Object.entries(FLAGS).flatMap(([key, flag]) => {
      const value = settings.get<string>(key);
      return value ? [flag, value] : [];
    });
    return folders.map(({ name, uri }) => {
      const label = folders.length > 1 ? `Ash Lens (${name})` : "Ash Lens";
      const args = [cli, "mcp", uri.fsPath, ...flags];
      return new Definition(label, process.execPath, args, AS_NODE, version);
    });
  };
  return vscode.Disposable.from(
    changed,
    workspace.onDidChangeWorkspaceFolders(() => changed.fire()),
    workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("ashLens")) changed.fire();
    }),
    lm.registerMcpServerDefinitionProvider("ashLens.mcp", {
      onDidChangeMcpServerDefinitions: changed.event,
      provideMcpServerDefinitions,
    }),
  );
}
