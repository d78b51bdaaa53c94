import * as vscode from "vscode";
import {
  withoutLinks,
  type FromDiagram,
  type Location,
  type ToDiagram,
  type Topic,
} from "../../../shared/src/protocol";
import { toLocation } from "../convert";
import { Remembered } from "../panes/remembered";
import { Turns } from "../panes/turns";
import { isElixirFile, type Server } from "../server";
import { diagramPage } from "./diagram-page";

const { window, workspace, ViewColumn } = vscode;
const VIEW_TYPE = "ashLens.diagram";
const FORMATS = { mermaid: { Mermaid: ["mmd"] }, svg: { SVG: ["svg"] } };

/** The webview that draws a resource or a domain. It keeps its topic while the cursor moves. */
export class DiagramPanel implements vscode.Disposable {
  #panel: vscode.WebviewPanel | undefined;
  #places: Location[] = [];
  /** The last message as JSON. Most edits leave the diagram as it is, and then nothing is posted. */
  #sent: string | undefined;
  /** Until the server has read the project, an unknown topic must not be shown as missing. */
  #isIndexed = false;
  readonly #topic: Remembered<Topic | undefined>;
  readonly #turns = new Turns();
  readonly #folder: vscode.Uri;
  readonly #subscription: vscode.Disposable;

  constructor(
    private readonly server: Server,
    memory: vscode.Memento,
    extension: vscode.Uri,
  ) {
    this.#topic = new Remembered<Topic | undefined>(memory, "diagram.topic", undefined);
    this.#folder = vscode.Uri.joinPath(extension, "dist", "webview");
    this.#subscription = vscode.Disposable.from(
      server.on("ashLens/changed", () => {
        this.#isIndexed = true;
        void this.#refresh();
      }),
      window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => Promise.resolve(this.#adopt(panel)),
      }),
    );
  }

  async open({ uri, module }: Topic): Promise<void> {
    this.#topic.value = { uri, module };
    const where = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    if (this.#panel) this.#panel.reveal(undefined, true);
    else this.#adopt(window.createWebviewPanel(VIEW_TYPE, "Diagram", where));
    await this.#refresh();
  }

  #adopt(panel: vscode.WebviewPanel): void {
    // A restored tab is revived only when it comes into view, and a lens may have opened another by then.
    this.#panel?.dispose();
    this.#panel = panel;
    const { webview } = panel;
    webview.options = {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: [this.#folder],
    };
    webview.html = diagramPage(webview, this.#folder);
    webview.onDidReceiveMessage((message: FromDiagram) => {
      this.#receive(message).catch((error: unknown) => {
        void window.showErrorMessage(withoutLinks(String(error)));
      });
    });
    panel.onDidDispose(() => (this.#panel = undefined));
  }

  #refresh(): Promise<void> {
    return this.#turns.take(async () => {
      const topic = this.#topic.value;
      if (!topic || !this.#panel?.visible || !this.#isIndexed) return;
      const answer = await this.server.request("ashLens/diagram", topic);
      if (answer) this.#places = answer.places;
      this.#post(answer ? { diagram: answer.diagram } : { missing: topic.module }, topic);
    });
  }

  #post(message: ToDiagram, { module }: Topic): void {
    const json = JSON.stringify(message);
    if (!this.#panel || json === this.#sent) return;
    this.#sent = json;
    this.#panel.title = `Diagram of ${module}`;
    void this.#panel.webview.postMessage(message);
  }

  async #receive(message: FromDiagram): Promise<void> {
    switch (message.kind) {
      // VS Code reloads a page that was hidden, so it needs the diagram again.
      case "ready":
        this.#sent = undefined;
        return this.#refresh();
      case "reveal":
        return this.#reveal(this.#places[message.place]);
      case "focus":
        return this.#topic.value && this.open({ ...this.#topic.value, module: message.module });
      case "export":
        return this.#export(message.format, message.text);
    }
  }

  /** The source opens beside the diagram, not over it. */
  async #reveal(place: Location | undefined): Promise<void> {
    if (!place) return;
    const { uri, range } = toLocation(place);
    const editor = window.visibleTextEditors.find(({ document }) => isElixirFile(document));
    const other = this.#panel?.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
    await window.showTextDocument(uri, {
      viewColumn: editor?.viewColumn ?? other,
      selection: range,
    });
  }

  async #export(format: keyof typeof FORMATS, text: string): Promise<void> {
    const topic = this.#topic.value;
    const folder = topic && workspace.getWorkspaceFolder(vscode.Uri.parse(topic.uri));
    const filters = FORMATS[format];
    const name = `${topic?.module ?? "diagram"}.${Object.values(filters).join()}`;
    const defaultUri = folder && vscode.Uri.joinPath(folder.uri, name);
    const target = await window.showSaveDialog({ filters, defaultUri });
    if (target) await workspace.fs.writeFile(target, Buffer.from(text));
  }

  dispose(): void {
    this.#subscription.dispose();
  }
}
