import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  WatchKind,
} from "vscode-languageserver/node";
import type { InitializationOptions } from "../../../shared/src/protocol";
import { SCRIPT_FILE } from "../script-checker/files";
import { isInside } from "../workspace/file-system";
import { RELEVANT_FILE, type DiskChange, type WatchedPlaces } from "../workspace/watch";
import { WatchSet } from "../workspace/watch-set";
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

/** Events are batched for this long, because a branch switch arrives as many events. */
const SETTLE_MS = 30;

/**
 * Follows changes on disk. LSP has no capability for how much a client's watcher reports, and some
 * clients report only their own saves. So the server runs its own watchers, except in the folders of a
 * client that sets `watchesFiles`.
 */
export class DiskWatcher {
  #pending: DiskChange[] = [];
  #clientFolders: string[];
  #clientWatches: boolean;
  readonly #own: WatchSet;

  constructor(
    private readonly session: Session,
    { watchesFiles }: InitializationOptions,
    private readonly onChange: Record<"source" | "script", () => void>,
  ) {
    const { connection, capabilities, workspace, uris } = session;
    this.#clientFolders = workspace.folders.get();
    this.#clientWatches =
      !!watchesFiles && !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    this.#own = new WatchSet(
      (change) => this.#note(change),
      (message) => session.note(message),
      (file) => RELEVANT_FILE.test(file) || SCRIPT_FILE.test(file) || showsLanguage(file),
    );
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri, type } of changes) {
        const path = uris.pathOf(uri);
        if (path) this.#note({ path, kind: KINDS[type] });
      }
    });
  }

  async start(): Promise<void> {
    if (this.#clientWatches) await this.#askClient();
    // The folders are watched before they are read, so that no change falls in between.
    await this.#cover({ paths: [], depsFolders: [] }, { areUnread: true });
    const places = guarded(this.session, "Finding projects", this.session.workspace.watchedPlaces);
    if (places) await this.#cover(places, { areUnread: true });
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

  /** A project, or a path dependency of it, may lie outside the client's folders. */
  coverProjects(): void {
    void this.#cover(this.session.workspace.watchedPlaces(), { areUnread: false });
  }

  #cover({ paths, depsFolders }: WatchedPlaces, state: { areUnread: boolean }): Promise<void> {
    const isOurs = (path: string) =>
      !this.#clientWatches || !this.#clientFolders.some((folder) => isInside(folder, path));
    return this.#own.cover(
      {
        paths: [...this.#clientFolders, ...paths].filter(isOurs),
        depsFolders: depsFolders.filter(isOurs),
      },
      state,
    );
  }

  #note(change: DiskChange): void {
    const { workspace } = this.session;
    const mayBeFolder =
      change.kind !== "changed" && (this.#own.has(change.path) || !/\.\w+$/.test(change.path));
    const folder = workspace.folders.get().find((candidate) => isInside(candidate, change.path));
    if (NOISE.test(change.path.slice(folder?.length))) return;
    if (SCRIPT_FILE.test(change.path)) {
      workspace.files.reload([change.path]);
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
