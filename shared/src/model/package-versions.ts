import { latestOf } from "../sides/typescript/capabilities";
import type { Sources } from "./sources";

function lockEntry(sources: Sources, app: string): RegExpExecArray | null {
  const pattern = new RegExp(`"${app}"(?::| =>)\\s*\\{\\s*:(\\w+),(?:\\s*:\\w+,\\s*"(\\d[^"]*)")?`);
  return pattern.exec(sources.text(sources.mixProjects()[0].lockFile) ?? "");
}

/** Whether a dependency comes from git, and so may be ahead of its version number. */
export function isFromGit(sources: Sources, app: string): boolean {
  const source = lockEntry(sources, app)?.[1];
  if (source) return source === "git";
  return sources.mixProjects().some(({ gitDependencies }) => gitDependencies.includes(app));
}

/** Whether a dependency is a Hex package that builds on neither Ash nor Spark, and so has no DSL of theirs. */
export function isUnrelatedPackage(sources: Sources, app: string): boolean {
  const entry = lockEntry(sources, app);
  if (/(^|_)(ash|spark)(_|$)/.test(app)) return false;
  if (!entry) return sources.mixProjects().some(({ requirements }) => requirements[app]);
  const [line = ""] = entry.input.slice(entry.index).split("\n", 1);
  return entry[1] === "hex" && !/\{:(ash|spark)(_\w+)?,/.test(line);
}

/** The version of a dependency in the lock file. For a git dependency, it is read from the checkout's `mix.exs`. */
export function lockedVersion(sources: Sources, app: string): string | undefined {
  const [{ depsFolder }] = sources.mixProjects();
  const entry = lockEntry(sources, app);
  if (entry?.[1] !== "git") return entry?.[2];
  return /(?:@version|\bversion:)\s+"(\d+\.\d[^"]*)"/.exec(
    sources.text(`${depsFolder}/${app}/mix.exs`) ?? "",
  )?.[1];
}

/** The version that a requirement starts from. Mix would take its last patch, unless it is pinned. */
function lowerBound(requirement: string): string | undefined {
  const lowerBounds = [...requirement.matchAll(/(<=?|!=|~>|>=?|==)?\s*(\d+\.\d+)(\.\d+)?/g)]
    .filter(([, operator = "", series]) => !/[<!]/.test(operator) && series !== "0.0")
    .map(
      ([, operator = "==", series = "", patch = ""]) =>
        series + (operator !== "==" && /^\.[01]$/.test(patch) ? "" : patch),
    );
  return latestOf(lowerBounds);
}

/** The version of a dependency that `mix.exs` asks for. */
export function requiredVersion(sources: Sources, app: string): string | undefined {
  return latestOf(
    sources.mixProjects().flatMap(({ requirements }) => lowerBound(requirements[app] ?? "") ?? []),
  );
}
