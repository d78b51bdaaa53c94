import { watch } from "chokidar";
import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  WatchKind,
} from "vscode-languageserver/node";
import { isInside, normalizePath } from "../workspace/file-system";
import { isSkippedFolder } from "../workspace/walk";
import type { Workspace } from "../workspace/workspace";
import { guarded, type Session } from "./session";

type Change = Parameters<Workspace["changedOnDisk"]>[0][number];

const RELEVANT_FILE = /\.(exs?|json)$|\/(mix\.lock|\.gitignore)$/;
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
  #own: ReturnType<typeof watch> | undefined;

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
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
        { globPattern: "**/{*.ex,*.exs,*.json,mix.lock,.gitignore}" },
        // A folder that is moved or removed comes as one event, without those of its files.
        { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
      ],
    });
  }

  async foldersChanged(): Promise<void> {
    if (this.#own) await this.#watchFolders();
  }

  async #watchFolders(): Promise<void> {
    const folders = this.session.workspace.folders.get();
    const ignored = (native: string, stats?: { isFile(): boolean }) => {
      const path = normalizePath(native);
      if (stats?.isFile()) return !RELEVANT_FILE.test(path);
      const segments = path
        .slice(folders.find((folder) => isInside(folder, path))?.length)
        .split("/")
        .slice(1);
      const name = segments.at(-1) ?? "";
      return (
        stats !== undefined && name !== ".vscode" && isSkippedFolder(name, segments.includes("lib"))
      );
    };
    await this.#own?.close();
    if (folders.length === 0) return;
    const watcher = (this.#own = watch(folders, {
      ignored,
      ignoreInitial: true,
      followSymlinks: false,
      atomic: false,
    }));
    watcher.on("all", (event, path) => {
      this.#note({
        path: normalizePath(path),
        kind: event === "change" ? "changed" : event.startsWith("add") ? "created" : "deleted",
      });
    });
    watcher.on("error", (error) => {
      this.session.connection.console.warn(`Watching files failed: ${String(error)}`);
    });
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
  }

  #note(change: Change): void {
    const mayBeFolder = change.kind !== "changed" && !/\.\w+$/.test(change.path);
    const folder = this.session.workspace.folders
      .get()
      .find((candidate) => isInside(candidate, change.path));
    if (
      NOISE.test(change.path.slice(folder?.length)) ||
      !(mayBeFolder || RELEVANT_FILE.test(change.path))
    )
      return;
    if (this.#pending.push(change) > 1) return;
    setTimeout(() => {
      const changes = this.#pending.splice(0);
      guarded(this.session, "Reading changed files", () => {
        this.session.workspace.changedOnDisk(changes);
      });
      this.onChange();
    }, SETTLE_MS);
  }
}
