import { posix } from "node:path";
import { groupBy, unique, uniqueBy } from "../../../shared/src/collections";
import { isInside, selfAndAncestors, type FileSystem, type FolderEntry } from "./file-system";
import type { Snapshot } from "./snapshot";

const MAX_LINKS = 40;

/** A project's root at the revision, and today. */
export interface Move {
  from: string;
  to: string;
}

/**
 * The disk as it was at a revision. Git has no history for ignored files, fetched dependencies or
 * paths outside the repository. Those are read from today's disk, so that both sides of a comparison
 * see the same.
 */
export class PastFileSystem implements FileSystem {
  readonly #children: Map<string, string[]>;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly disk: FileSystem,
    private readonly move?: Move,
  ) {
    const kept = [...snapshot.files.keys(), ...snapshot.links.keys()];
    const paths = unique(kept.flatMap(selfAndAncestors)).filter((path) => path !== "/");
    this.#children = groupBy(paths, (path) => posix.dirname(path));
  }

  /** Inside the repository, links lead where they did at the revision. */
  realPath(path: string, linksFollowed = 0): string {
    const parent = posix.dirname(path);
    if (parent === path || parent === ".") return path;
    const real = posix.join(this.realPath(parent, linksFollowed), posix.basename(path));
    const target = this.snapshot.links.get(real);
    if (target) return linksFollowed < MAX_LINKS ? this.realPath(target, linksFollowed + 1) : real;
    return this.#isReadFromDisk(real) && this.#today(real) === real
      ? this.disk.realPath(real)
      : real;
  }

  /** Today's path of an untracked file, which has moved along with its project. */
  #today(path: string): string {
    const { move } = this;
    return move && isInside(move.from, path) ? move.to + path.slice(move.from.length) : path;
  }

  #isReadFromDisk(real: string): boolean {
    const { top, files, links, ignored } = this.snapshot;
    // Both sides use today's `.gitignore`, so that an edit to it does not look like an API change.
    if (!isInside(top, real) || real.endsWith("/.gitignore")) return true;
    if (files.has(real) || links.has(real) || this.#children.has(real)) return false;
    return (
      /\/deps(\/|$)/.test(real.slice(top.length)) ||
      selfAndAncestors(this.#today(real)).some((path) => ignored.has(path))
    );
  }

  list(folder: string): FolderEntry[] | undefined {
    const real = this.realPath(folder);
    const today = this.disk.list(this.#today(real));
    if (this.#isReadFromDisk(real)) return today;
    const kept = this.#children.get(real)?.map((path) => ({
      name: posix.basename(path),
      isFolder: this.#isFolder(this.realPath(path)),
    }));
    const others = today?.filter(({ name }) => this.#isReadFromDisk(`${real}/${name}`)) ?? [];
    const entries = uniqueBy([...(kept ?? []), ...others], ({ name }) => name);
    return entries.length > 0 ? entries : undefined;
  }

  #isFolder(real: string): boolean {
    return this.#isReadFromDisk(real)
      ? !!this.disk.list(this.#today(real))
      : this.#children.has(real);
  }

  read(file: string, limit: number): Uint8Array | undefined {
    const real = this.realPath(file);
    return this.#isReadFromDisk(real)
      ? this.disk.read(this.#today(real), limit)
      : this.snapshot.files.get(real)?.subarray(0, limit);
  }
}
