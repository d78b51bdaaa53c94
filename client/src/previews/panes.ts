import * as vscode from "vscode";
import { BOTH, type PreviewParams } from "../../../shared/src/protocol";
import { fromPosition, toLocation } from "../convert";
import { PaneDocuments } from "../panes/documents";
import { Remembered } from "../panes/remembered";
import { onCursorMoved, sourceIn, type SourceCursor } from "../panes/source-cursor";
import type { Server } from "../server";
import { LOADING, Pane, SCHEME } from "./pane";

export type PreviewScope = PreviewParams["scope"];

/** Keeps the open panes in step with the Elixir editor. */
export class Panes implements vscode.Disposable {
  readonly #highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightTextBackground"),
    // In light themes that colour is a heavy grey, which is meant for one word.
    light: { backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground") },
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.wordHighlightForeground"),
  });
  readonly all: Pane[];
  readonly #documents = new PaneDocuments(
    SCHEME,
    (uri) => (this.paneFor(uri)?.preview ?? LOADING).text,
  );
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #subscriptions: vscode.Disposable[];
  readonly #scope: Remembered<PreviewScope>;
  #source = sourceIn(vscode.window.activeTextEditor);

  constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
  ) {
    this.all = BOTH.map(({ id, name }) => new Pane(id, name, this.#highlight, memory));
    this.#scope = new Remembered<PreviewScope>(memory, "preview.scope", "module");
    void this.setScope(this.#scope.value);
    const { window, workspace, languages } = vscode;
    const decorateAll = () => {
      for (const pane of this.all) pane.decorate();
    };
    this.#subscriptions = [
      this.#highlight,
      this.#changed,
      this.#documents,
      window.registerFileDecorationProvider({
        onDidChangeFileDecorations: this.#changed.event,
        provideFileDecoration: (uri) => {
          const why = this.paneFor(uri)?.preview.staleBecause;
          return why
            ? new vscode.FileDecoration("!", why, new vscode.ThemeColor("list.warningForeground"))
            : undefined;
        },
      }),
      languages.registerDefinitionProvider(
        { scheme: SCHEME },
        { provideDefinition: (document, position) => this.#definition(document, position) },
      ),
      server.on("ashLens/changed", () => void this.#catchUp()),
      onCursorMoved((source, wasTyped) => {
        this.follow(source, !wasTyped);
        void this.refresh();
      }),
      window.onDidChangeVisibleTextEditors(decorateAll),
      workspace.onDidChangeTextDocument(({ document }) => {
        this.paneFor(document.uri)?.decorate();
        void this.paneFor(document.uri)?.colour(document);
      }),
      workspace.onDidOpenTextDocument(
        (document) => void this.paneFor(document.uri)?.colour(document),
      ),
    ];
  }

  paneFor(uri: vscode.Uri | undefined): Pane | undefined {
    return this.all.find((pane) => pane.is(uri));
  }

  /** The panes of the languages that the server has now. */
  async offered(): Promise<Pane[]> {
    const languages = await this.server.request("ashLens/languages", null).catch(() => null);
    return (languages ?? BOTH).map(({ id, name }) => {
      const pane =
        this.all.find((one) => one.name === name) ??
        new Pane(id, name, this.#highlight, this.memory);
      if (!this.all.includes(pane)) this.all.push(pane);
      pane.language = id;
      return pane;
    });
  }

  /** A reloaded window may have the tab of a language, such as Swift, that has no `Pane` yet. */
  async #catchUp(): Promise<void> {
    const uris = vscode.window.tabGroups.all.flatMap(({ tabs }) =>
      tabs.flatMap(({ input }) => (input instanceof vscode.TabInputText ? input.uri : [])),
    );
    if (uris.some((uri) => uri.scheme === SCHEME && !this.paneFor(uri))) await this.offered();
    await this.refresh();
  }

  async setScope(scope: PreviewScope): Promise<void> {
    this.#scope.value = scope;
    await vscode.commands.executeCommand("setContext", "ashLens.wholeClient", scope === "client");
  }

  #params({ language }: Pane, source: SourceCursor): PreviewParams {
    return { ...source, language, scope: this.#scope.value };
  }

  follow(source: SourceCursor | undefined, reveal: boolean): void {
    this.#source = source ?? this.#source;
    for (const pane of this.all) pane.wantsReveal = reveal;
  }

  async refresh(panes = this.all.filter((pane) => pane.group)): Promise<void> {
    await Promise.all(panes.map((pane) => pane.inTurn(() => this.#update(pane))));
  }

  /** If the file at the cursor has no preview, a pane keeps showing the last source that had one. */
  async #update(pane: Pane): Promise<void> {
    for (const source of new Set([this.#source, pane.source])) {
      const preview =
        source && (await this.server.request("ashLens/preview", this.#params(pane, source)));
      if (!preview) continue;
      if (pane.receive(source, preview)) this.#announce(pane);
      pane.decorate();
      return;
    }
    if (pane.preview === LOADING && pane.receive()) this.#announce(pane);
  }

  #announce({ uri }: Pane): void {
    this.#documents.refreshUntilShown(uri);
    this.#changed.fire(uri);
  }

  async #definition(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.Location | undefined> {
    const pane = this.paneFor(document.uri);
    if (!pane?.source) return undefined;
    const location = await this.server.request("ashLens/previewDefinition", {
      ...this.#params(pane, pane.source),
      inPreview: fromPosition(position),
    });
    return location ? toLocation(location) : undefined;
  }

  dispose(): void {
    for (const subscription of this.#subscriptions) subscription.dispose();
  }
}
