import { unique } from "../../../shared/src/collections";
import {
  isWatchedWith,
  watchDepsFolder,
  watchFolders,
  type DiskChange,
  type WatchedPlaces,
  type Watcher,
} from "./watch";

/** Keeps one watcher for each place that needs one, as projects and their dependencies come and go. */
export class WatchSet {
  readonly #ofPaths = new Map<string, Watcher>();
  readonly #ofDepsFolders = new Map<string, Watcher>();
  #hasWarned = false;

  constructor(
    private readonly onChange: (change: DiskChange) => void,
    /** Called for the first failure only, since a system limit fails every watcher alike. */
    private readonly onFailure: (message: string) => void,
    private readonly isWanted?: (file: string) => boolean,
  ) {}

  has(path: string): boolean {
    return this.#ofPaths.has(path) || this.#ofDepsFolders.has(path);
  }

  /**
   * Watches exactly these places, and resolves when the watchers are ready. A new place may have
   * changed between being read and being watched, so it is reported as created unless `areUnread` is
   * set.
   */
  async cover({ paths, depsFolders }: WatchedPlaces, { areUnread = false } = {}): Promise<void> {
    const outermost = unique(paths).filter(
      (path) => !paths.some((other) => other !== path && isWatchedWith(other, path)),
    );
    const started = [
      ...keepInStep(this.#ofPaths, outermost, (path) =>
        watchFolders([path], this.onChange, this.#warn, this.isWanted),
      ),
      ...keepInStep(this.#ofDepsFolders, depsFolders, (folder) =>
        watchDepsFolder(folder, this.onChange, this.#warn),
      ),
    ];
    await Promise.all(
      started.map(async ({ path, ready }) => {
        await ready;
        if (!areUnread) this.onChange({ path, kind: "created" });
      }),
    );
  }

  close(): Promise<void> {
    return this.cover({ paths: [], depsFolders: [] });
  }

  readonly #warn = (message: string) => {
    if (!this.#hasWarned) this.onFailure(message);
    this.#hasWarned = true;
  };
}

/** Closes the watchers that are no longer wanted, and returns those that it had to start. */
function keepInStep(
  watchers: Map<string, Watcher>,
  wanted: string[],
  start: (path: string) => Watcher,
): { path: string; ready: Promise<void> }[] {
  for (const [path, watcher] of watchers) {
    if (wanted.includes(path)) continue;
    watchers.delete(path);
    void watcher.close();
  }
  return wanted
    .filter((path) => !watchers.has(path))
    .map((path) => {
      const watcher = start(path);
      watchers.set(path, watcher);
      return { path, ready: watcher.ready };
    });
}
