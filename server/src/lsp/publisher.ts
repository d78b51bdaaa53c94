import isEqual from "fast-deep-equal";
import type { Diagnostic as LspDiagnostic } from "vscode-languageserver/node";
import { groupBy } from "../../../shared/src/collections";
import type { Status } from "../../../shared/src/protocol";
import { diagnosticsOf, firstDiagnostics, type Diagnostic } from "../features/diagnostics";
import { BackgroundChecks } from "./background-checks";
import { staleNote, toLspDiagnostic } from "./diagnostics";
import { readWorkspace } from "./indexing";
import { guarded, notify, sendDiagnostics, type Session } from "./session";
import { statusOf } from "./status";

/** Keeps the client up to date: diagnostics for the files where they changed, and the status. */
export class Publisher {
  readonly #published = new Map<string, LspDiagnostic[]>();
  /** The last URI used for each file. The URI changes when the file is opened through a link. */
  readonly #sentTo = new Map<string, string>();
  readonly #edited = new Set<string>();
  readonly #logged = new Set<string>();
  #status: Status | undefined;
  #state: "indexing" | "idle" | "scheduled" = "indexing";
  /** Whether keystrokes are all that has happened since the last round. */
  #hasOnlyKeystrokes = false;

  /** Runs after each round of publishing, to update the other features that depend on the model. */
  onPublish: (() => void) | undefined;

  /** Supplies the hints about unused declarations, which are published with the findings. */
  hints: () => Diagnostic[] = () => [];

  readonly #background: BackgroundChecks;

  constructor(private readonly session: Session) {
    this.#background = new BackgroundChecks(session, () =>
      guarded(session, "Checking", () => this.#publishDiagnostics()),
    );
  }

  /** Nothing but the first errors of open files is published until the workspace has been read. */
  async index(): Promise<void> {
    await readWorkspace(this.session, () => this.#publishFirstErrors());
    this.#publish();
  }

  /** Sends the errors of open files early. The files still count as edited, so the rest follows. */
  async #publishFirstErrors(): Promise<void> {
    for (const file of this.#edited) {
      const found =
        guarded(this.session, "Checking", () => firstDiagnostics(this.session.workspace, file)) ??
        [];
      const diagnostics = found.map((one) => toLspDiagnostic(this.session, one));
      if (!isEqual(diagnostics, this.#published.get(file) ?? []))
        await this.#send(file, diagnostics);
    }
  }

  #send(file: string, diagnostics: LspDiagnostic[]): Promise<void> {
    const { connection, uris } = this.session;
    if (diagnostics.length > 0) this.#published.set(file, diagnostics);
    else this.#published.delete(file);
    const [uri, earlier = uri] = [uris.uriOf(file), this.#sentTo.get(file)];
    this.#sentTo.set(file, uri);
    if (earlier !== uri) void connection.sendDiagnostics({ uri: earlier, diagnostics: [] });
    return sendDiagnostics(this.session, uri, diagnostics);
  }

  /** An edited file is always published again, so that the client sees its new version. */
  schedule(edited?: string, isKeystroke = false): void {
    this.#hasOnlyKeystrokes &&= isKeystroke;
    if (edited) this.#edited.add(edited);
    if (this.#state !== "idle") return;
    this.#state = "scheduled";
    setImmediate(() => this.#publish());
  }

  #publish(): void {
    const isTyping = this.#hasOnlyKeystrokes;
    this.#state = "idle";
    this.#hasOnlyKeystrokes = true;
    guarded(this.session, "Checking", () => {
      this.#publishDiagnostics(isTyping);
      notify(this.session, "ashLens/changed", null);
      this.#publishStatus();
      this.onPublish?.();
      this.#background.restart();
    });
  }

  #publishDiagnostics(isTyping = false): void {
    const { workspace, connection } = this.session;
    const found = workspace.projects().flatMap((project) => {
      const result = this.#background.current(project, isTyping);
      for (const failure of result.failures)
        if (this.#logged.size < this.#logged.add(failure).size) connection.console.error(failure);
      return diagnosticsOf(workspace, project, result);
    });
    const byFile = groupBy([...found, ...this.hints()], ({ file }) => file);
    for (const file of new Set([...this.#edited, ...byFile.keys(), ...this.#published.keys()])) {
      const diagnostics = [
        ...staleNote(this.session, file),
        ...(byFile.get(file) ?? []).map((one) => toLspDiagnostic(this.session, one)),
      ];
      if (!this.#edited.has(file) && isEqual(diagnostics, this.#published.get(file))) continue;
      void this.#send(file, diagnostics);
    }
    this.#edited.clear();
  }

  #publishStatus(): void {
    const status = statusOf(this.session);
    if (isEqual(status, this.#status)) return;
    this.#status = status;
    notify(this.session, "ashLens/status", status);
  }
}
