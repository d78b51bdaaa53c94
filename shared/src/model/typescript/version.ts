import type { Span } from "../../elixir/span";
import { latestOf, NEWEST_VERSION } from "../../sides/typescript/capabilities";
import type { Sources } from "../sources";

/** The version of ash_typescript whose rules apply to a project. */
export interface LibraryVersion {
  number: string;
  from: "setting" | "mix.lock" | "mix.exs" | "default";
}

/** A dependency from git has no version in the lock file, but its checkout has one. */
function locked(sources: Sources): string | undefined {
  const [{ lockFile, depsFolder }] = sources.mixProjects();
  const entry = /"ash_typescript"(?::| =>)\s*\{\s*:(\w+),(?:\s*:\w+,\s*"(\d[^"]*)")?/.exec(
    sources.text(lockFile) ?? "",
  );
  if (entry?.[1] !== "git") return entry?.[2];
  return /(?:@version|\bversion:)\s+"(\d+\.\d[^"]*)"/.exec(
    sources.text(`${depsFolder}/ash_typescript/mix.exs`) ?? "",
  )?.[1];
}

/** The version that a requirement starts from. Mix would take its last patch, unless it is pinned. */
function required(requirement: string): string | undefined {
  const lowerBounds = [...requirement.matchAll(/(<=?|!=|~>|>=?|==)?\s*(\d+\.\d+)(\.\d+)?/g)]
    .filter(([, operator = "", series]) => !/[<!]/.test(operator) && series !== "0.0")
    .map(
      ([, operator = "==", series = "", patch = ""]) =>
        series + (operator !== "==" && /^\.[01]$/.test(patch) ? "" : patch),
    );
  return latestOf(lowerBounds);
}

export function detectVersion(sources: Sources): LibraryVersion {
  const chosen = sources.chosenVersion();
  if (chosen) return { number: chosen, from: "setting" };
  const inLock = locked(sources);
  if (inLock) return { number: inLock, from: "mix.lock" };
  const inMix = latestOf(
    sources.mixProjects().flatMap(({ ashTypescript }) => required(ashTypescript ?? "") ?? []),
  );
  return inMix ? { number: inMix, from: "mix.exs" } : { number: NEWEST_VERSION, from: "default" };
}

/** Where `mix.exs` names the dependency, or else its start. */
export function dependencyPlace(sources: Sources): Span {
  const places = sources.mixProjects().map(({ root }) => {
    const file = `${root}/mix.exs`;
    const start = sources.summary(file)?.text.indexOf(":ash_typescript") ?? -1;
    return { file, start, end: start + ":ash_typescript".length };
  });
  return (
    places.find(({ start }) => start >= 0) ?? { file: `${sources.root}/mix.exs`, start: 0, end: 0 }
  );
}

export function describeVersion({ number, from }: LibraryVersion): string {
  const origin = {
    setting: "as set",
    default: "assumed",
    "mix.lock": "from mix.lock",
    "mix.exs": "from mix.exs",
  };
  return `ash_typescript ${number}, ${origin[from]}`;
}
