import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { messageOf } from "../thrown";
import { attempt } from "./file-system";
import type { Workspace } from "./workspace";

/** A write failed. The message names the file and the cause, and says what state the files are in. */
export class WriteError extends Error {}

function mayWriteTo(fileOrFolder: string): boolean {
  return attempt(() => (fs.accessSync(fileOrFolder, fs.constants.W_OK), true)) ?? false;
}

/** The system lets root write to any file, so the file's mode is checked as well. */
export function isReadOnly(file: string): boolean {
  const stats = attempt(() => fs.statSync(file));
  return !!stats && ((stats.mode & 0o222) === 0 || !mayWriteTo(file));
}

/** The file is truncated after the write, so that an undo still has the disk space for the old content. */
function overwrite(file: string, content: string | Buffer): void {
  fs.writeFileSync(file, content, { flag: "r+" });
  fs.truncateSync(file, Buffer.byteLength(content));
}

/** Returns whether the new file could be given the owner and mode of the one that it is to replace. */
function takeOver(file: string, { uid, gid, mode }: fs.Stats): boolean {
  const own = fs.statSync(file);
  const isOwned =
    (own.uid === uid && own.gid === gid) || attempt(() => (fs.chownSync(file, uid, gid), true));
  fs.chmodSync(file, mode);
  return isOwned ?? false;
}

/** The write of one file, in steps that can be undone. */
class FileWrite {
  #target: string;
  #original: Buffer | undefined;
  /** The file beside the target that holds the new text. A write in place has none. */
  #temporary: string | undefined;
  #createdFolder: string | undefined;
  #isTouched = false;

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    this.#target = file;
  }

  /** True if a rename would lose the file's hard links or owner, or if the folder is read-only. */
  get isInPlace(): boolean {
    return this.#temporary === undefined;
  }

  /** Does every step that leaves the file itself unchanged. */
  prepare(): void {
    const existing = fs.statSync(this.file, { throwIfNoEntry: false });
    if (existing) {
      this.#target = fs.realpathSync(this.file);
      this.#original = fs.readFileSync(this.#target);
    }
    const folder = path.dirname(this.#target);
    if (existing && (existing.nlink > 1 || !mayWriteTo(folder))) return;
    this.#createdFolder = fs.mkdirSync(folder, { recursive: true });
    this.#temporary = path.join(folder, `.${path.basename(this.#target)}.${process.pid}.tmp`);
    fs.writeFileSync(this.#temporary, this.text);
    if (existing && !takeOver(this.#temporary, existing)) this.#removeTemporary();
  }

  commit(): void {
    this.#isTouched = true;
    if (this.#temporary === undefined) overwrite(this.#target, this.text);
    else fs.renameSync(this.#temporary, this.#target);
  }

  /** Restores the old content. If that fails too, the result is a sentence for the user. */
  undo(): string | undefined {
    const [target, original] = [this.#target, this.#original];
    attempt(() => this.#removeTemporary());
    if (this.#createdFolder !== undefined) {
      const folder = this.#createdFolder;
      attempt(() => fs.rmSync(folder, { recursive: true }));
    }
    if (!this.#isTouched) return undefined;
    if (!original) {
      attempt(() => fs.rmSync(target));
      return fs.existsSync(target) ? `${this.file} could not be removed again.` : undefined;
    }
    // Restoring may fail at the offset where the write failed. The file is then whole again, so the
    // content is compared.
    attempt(() => overwrite(target, original));
    attempt(() => fs.truncateSync(target, original.length));
    if (attempt(() => fs.readFileSync(target).equals(original))) return undefined;
    const copy = attempt(() => keepCopy(target, original));
    return `${this.file} could not be put back as it was.${copy ? ` Its old text is in ${copy}.` : ""}`;
  }

  #removeTemporary(): void {
    if (this.#temporary !== undefined) fs.rmSync(this.#temporary, { force: true });
    this.#temporary = undefined;
  }
}

function keepCopy(file: string, content: Buffer): string {
  const copy = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-")), path.basename(file));
  fs.writeFileSync(copy, content);
  return copy;
}

/**
 * Writes all of the files or none, since half a rename or half a client does not compile. Each is replaced
 * in one step where it can be, so that a reader never sees half of it. Callers ask `isReadOnly` first.
 */
export function writeFiles(texts: ReadonlyMap<string, string>): void {
  const writes = [...texts].map(([file, text]) => new FileWrite(file, text));
  function forEach(some: FileWrite[], step: "prepare" | "commit"): void {
    for (const write of some)
      try {
        write[step]();
      } catch (error) {
        const damage = writes.toReversed().flatMap((one) => one.undo() ?? []);
        const outcome = damage.join(" ") || "No file was changed.";
        throw new WriteError(`${write.file} could not be written: ${messageOf(error)}. ${outcome}`);
      }
  }
  forEach(writes, "prepare");
  // A write in place is far likelier to fail than a rename, so those go first.
  forEach(
    writes.toSorted((a, b) => Number(b.isInPlace) - Number(a.isInPlace)),
    "commit",
  );
}

/** Writes edited source files, with the byte-order marks that they had, and updates the workspace. */
export function writeSources(workspace: Workspace, texts: ReadonlyMap<string, string>): void {
  const markOf = (file: string) => (workspace.files.onDisk(file)?.hasBom ? "\ufeff" : "");
  writeFiles(new Map([...texts].map(([file, text]) => [file, markOf(file) + text])));
  workspace.changedOnDisk([...texts.keys()].map((path) => ({ path, kind: "created" })));
}
