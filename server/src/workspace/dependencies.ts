import { unique } from "../../../shared/src/collections";
import { reachable } from "../../../shared/src/introspection/discovery";
import { stableQuery, stableQueryBy } from "../../../shared/src/memo";
import type { MixProject } from "../../../shared/src/model/mix-project";

export interface Layout {
  mixProject(root: string): MixProject;
  subfolders(folder: string): string[];
  elixirFiles(folder: string): string[];
}

const squash = (name: string) => name.toLowerCase().replace(/[._]/g, "");

/**
 * Finds the files of dependencies that might define a module. Path dependencies are all searched.
 * Of `deps/`, only packages that are named like the module are, so most of it is never opened.
 */
export function dependencyFinder(
  layout: Layout,
  own: () => MixProject[],
): (module: string) => string[] {
  const byPath = stableQuery(() => {
    const roots = own().map(({ root }) => root);
    return reachable(roots, (root) => layout.mixProject(root).pathDependencies)
      .filter((root) => !roots.includes(root))
      .flatMap((root) => layout.mixProject(root).sourceFolders)
      .flatMap((folder) => layout.elixirFiles(folder));
  });

  return stableQueryBy((module) => {
    const namespace = squash(module.split(".")[0] ?? "");
    const isLikely = (name: string) =>
      squash(module).startsWith(squash(name)) || squash(name).startsWith(namespace);
    const packages = unique(own().map(({ depsFolder }) => depsFolder)).flatMap((deps) =>
      layout
        .subfolders(deps)
        .filter(isLikely)
        .map((name) => `${deps}/${name}/lib`),
    );
    return [...byPath(), ...packages.flatMap((folder) => layout.elixirFiles(folder))];
  });
}
