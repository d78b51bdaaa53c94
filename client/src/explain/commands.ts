import * as vscode from "vscode";
import type { Topic } from "../../../shared/src/protocol";
import { toRange } from "../convert";
import { sourceIn } from "../panes/source-cursor";
import type { Server } from "../server";
import { DiagramPanel } from "./diagram-panel";
import { ExplanationPane } from "./pane";

const { commands, languages, window, workspace } = vscode;
const [EXPLAIN, DIAGRAM] = ["ashLens.explain", "ashLens.showDiagram"];

/** A lens passes its topic. A menu passes a URI instead. */
const isTopic = (from: unknown): from is Topic =>
  typeof from === "object" && from !== null && "module" in from;

async function lenses(server: Server, { uri }: vscode.TextDocument): Promise<vscode.CodeLens[]> {
  const wanted = workspace.getConfiguration("ashLens.lenses").get("explain");
  if (wanted === "off") return [];
  const topics = await server.request("ashLens/topics", { uri: uri.toString() }).catch(() => null);
  return (topics ?? []).flatMap(({ topic, range }) => {
    const lens = (title: string, command: string) =>
      new vscode.CodeLens(toRange(range), { title, command, arguments: [topic] });
    if (topic.action === undefined) return [lens("Explain", EXPLAIN), lens("Diagram", DIAGRAM)];
    return wanted === "resource" ? [] : lens("Explain", EXPLAIN);
  });
}

/** The explanation pane and the diagram, with the commands and lenses that open them. */
export function registerExplanations(
  server: Server,
  { workspaceState, extensionUri }: vscode.ExtensionContext,
): vscode.Disposable {
  const pane = new ExplanationPane(server, workspaceState);
  const diagram = new DiagramPanel(server, workspaceState, extensionUri);
  const lensesChanged = new vscode.EventEmitter<void>();

  const opener = (command: string, view: { open(topic: Topic): Promise<void> }) =>
    commands.registerCommand(command, async (from: unknown) => {
      const cursor = sourceIn(window.activeTextEditor);
      const topic = isTopic(from)
        ? from
        : cursor && (await server.request("ashLens/topicAt", { cursor }));
      if (topic) await view.open(topic);
      else void window.showWarningMessage("Put the cursor in an Ash resource or domain first.");
    });

  // An edit refreshes the lenses by itself. A file that was open before the project was read needs an event.
  let resources: number | undefined;
  return vscode.Disposable.from(
    pane,
    diagram,
    lensesChanged,
    opener(EXPLAIN, pane),
    opener(DIAGRAM, diagram),
    server.on("ashLens/status", (status) => {
      if (status.resources !== resources) lensesChanged.fire();
      resources = status.resources;
    }),
    workspace.onDidChangeConfiguration(() => lensesChanged.fire()),
    languages.registerCodeLensProvider(
      { scheme: "file", pattern: "**/*.ex" },
      {
        onDidChangeCodeLenses: lensesChanged.event,
        provideCodeLenses: (document) => lenses(server, document),
      },
    ),
  );
}
