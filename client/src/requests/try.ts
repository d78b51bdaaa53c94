import * as vscode from "vscode";
import {
  CHOOSE_TO_TRY_COMMAND,
  TRY_COMMAND,
  type ExplorerNode,
  type TryParams,
} from "../../../shared/src/protocol";
import type { Server } from "../server";
import type { ScratchRequests } from "./scratch";

const { commands, window } = vscode;

type ActionPick = vscode.QuickPickItem & { params: TryParams };

function actionsIn(nodes: ExplorerNode[], owner = "", inProject = ""): ActionPick[] {
  return nodes.flatMap(({ label, detail, project, location, rpc, children }) =>
    rpc && location
      ? {
          label: rpc.action,
          description: `${owner}, ${detail}${inProject}`,
          params: { uri: location.uri, ...rpc },
        }
      : actionsIn(children, label, project ? `, in ${project}` : inProject),
  );
}

/** The commands that open an example request for an RPC action. `addressFor` gives the server set for a domain. */
export function registerTry(
  server: Server,
  scratch: ScratchRequests,
  addressFor: (domain: vscode.Uri) => string | undefined,
): vscode.Disposable {
  async function openExample(params: TryParams): Promise<void> {
    const address = addressFor(vscode.Uri.parse(params.uri));
    const example = await server.request("ashLens/try", { ...params, server: address });
    if (example === null)
      return void window.showWarningMessage("That RPC action is no longer in the project.");
    await scratch.open(params, example);
  }

  /** A lens names the actions of its resource. From the palette, all of them are offered. */
  async function choose(...given: TryParams[]): Promise<void> {
    const choices =
      given.length > 0
        ? given.map((params) => ({ label: params.action, params }))
        : actionsIn((await server.request("ashLens/explorer", null)) ?? []);
    if (choices.length === 0)
      return void window.showWarningMessage("No project in this workspace has an rpc_action.");
    const chosen = await window.showQuickPick<ActionPick>(choices, {
      placeHolder: "The action to try",
      matchOnDescription: true,
    });
    if (chosen) await openExample(chosen.params);
  }

  return vscode.Disposable.from(
    commands.registerCommand(TRY_COMMAND, openExample),
    commands.registerCommand(CHOOSE_TO_TRY_COMMAND, choose),
  );
}
