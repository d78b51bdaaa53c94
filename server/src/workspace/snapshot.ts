import { posix } from "node:path";
import { resolvePath } from "../../../shared/src/paths";
import type { FileSystem } from "./file-system";
import { Repository } from "./git";
import { RELEVANT_FILE } from "./watch";

/** The content of a repository and its submodules at a revision. All paths are real paths, without links. */
export interface Snapshot {
  top: string;
  files: Map<string, Buffer>;
  /** Where each symbolic link led. */
  links: Map<string, string>;
  /** The files and folders on disk that git ignores today. */
  ignored: Set<string>;
  /** For each submodule whose past cannot be read, the reason. */
  unreadable: Map<string, Error>;
}

const [LINK, SUBMODULE] = ["120000", "160000"];

async function addTree(
  snapshot: Snapshot,
  repository: Repository,
  commit: string,
  disk: FileSystem,
) {
  const pathOf = (name: string) => posix.join(repository.top, name).replace(/\/$/, "");
  const list = async (args: string[]) => {
    const output = await repository.text(
      args,
      `Git could not read ${commit} in ${repository.top}.`,
    );
    return output.split("\0").filter((line) => line !== "");
  };
  const entries = (await list(["ls-tree", "-r", "-z", "--full-tree", commit])).map((line) => {
    const [, mode, id = "", name = ""] = /^(\d+) \w+ (\w+)\t([^]*)$/.exec(line) ?? [];
    return { mode, id, path: pathOf(name) };
  });
  const blobs = entries.filter(
    ({ mode, path }) =>
      mode !== SUBMODULE &&
      (mode === LINK || RELEVANT_FILE.test(path)) &&
      !path.includes("/node_modules/"),
  );
  const contents = await repository.contents(blobs.map(({ id }) => id));
  for (const [index, { mode, path }] of blobs.entries()) {
    const content = contents[index] ?? Buffer.alloc(0);
    if (mode !== LINK) snapshot.files.set(path, content);
    else snapshot.links.set(path, resolvePath(posix.dirname(path), content.toString()));
  }

  const ignored = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  for (const name of await list(ignored)) snapshot.ignored.add(pathOf(name));

  for (const { id, path } of entries.filter(({ mode }) => mode === SUBMODULE)) {
    // A submodule that is not checked out is empty today as well, so both sides leave it out.
    if (!disk.list(path)?.some(({ name }) => name === ".git")) continue;
    try {
      await addTree(snapshot, await Repository.around(path), id, disk);
    } catch (error) {
      snapshot.unreadable.set(path, error as Error);
    }
  }
}

export async function snapshotAt(
  revision: string,
  folder: string,
  disk: FileSystem,
): Promise<Snapshot> {
  const repository = await Repository.around(folder);
  const commit = await repository.commitOf(revision);
  const snapshot: Snapshot = {
    top: repository.top,
    files: new Map(),
    links: new Map(),
    ignored: new Set(),
    unreadable: new Map(),
  };
  await addTree(snapshot, repository, commit, disk);
  return snapshot;
}
