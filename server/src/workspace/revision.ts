import { execFile } from "node:child_process";
import { posix } from "node:path";
import { groupBy, unique } from "../../../shared/src/collections";
import { resolvePath } from "../../../shared/src/paths";
import { isInside, selfAndAncestors, type FileSystem } from "./file-system";
import { RELEVANT_FILE } from "./watch";

/** Git is missing, or does not know the folder or the revision. */
export class RevisionError extends Error {}

function git(folder: string, args: string[], failure: string, input = ""): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { cwd: folder, encoding: "buffer", maxBuffer: 2 ** 30 } as const;
    // A repository's own config could name a program to run as its monitor.
    const child = execFile(
      "git",
      ["-c", "core.fsmonitor=false", ...args],
      options,
      (error, output) => {
        if (!error) resolve(output);
        else
          reject(
            new RevisionError(error.code === "ENOENT" ? "Git was not found on PATH." : failure),
          );
      },
    );
    child.stdin?.on("error", () => undefined).end(input);
  });
}

/** `git cat-file --batch` answers each object with a line that ends in its size, then its bytes. */
function splitBatch(output: Buffer): Buffer[] {
  const contents: Buffer[] = [];
  for (let start = 0; start < output.length;) {
    const body = output.indexOf("\n", start) + 1;
    const size = Number(output.toString("latin1", start, body).split(" ")[2] ?? -1);
    contents.push(output.subarray(body, body + Math.max(0, size)));
    start = body + size + 1;
  }
  return contents;
}

/**
 * The files of the repository around a folder, as they were at a revision. Fetched dependencies and
 * what lies outside the repository have no past there, so they are read from the disk.
 */
export async function fileSystemAt(
  revision: string,
  folder: string,
  disk: FileSystem,
): Promise<FileSystem> {
  const text = async (args: string[], failure: string) =>
    (await git(folder, args, failure)).toString().trim();
  const up = await text(["rev-parse", "--show-cdup"], `${folder} is not in a git repository.`);
  const top = resolvePath(folder, up);
  const unknown = `Git knows no revision ${revision}.`;
  const commit = await text(
    ["rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`],
    unknown,
  );
  const blobs = (await text(["ls-tree", "-r", "-z", "--full-tree", commit], unknown))
    .split("\0")
    .flatMap((line) => {
      const [, id, name] = /^100\d+ blob (\w+)\t([^]*)$/.exec(line) ?? [];
      const path = posix.join(top, name ?? "");
      const isWanted =
        RELEVANT_FILE.test(path) &&
        !path.includes("/node_modules/") &&
        !path.endsWith("/.gitignore");
      return id && isWanted ? [{ id, path }] : [];
    });
  const ids = blobs.map(({ id }) => `${id}\n`).join("");
  const contents = splitBatch(
    await git(folder, ["cat-file", "--batch"], `Git could not read ${revision}.`, ids),
  );
  const files = new Map(blobs.map(({ path }, index) => [path, contents[index]]));
  const children = groupBy(unique([...files.keys()].flatMap(selfAndAncestors)), (path) =>
    posix.dirname(path),
  );
  const isOnDisk = (path: string) =>
    !isInside(top, path) ||
    (/\/deps(\/|$)/.test(path.slice(top.length)) && !files.has(path) && !children.has(path));
  return {
    list: (path) =>
      isOnDisk(path)
        ? disk.list(path)
        : children
            .get(path)
            ?.map((child) => ({ name: posix.basename(child), isFolder: !files.has(child) })),
    read: (path, limit) =>
      isOnDisk(path) ? disk.read(path, limit) : files.get(path)?.subarray(0, limit),
    realPath: (path) => (isOnDisk(path) ? disk.realPath(path) : path),
  };
}
