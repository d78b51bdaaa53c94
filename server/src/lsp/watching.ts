import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  WatchKind,
} from "vscode-languageserver/node";
import { unique } from "../../../shared/src/collections";
import type { InitializationOptions } from "../../../shared/src/protocol";
import { SCRIPT_FILE } from "../script-checker/files";
import { isInside } from "../workspace/file-system";
import { RELEVANT_FILE, watchFolders, type DiskChange } from "../workspace/watch";
import { guarded, logFailure, refreshLenses, type Session } from "./session";
import { GENERATORS } from "../../../shared/src/generators";

const NOISE = /\/(node_modules|_build|\.git|\.elixir_ls|\.expert|\.lexical)\//;
const KINDS = {
  [FileChangeType.Created]: "created",
  [FileChangeType.Changed]: "changed",
  [FileChangeType.Deleted]: "deleted",
} as const;

const showsLanguage = (file: string) =>
  GENERATORS.some(({ fileEnding }) => fileEnding && file.endsWith(fileEnding));

/** A branch switch arrives as many events, which are taken together. */
const SETTLE_MS = 30;

/**
 * Follows the disk. LSP cannot say how much a client's watcher reports, and some report only their own
 * saves. So the server watches for itself, except in the folders of a client that vouches for its watcher.
 */
export class DiskWatcher {
  #pending: DiskChange[] = [];
  #clientFolders: string[];
  #clientWatches: boolean;
  #hasStarted = false;
  readonly #own = new Map<string, ReturnType<typeof watchFolders>>();

  constructor(
    private readonly session: Session,
    { watchesFiles }: InitializationOptions,
    private readonly onChange: Record<"source" | "script", () => void>,
  ) {
    const { connection, capabilities, workspace, uris } = session;
    this.#clientFolders = workspace.folders.get();
    this.#clientWatches =
      !!watchesFiles && !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri, type } of changes) {
        const path = uris.pathOf(uri);
        if (path) this.#note({ path, kind: KINDS[type] });
      }
    });
  }

  async start(): Promise<void> {
    if (this.#clientWatches) await this.#askClient();
    this.#cover(this.#clientFolders);
    await Promise.all([...this.#own.values()].map(({ ready }) => ready));
    this.#hasStarted = true;
  }

  async #askClient(): Promise<void> {
    const watchers = [
      {
        globPattern:
          "**/{*.ex,*.exs,*.json,*.ts,*.tsx,*.js,*.mjs,*.cjs,*.svelte,*.vue,mix.lock,.gitignore}",
      },
      // A folder that is moved or removed comes as one event, without those of its files.
      { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
    ];
    try {
      await this.session.connection.client.register(DidChangeWatchedFilesNotification.type, {
        watchers,
      });
    } catch (error) {
      logFailure(this.session, "Asking the editor to watch files", error);
      this.#clientWatches = false;
    }
  }

  foldersChanged(added: string[], removed: string[]): void {
    this.#clientFolders = [
      ...this.#clientFolders.filter((one) => !removed.includes(one)),
      ...added,
    ];
  }

  /** A project may lie above the client's folders, or apart from them if one of its files was opened. */
  coverProjects(): void {
    const roots = this.session.workspace.projects().map(({ sources }) => sources.root);
    this.#cover([...this.#clientFolders, ...roots]);
  }

  #cover(folders: string[]): void {
    const isCovered = (folder: string) =>
      (this.#clientWatches && this.#clientFolders.some((one) => isInside(one, folder))) ||
      folders.some((other) => other !== folder && isInside(other, folder));
    const wanted = unique(folders).filter((folder) => !isCovered(folder));
    for (const [folder, watcher] of this.#own) {
      if (wanted.includes(folder)) continue;
      this.#own.delete(folder);
      void watcher.close();
    }
    for (const folder of wanted.filter((one) => !this.#own.has(one))) {
      const watcher = this.#watch(folder);
      this.#own.set(folder, watcher);
      // A folder that was read before it was watched may have changed in between.
      if (this.#hasStarted)
        void watcher.ready.then(() => this.#note({ path: folder, kind: "created" }));
    }
  }

  #watch(folder: string) {
    return watchFolders(
      [folder],
      (change) => this.#note(change),
      (message) => this.session.connection.console.warn(message),
      (file) => RELEVANT_FILE.test(file) || SCRIPT_FILE.test(file) || showsLanguage(file),
    );
  }

  #note(change: DiskChange): void {
    const { workspace } = this.session;
    const mayBeFolder =
      change.kind !== "changed" && (this.#own.has(change.path) || !/\.\w+$/.test(change.path));
    const folder = workspace.folders.get().find((candidate) => isInside(candidate, change.path));
    if (NOISE.test(change.path.slice(folder?.length))) return;
    if (SCRIPT_FILE.test(change.path)) {
      if (change.kind !== "changed") workspace.otherFileCameOrWent();
      return this.onChange.script();
    }
    if (change.kind !== "changed" && showsLanguage(change.path)) {
      workspace.otherFileCameOrWent();
      return refreshLenses(this.session);
    }
    if (!mayBeFolder && !RELEVANT_FILE.test(change.path)) return;
    if (this.#pending.push(change) > 1) return;
    setTimeout(() => {
      const changes = this.#pending.splice(0);
      guarded(this.session, "Reading changed files", () => workspace.changedOnDisk(changes));
      this.onChange.source();
    }, SETTLE_MS);
  }
}
