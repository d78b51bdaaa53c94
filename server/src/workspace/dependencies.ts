import { unique } from "../../../shared/src/collections";
import { reachable } from "../../../shared/src/introspection/discovery";
import { stableQuery, stableQueryBy } from "../../../shared/src/memo";
import type { MixProject } from "../../../shared/src/model/mix-project";

export interface Layout {
  mixProject(root: string): MixProject;
  subfolders(folder: string): string[];
  elixirFiles(folder: string): string[];
  filesIn(folder: string): string[];
}

const squash = (name: string) => name.toLowerCase().replace(/[._]/g, "");

/** The roots of the path dependencies, direct and indirect. */
export function pathDependencies(layout: Layout, own: MixProject[]): string[] {
  const roots = own.map(({ root }) => root);
  return reachable(roots, (root) => layout.mixProject(root).pathDependencies).filter(
    (root) => !roots.includes(root),
  );
}

/** The pages in which dependencies describe their DSLs. */
export function findDslPages(layout: Layout, own: MixProject[]): string[] {
  const fetched = unique(own.map(({ depsFolder }) => depsFolder)).flatMap((deps) =>
    layout.subfolders(deps).map((name) => `${deps}/${name}`),
  );
  return [...pathDependencies(layout, own), ...fetched].flatMap((root) =>
    layout
      .filesIn(`${root}/documentation/dsls`)
      .filter((name) => /^DSL.*\.md$/.test(name))
      .map((name) => `${root}/documentation/dsls/${name}`),
  );
}

/**
 * Finds the files of dependencies that might define a module. All path dependencies are searched. In
 * `deps/`, only packages with a name like the module's are searched, such as `ash_money` for
 * `AshMoney.Types.Money`.
 */
export function dependencyFinder(
  layout: Layout,
  own: () => MixProject[],
): (module: string) => string[] {
  const byPath = stableQuery(() =>
    pathDependencies(layout, own())
      .flatMap((root) => layout.mixProject(root).sourceFolders)
      .flatMap((folder) => layout.elixirFiles(folder)),
  );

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
