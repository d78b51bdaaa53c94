import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  WatchKind,
} from "vscode-languageserver/node";
import { SCRIPT_FILE } from "../frontend/files";
import { isInside } from "../workspace/file-system";
import { RELEVANT_FILE, watchFolders, type Change } from "../workspace/watch";
import { guarded, type Session } from "./session";

const NOISE = /\/(node_modules|_build|\.git|\.elixir_ls|\.expert|\.lexical)\//;
const KINDS = {
  [FileChangeType.Created]: "created",
  [FileChangeType.Changed]: "changed",
  [FileChangeType.Deleted]: "deleted",
} as const;

/** A branch switch arrives as many events, which are taken together. */
const SETTLE_MS = 30;

/** Follows the disk through the client's watcher, or through one of our own if it has none. */
export class DiskWatcher {
  #pending: Change[] = [];
  #own: ReturnType<typeof watchFolders> | undefined;

  constructor(
    private readonly session: Session,
    private readonly onChange: Record<"source" | "script", () => void>,
  ) {
    session.connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri, type } of changes) {
        const path = session.uris.pathOf(uri);
        if (path) this.#note({ path, kind: KINDS[type] });
      }
    });
  }

  async start(): Promise<void> {
    const { connection, capabilities } = this.session;
    if (!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      return this.#watchFolders();
    await connection.client.register(DidChangeWatchedFilesNotification.type, {
      watchers: [
        { globPattern: "**/{*.ex,*.exs,*.json,*.ts,*.tsx,mix.lock,.gitignore}" },
        // A folder that is moved or removed comes as one event, without those of its files.
        { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
      ],
    });
  }

  async foldersChanged(): Promise<void> {
    if (this.#own) await this.#watchFolders();
  }

  async #watchFolders(): Promise<void> {
    const { workspace, connection } = this.session;
    await this.#own?.close();
    this.#own = watchFolders(
      workspace.folders.get(),
      (change) => this.#note(change),
      (message) => connection.console.warn(message),
    );
    await this.#own.ready;
  }

  #note(change: Change): void {
    const mayBeFolder = change.kind !== "changed" && !/\.\w+$/.test(change.path);
    const folder = this.session.workspace.folders
      .get()
      .find((candidate) => isInside(candidate, change.path));
    if (NOISE.test(change.path.slice(folder?.length))) return;
    if (SCRIPT_FILE.test(change.path)) return this.onChange.script();
    if (!mayBeFolder && !RELEVANT_FILE.test(change.path)) return;
    if (this.#pending.push(change) > 1) return;
    setTimeout(() => {
      const changes = this.#pending.splice(0);
      guarded(this.session, "Reading changed files", () => {
        this.session.workspace.changedOnDisk(changes);
      });
      this.onChange.source();
    }, SETTLE_MS);
  }
}
