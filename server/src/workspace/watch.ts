import { posix } from "node:path";
import { watch, type ChokidarOptions } from "chokidar";
import { messageOf } from "../thrown";
import { isInside, nodeFileSystem, normalizePath, selfAndAncestors } from "./file-system";
import { SecondLook } from "./second-look";
import { isSkippedFolder } from "./walk";

export interface DiskChange {
  path: string;
  kind: "changed" | "created" | "deleted";
}

export interface WatchedPlaces {
  /** Folders and single files. They need not exist yet. */
  paths: string[];
  /** Where Mix puts the packages that it fetches. */
  depsFolders: string[];
}

export interface Watcher {
  ready: Promise<void>;
  close(): Promise<void>;
}

export const RELEVANT_FILE = /\.(exs?|json)$|\/(mix\.lock|\.gitignore)$/;

function leadsBack(folder: string): boolean {
  const real = nodeFileSystem.realPath(folder);
  const above = real === folder ? [] : selfAndAncestors(folder).slice(1);
  return above.some((other) => isInside(real, nodeFileSystem.realPath(other)));
}

const ADVICE: Partial<Record<string, string>> = {
  ENOSPC: " Raise the system's limit fs.inotify.max_user_watches, then restart.",
  EMFILE: " Raise the limit on open files, or fs.inotify.max_user_instances, then restart.",
};

/** Starts chokidar. One cause, such as a system limit, fails for many paths, so it warns only once. */
function startWatcher(paths: string[], options: ChokidarOptions, warn: (message: string) => void) {
  // A file without read permission is not in the model either, so no change is missed.
  const watcher = watch(paths, {
    ignoreInitial: true,
    atomic: false,
    ignorePermissionErrors: true,
    ...options,
  });
  let hasWarned = false;
  watcher.on("error", (error) => {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (hasWarned || code === "ELOOP") return;
    hasWarned = true;
    warn(
      `Watching files failed, so Ash Lens may miss changes on disk, such as a branch switch: ${messageOf(error)}.${ADVICE[code] ?? ""}`,
    );
  });
  const ready = new Promise<void>((resolve) =>
    paths.length > 0 ? watcher.once("ready", resolve) : resolve(),
  );
  return { watcher, ready };
}

/** Whether a watcher of `folder` reports changes to `path`. A watcher skips `deps/`, for example. */
export function isWatchedWith(folder: string, path: string): boolean {
  if (!isInside(folder, path)) return false;
  const names = path.slice(folder.length).split("/").slice(1);
  return !names.some(
    (name, index) =>
      name !== ".vscode" && isSkippedFolder(name, names.slice(0, index).includes("lib")),
  );
}

/** Reports changes to folders and to the wanted files, by default those that a project is read from. */
export function watchFolders(
  folders: string[],
  onChange: (change: DiskChange) => void,
  warn: (message: string) => void,
  isWanted = (file: string) => RELEVANT_FILE.test(file),
): Watcher {
  const ignored = (native: string, stats?: { isFile(): boolean }) => {
    const path = normalizePath(native);
    if (stats?.isFile()) return !isWanted(path);
    const segments = path
      .slice(folders.find((folder) => isInside(folder, path))?.length)
      .split("/")
      .slice(1);
    const name = segments.at(-1) ?? "";
    if (stats === undefined || name === ".vscode") return false;
    return isSkippedFolder(name, segments.includes("lib")) || leadsBack(path);
  };
  const { watcher, ready } = startWatcher(folders, { ignored }, warn);
  const secondLook = new SecondLook(watcher, ignored, report);
  function report(event: string, path: string): void {
    secondLook.note(event, path);
    const kind = event === "change" ? "changed" : event.startsWith("add") ? "created" : "deleted";
    onChange({ path: normalizePath(path), kind });
  }
  watcher.on("all", report);
  return {
    ready,
    close() {
      secondLook.cancel();
      return watcher.close();
    },
  };
}

/**
 * The entries that show that a package was added, removed or replaced. Hex writes `.hex` when a
 * package is complete.
 */
const PACKAGE_PARTS = ["mix.exs", ".hex", "lib", "documentation"];

/** A package is still being unpacked when its folder appears, so it is reported again a while later. */
const REPORT_AFTER_MS = [200, 2000];

/**
 * Reports that Mix fetched or removed a package, which leaves an unchanged `mix.lock` untouched. Only the
 * top of each package is watched, since all of `deps/` would use up the system's watches.
 */
export function watchDepsFolder(
  depsFolder: string,
  onChange: (change: DiskChange) => void,
  warn: (message: string) => void,
): Watcher {
  // The folder above is watched, because `deps/` itself may be missing, or be removed and made again.
  const above = posix.dirname(depsFolder);
  const ignored = (native: string) => {
    const path = normalizePath(native);
    if (!isInside(depsFolder, path)) return !isInside(path, above);
    const [, part] = posix.relative(depsFolder, path).split("/");
    return part !== undefined && !PACKAGE_PARTS.includes(part);
  };
  const { watcher, ready } = startWatcher([above], { ignored, depth: 2 }, warn);
  let timers: NodeJS.Timeout[] = [];
  watcher.on("all", () => {
    timers.forEach(clearTimeout);
    timers = REPORT_AFTER_MS.map((delay) =>
      setTimeout(() => onChange({ path: depsFolder, kind: "created" }), delay),
    );
  });
  return {
    ready,
    close() {
      timers.forEach(clearTimeout);
      return watcher.close();
    },
  };
}
