import fs from "node:fs";
import path from "node:path";
import { withPlainDrive } from "../../../shared/src/paths";

export interface FolderEntry {
  name: string;
  isFolder: boolean;
}

/** Paths are absolute, with forward slashes. A missing or unreadable path gives `undefined`. */
export interface FileSystem {
  list(folder: string): FolderEntry[] | undefined;
  /** Reads at most `limit` bytes. */
  read(file: string, limit: number): Uint8Array | undefined;
  realPath(path: string): string;
}

export function normalizePath(native: string): string {
  return withPlainDrive(path.resolve(native).split(path.sep).join("/"));
}

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** A path and each folder above it, nearest first. */
export function selfAndAncestors(start: string): string[] {
  const parent = path.posix.dirname(start);
  return parent === start || parent === "." ? [start] : [start, ...selfAndAncestors(parent)];
}

export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const nodeFileSystem: FileSystem = {
  list: (folder) =>
    attempt(() => fs.readdirSync(`${folder}/`, { withFileTypes: true }))?.map((entry) => ({
      name: entry.name,
      isFolder: entry.isSymbolicLink()
        ? (attempt(() => fs.statSync(`${folder}/${entry.name}`).isDirectory()) ?? false)
        : entry.isDirectory(),
    })),

  read: (file, limit) =>
    attempt(() => {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile()) return undefined;
      // `readFileSync` would ask for the size again, which adds up over thousands of files.
      const bytes = Buffer.allocUnsafe(Math.min(stats.size, limit));
      const descriptor = fs.openSync(file, "r");
      try {
        let length = 0;
        for (let more = 1; more > 0 && length < bytes.length; length += more)
          more = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
        return bytes.subarray(0, length);
      } finally {
        fs.closeSync(descriptor);
      }
    }),

  realPath: (given) => attempt(() => normalizePath(fs.realpathSync.native(given))) ?? given,
};
