import { groupBy, NONE } from "../../collections";
import { perOwner, query, stableQuery, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";

/**
 * Finds items that share a key across modules. Only the keys are compared across the project, and keys
 * seldom change, so an edit costs no more in a large project than in a small one.
 */
export function clashFinder<T extends { key: string }>(
  modulesOf: (project: Project) => string[],
  itemsOf: (project: Project, module: string) => T[],
): (project: Project) => T[][] {
  const finder = perOwner((project: Project) => {
    const modules = stableQuery(() => modulesOf(project));
    // One joined string for each module takes far less memory than a string for each key.
    const keysOf = stableQueryBy((module) =>
      itemsOf(project, module)
        .map(({ key }) => `${key}\0`)
        .join(""),
    );
    const involved = stableQuery(() => {
      const [firstOwners, clashing] = [new Map<string, string>(), new Set<string>()];
      for (const module of modules())
        for (const key of keysOf(module).split("\0").slice(0, -1)) {
          const first = firstOwners.get(key);
          if (first === undefined) firstOwners.set(key, module);
          else clashing.add(first).add(module);
        }
      return modules().filter((module) => clashing.has(module));
    });
    return query(() =>
      clashesAmong(
        involved().flatMap((module) => itemsOf(project, module)),
        ({ key }) => key,
      ),
    );
  });
  return (project) => finder(project)();
}

export function clashesAmong<T>(items: T[], keyOf: (item: T) => string): T[][] {
  if (items.length < 2) return NONE;
  const groups = groupBy(items, keyOf);
  return groups.size < items.length
    ? [...groups.values()].filter((group) => group.length > 1)
    : NONE;
}

/** Each member of a clash after the first, paired with the first. */
export function againstFirst<T>(clashes: T[][]): { first: T; later: T }[] {
  return clashes.flatMap(([first, ...rest]) =>
    first === undefined ? [] : rest.map((later) => ({ first, later })),
  );
}

/** Each item that has the key of an earlier item, paired with the first item of that key. */
export function repeatsAmong<T>(items: T[], keyOf: (item: T) => string): { first: T; later: T }[] {
  return againstFirst(clashesAmong(items, keyOf));
}

/**
 * The index of the application whose `ash_domains` lists a domain. The libraries look for clashes
 * within one application.
 */
export function appIndexOf(project: Project, domain: string): number {
  return project.configuredDomains()?.findIndex((domains) => domains.includes(domain)) ?? 0;
}
