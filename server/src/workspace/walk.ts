import ignore, { type Ignore } from "ignore";
import { compareText } from "../../../shared/src/collections";
import { readContent } from "./decode";
import { isInside, type FileSystem } from "./file-system";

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

/** Limits the visits to one folder, because links can lead to it by exponentially many paths. */
const MAX_VISITS = 16;

/** The wanted files below a folder that git does not ignore. Links are followed, except to a folder above. */
export function findFiles(
  fileSystem: FileSystem,
  root: string,
  isWanted: (name: string) => boolean,
): string[] {
  const found: string[] = [];
  const visits = new Map<string, number>();
  const trail: string[] = [];

  function visit(
    folder: string,
    inherited: { base: string; rules: Ignore }[],
    insideLib: boolean,
  ): void {
    const real = fileSystem.realPath(folder);
    const count = (visits.get(real) ?? 0) + 1;
    if (count > MAX_VISITS || trail.some((above) => isInside(real, above))) return;
    visits.set(real, count);
    trail.push(real);
    const entries = (fileSystem.list(folder) ?? []).sort((a, b) => compareText(a.name, b.name));
    const has = (name: string) => entries.some((entry) => entry.name === name);
    const own = has(".gitignore")
      ? readContent(fileSystem, `${folder}/.gitignore`)?.text
      : undefined;
    const ignores = own
      ? [
          { base: folder, rules: ignore({ allowRelativePaths: true, ignorecase: false }).add(own) },
          ...inherited,
        ]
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
    trail.pop();
  }

  visit(root, [], root.endsWith("/lib"));
  return found;
}
