import { setTimeout as pause } from "node:timers/promises";
import { DidChangeConfigurationNotification } from "vscode-languageserver/node";
import { uniqueBy } from "../../../shared/src/collections";
import { readSettings, type SettingsProblem } from "../workspace/settings";
import { logFailure, refreshLenses, warnUser, type Session } from "./session";

/** How long the first diagnostics wait for the client's settings. Later ones still take effect. */
const PATIENCE_MS = 2000;

/** Copies the editor's settings to the workspace, and warns the user of settings that are ignored. */
export class SettingsFollower {
  #editorProblems: SettingsProblem[] = [];
  #reported = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {
    session.connection.onDidChangeConfiguration(({ settings }) => {
      void this.#update((settings as { ashLens?: unknown } | null | undefined)?.ashLens);
    });
  }

  /** Never fails, and does not wait long: a client may refuse any request, or leave it unanswered. */
  async start(): Promise<void> {
    const { connection, capabilities } = this.session;
    if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
      connection.client
        .register(DidChangeConfigurationNotification.type, { section: "ashLens" })
        .catch((error: unknown) => logFailure(this.session, "Asking to hear of settings", error));
    await Promise.race([this.#update(), pause(PATIENCE_MS, undefined, { ref: false })]);
  }

  async #update(pushed?: unknown): Promise<void> {
    const { connection, capabilities, workspace } = this.session;
    let section = pushed;
    try {
      if (capabilities.workspace?.configuration)
        section = (await connection.workspace.getConfiguration("ashLens")) ?? pushed;
    } catch (error) {
      connection.console.warn(`The editor did not give its settings. ${String(error)}`);
      if (pushed === undefined) return;
    }
    const { settings, problems } = readSettings(section);
    this.#editorProblems = problems;
    workspace.settings.set({ ...settings, isFromEditor: true });
    this.onChange();
    refreshLenses(this.session);
  }

  /**
   * Shows each problem once while it lasts. Problems are deduplicated, since VS Code also sends
   * `.vscode/settings.json`.
   */
  reportProblems(): void {
    const problems = uniqueBy(
      [...this.session.workspace.storedSettingsProblems(), ...this.#editorProblems],
      ({ message }) => message,
    );
    const fresh = problems.filter(({ message }) => !this.#reported.has(message));
    this.#reported = new Set(problems.map(({ message }) => message));
    const lines = fresh.map(({ message, file }) => (file ? `${message} See ${file}.` : message));
    if (lines.length > 0) warnUser(this.session, lines.join("\n"));
  }
}
