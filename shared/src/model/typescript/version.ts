import type { Span } from "../../elixir/span";
import { NEWEST_VERSION } from "../../sides/typescript/capabilities";
import { lockedVersion, requiredVersion } from "../package-versions";
import type { Sources } from "../sources";

/** The version of ash_typescript whose rules apply to a project. */
export interface LibraryVersion {
  number: string;
  from: "setting" | "mix.lock" | "mix.exs" | "default";
}

export function detectVersion(sources: Sources): LibraryVersion {
  const chosen = sources.chosenVersion();
  if (chosen) return { number: chosen, from: "setting" };
  const inLock = lockedVersion(sources, "ash_typescript");
  if (inLock) return { number: inLock, from: "mix.lock" };
  const inMix = requiredVersion(sources, "ash_typescript");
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
