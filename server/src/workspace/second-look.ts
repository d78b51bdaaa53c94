import type { FSWatcher } from "chokidar";
import { readdirSync, statSync, type Stats } from "node:fs";
import { join } from "node:path";
import { attempt } from "./file-system";

/** Longer than the 50 ms for which chokidar drops further changes to a file. */
const QUIET_MS = 80;

function stampOf(file: string): string | undefined {
  const stats = attempt(() => statSync(file));
  return stats && `${stats.mtimeMs} ${stats.size}`;
}

/**
 * Reports two kinds of event that chokidar loses: a write that closely follows another, as with format
 * on save, and a file that appears in a new folder after chokidar listed the folder and before it
 * watches it.
 */
export class SecondLook {
  readonly #stamps = new Map<string, string | undefined>();
  readonly #newFolders = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly watcher: FSWatcher,
    private readonly isIgnored: (path: string, stats: Stats) => boolean,
    private readonly report: (event: "add" | "change", file: string) => void,
  ) {}

  note(event: string, path: string): void {
    if (event === "add" || event === "change") this.#stamps.set(path, stampOf(path));
    else if (event === "addDir") this.#newFolders.add(path);
    else for (const noted of [this.#stamps, this.#newFolders]) noted.delete(path);
    this.cancel();
    this.#timer = setTimeout(() => this.#look(), QUIET_MS);
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  #look(): void {
    const changed = [...this.#stamps].filter(([file, stamp]) => stampOf(file) !== stamp);
    this.#stamps.clear();
    for (const [file] of changed) this.report("change", file);
    const folders = [...this.#newFolders];
    this.#newFolders.clear();
    // Adding a folder again makes chokidar watch the files that it missed, but not report them.
    this.watcher.add(folders);
    for (const file of new Set(folders.flatMap((folder) => this.#filesAt(folder))))
      this.report("add", file);
  }

  #filesAt(path: string): string[] {
    const stats = attempt(() => statSync(path));
    if (!stats || this.isIgnored(path, stats)) return [];
    if (!stats.isDirectory()) return [path];
    const names = attempt(() => readdirSync(path)) ?? [];
    return names.flatMap((name) => this.#filesAt(join(path, name)));
  }
}
