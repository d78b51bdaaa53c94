import fs from "node:fs";
import path from "node:path";
import { attempt } from "../workspace/file-system";

function mayWriteTo(fileOrFolder: string): boolean {
  return attempt(() => (fs.accessSync(fileOrFolder, fs.constants.W_OK), true)) ?? false;
}

/** The system lets root write to any file, so the mode is asked as well. */
export function isReadOnly(file: string): boolean {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return !!stats && ((stats.mode & 0o222) === 0 || !mayWriteTo(file));
}

/** The old text is cut only once the new is written, so a full disk does not leave an empty file. */
function overwrite(file: string, text: string): void {
  fs.writeFileSync(file, text, { flag: "r+" });
  fs.truncateSync(file, Buffer.byteLength(text));
}

/** Returns whether the new file could be given the owner and mode of the one that it is to replace. */
function takeOver(file: string, { uid, gid, mode }: fs.Stats): boolean {
  const own = fs.statSync(file);
  const isOwned =
    (own.uid === uid && own.gid === gid) || attempt(() => (fs.chownSync(file, uid, gid), true));
  fs.chmodSync(file, mode);
  return isOwned ?? false;
}

/**
 * Replaces a file in one step, so that a reader never sees half of it. Where that would cost the file its
 * other names or its owner, it is written in place. Callers ask `isReadOnly` first.
 */
export function writeFile(file: string, text: string): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  const target = existing ? fs.realpathSync(file) : file;
  const folder = path.dirname(target);
  if (existing && (existing.nlink > 1 || !mayWriteTo(folder))) return overwrite(target, text);
  const temporary = path.join(folder, `.${path.basename(target)}.${process.pid}.tmp`);
  fs.mkdirSync(folder, { recursive: true });
  try {
    fs.writeFileSync(temporary, text);
    if (existing && !takeOver(temporary, existing)) overwrite(target, text);
    else fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
