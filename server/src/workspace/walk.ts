import ignore, { type Ignore } from "ignore";
import { compareText } from "../../../shared/src/collections";
import { readContent } from "./decode";
import type { FileSystem } from "./file-system";

/** Under `lib/`, these are ordinary names for a namespace. */
const BUILD_FOLDERS = ["deps", "_build"];

export function isSkippedFolder(name: string, insideLib: boolean): boolean {
  return (
    name.startsWith(".") || name === "node_modules" || (!insideLib && BUILD_FOLDERS.includes(name))
  );
}

export function findElixirFiles(fileSystem: FileSystem, root: string): string[] {
  return findFiles(fileSystem, root, (name) => name.endsWith(".ex") || name === "mix.exs");
}

/** The wanted files below a folder that git does not ignore. Links are followed once. */
export function findFiles(
  fileSystem: FileSystem,
  root: string,
  isWanted: (name: string) => boolean,
): string[] {
  const found: string[] = [];
  const visited = new Set<string>();

  function visit(
    folder: string,
    inherited: { base: string; rules: Ignore }[],
    insideLib: boolean,
  ): void {
    if (visited.size === visited.add(fileSystem.realPath(folder)).size) return;
    const entries = (fileSystem.list(folder) ?? []).sort((a, b) => compareText(a.name, b.name));
    const has = (name: string) => entries.some((entry) => entry.name === name);
    const own = has(".gitignore")
      ? readContent(fileSystem, `${folder}/.gitignore`)?.text
      : undefined;
    const ignores = own
      ? [{ base: folder, rules: ignore({ allowRelativePaths: true }).add(own) }, ...inherited]
      : inherited;
    const isIgnored = (path: string) =>
      ignores
        .map(({ base, rules }) => rules.test(path.slice(base.length + 1)))
        .find((verdict) => verdict.ignored || verdict.unignored)?.ignored;
    const inLib = insideLib && !has("mix.exs");

    for (const { name, isFolder } of entries) {
      const path = `${folder}/${name}`;
      if (isFolder) {
        if (!isSkippedFolder(name, inLib) && !isIgnored(`${path}/`))
          visit(path, ignores, inLib || name === "lib");
      } else if (isWanted(name) && !name.startsWith(".") && !isIgnored(path)) {
        found.push(path);
      }
    }
  }

  visit(root, [], root.endsWith("/lib"));
  return found;
}
