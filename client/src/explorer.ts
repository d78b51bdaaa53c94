import * as vscode from "vscode";
import { PREVIEW_COMMAND, TRY_COMMAND, type ExplorerNode } from "../../shared/src/protocol";
import { toLocation } from "./convert";
import type { Server } from "./server";

const { commands, window } = vscode;
const ICONS = { domain: "symbol-namespace", resource: "symbol-class", action: "symbol-method" };
const REFRESH_MS = 300;

type ExplorerItem = ExplorerNode & { id: string };

const below = (parent: string, nodes: ExplorerNode[]): ExplorerItem[] =>
  nodes.map((node, index) => {
    const isRepeat = nodes.findIndex(({ label }) => label === node.label) < index;
    return { ...node, id: `${parent}/${node.label}${isRepeat ? ` ${index}` : ""}` };
  });

async function reveal({ location }: ExplorerNode): Promise<void> {
  if (!location) return;
  const { uri, range } = toLocation(location);
  await window.showTextDocument(uri, { selection: range });
}

function treeItem(node: ExplorerItem): vscode.TreeItem {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  const item = new vscode.TreeItem(node.label, node.children.length === 0 ? None : Collapsed);
  item.id = node.id;
  item.description = node.detail;
  item.iconPath = new vscode.ThemeIcon(ICONS[node.kind]);
  item.contextValue = node.location && node.kind;
  item.command = { title: "Open", command: "ashLens.explorer.open", arguments: [node] };
  return item;
}

/** The view of domains, resources and RPC actions. */
export function registerExplorer(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  let timer: NodeJS.Timeout | undefined;
  return vscode.Disposable.from(
    changed,
    window.registerTreeDataProvider<ExplorerItem>("ashLens.explorer", {
      onDidChangeTreeData: changed.event,
      getTreeItem: treeItem,
      getChildren: async (node) =>
        below(
          node?.id ?? "",
          node?.children ?? (await server.request("ashLens/explorer", null)) ?? [],
        ),
    }),
    server.on("ashLens/changed", () => {
      clearTimeout(timer);
      timer = setTimeout(() => changed.fire(), REFRESH_MS);
    }),
    server.on("ashLens/status", ({ indexing, resources }) => {
      if (!indexing)
        void commands.executeCommand("setContext", "ashLens.hasResources", resources > 0);
    }),
    commands.registerCommand("ashLens.explorer.open", reveal),
    commands.registerCommand("ashLens.explorer.preview", async (node: ExplorerItem) => {
      await reveal(node);
      await commands.executeCommand(PREVIEW_COMMAND, { language: node.language });
    }),
    commands.registerCommand("ashLens.explorer.try", ({ location, rpc }: ExplorerItem) =>
      commands.executeCommand(TRY_COMMAND, { uri: location?.uri, ...rpc }),
    ),
  );
}
