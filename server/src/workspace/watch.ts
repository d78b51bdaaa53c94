import { watch } from "chokidar";
import { isInside, nodeFileSystem, normalizePath, selfAndAncestors } from "./file-system";
import { SecondLook } from "./second-look";
import { isSkippedFolder } from "./walk";

export interface DiskChange {
  path: string;
  kind: "changed" | "created" | "deleted";
}

export const RELEVANT_FILE = /\.(exs?|json)$|\/(mix\.lock|\.gitignore)$/;

function leadsBack(folder: string): boolean {
  const real = nodeFileSystem.realPath(folder);
  const above = real === folder ? [] : selfAndAncestors(folder).slice(1);
  return above.some((other) => isInside(real, nodeFileSystem.realPath(other)));
}

/** Reports changes to folders and to the wanted files, by default those that a project is read from. */
export function watchFolders(
  folders: string[],
  onChange: (change: DiskChange) => void,
  warn: (message: string) => void,
  isWanted = (file: string) => RELEVANT_FILE.test(file),
) {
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
  const watcher = watch(folders, {
    ignored,
    ignoreInitial: true,
    atomic: false,
  });
  const secondLook = new SecondLook(watcher, ignored, report);
  function report(event: string, path: string): void {
    secondLook.note(event, path);
    const kind = event === "change" ? "changed" : event.startsWith("add") ? "created" : "deleted";
    onChange({ path: normalizePath(path), kind });
  }
  watcher.on("all", report);
  watcher.on("error", (error) => warn(`Watching files failed: ${String(error)}`));
  return {
    ready: new Promise<void>((resolve) =>
      folders.length > 0 ? watcher.once("ready", resolve) : resolve(),
    ),
    close() {
      secondLook.cancel();
      return watcher.close();
    },
  };
}
