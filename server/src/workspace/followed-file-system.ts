import { statSync } from "node:fs";
import { attempt, type FileSystem, type FolderEntry } from "./file-system";
import { RELEVANT_FILE, type DiskChange } from "./watch";
import type { Workspace } from "./workspace";

interface Stamp {
  changedAt: number;
  size: number;
  inode: number;
  /** The stamp was taken so soon after a change that the next change could get the same timestamp. */
  isEarly: boolean;
}

/** The resolution of timestamps. FAT has two seconds, and most file systems have fractions of a second. */
const [COARSE_TICK_MS, FINE_TICK_MS] = [2000, 50];

function stampOf(path: string): Stamp | undefined {
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return undefined;
  const { ctimeMs: changedAt, size, ino: inode } = stats;
  const tick = changedAt % 10 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return { changedAt, size, inode, isEarly: Math.abs(Date.now() - changedAt) < tick };
}

const mayDiffer = (old: Stamp | undefined, now: Stamp | undefined) =>
  !!old?.isEarly ||
  old?.changedAt !== now?.changedAt ||
  old?.size !== now?.size ||
  old?.inode !== now?.inode;

const namesOf = (entries: FolderEntry[] = []) =>
  new Set(entries.map(({ name, isFolder }) => (isFolder ? `${name}/` : name)));

/**
 * Remembers the files and folders that were read, and polls them for changes on demand. A watcher's
 * event can arrive after the question that follows an edit, and the answer would then be about the old
 * text.
 */
export class FollowedFileSystem implements FileSystem {
  readonly #files = new Map<string, Stamp | undefined>();
  readonly #folders = new Map<string, { stamp: Stamp | undefined; names: Set<string> }>();

  constructor(private readonly disk: FileSystem) {}

  // Only the first read sets a stamp. A later read may bypass the model, and so hide a change.
  read(file: string, limit: number): Uint8Array | undefined {
    if (!this.#files.has(file) && RELEVANT_FILE.test(file)) this.#files.set(file, stampOf(file));
    return this.disk.read(file, limit);
  }

  list(folder: string): FolderEntry[] | undefined {
    if (this.#folders.has(folder)) return this.disk.list(folder);
    const stamp = stampOf(folder);
    const entries = this.disk.list(folder);
    this.#folders.set(folder, { stamp, names: namesOf(entries) });
    return entries;
  }

  realPath(path: string): string {
    return this.disk.realPath(path);
  }

  /** Tells the workspace of every change since the last call. It costs one `stat` for each file and folder. */
  catchUp(workspace: Workspace): void {
    const changes: DiskChange[] = [];
    for (const [path, old] of this.#files) {
      const now = stampOf(path);
      if (!mayDiffer(old, now)) continue;
      this.#files.set(path, now);
      changes.push({ path, kind: "changed" });
    }
    for (const [folder, old] of this.#folders) {
      const stamp = stampOf(folder);
      if (!mayDiffer(old.stamp, stamp)) continue;
      const names = namesOf(this.disk.list(folder));
      this.#folders.set(folder, { stamp, names });
      for (const name of new Set([...old.names, ...names])) {
        if (old.names.has(name) && names.has(name)) continue;
        const path = `${folder}/${name.replace(/\/$/, "")}`;
        if (name.endsWith("/") || RELEVANT_FILE.test(path))
          changes.push({ path, kind: names.has(name) ? "created" : "deleted" });
        else workspace.otherFileCameOrWent();
      }
    }
    if (changes.length > 0) workspace.changedOnDisk(changes);
  }
}
