import type { Span } from "../elixir/span";
import type { SideDescriptor } from "../sides/descriptor";
import { DEFAULT_SIDE, LIBRARIES, type Side } from "../sides/index";
import { compareVersions, NEWEST_VERSION } from "../sides/typescript/capabilities";
import { isFromGit, lockedVersion, requiredVersion } from "./package-versions";
import type { Sources } from "./sources";

/** The version of a client library whose rules apply to a project. */
export interface LibraryVersion {
  number: string;
  from: "setting" | "mix.lock" | "mix.exs" | "config" | "default";
}

export function detectVersion(
  sources: Sources,
  side: Side,
  namesManifest: () => boolean,
): LibraryVersion {
  const { app, version = NEWEST_VERSION, releases = [] } = LIBRARIES[side];
  const chosen = sources.chosenVersion(side);
  if (chosen) return { number: chosen, from: "setting" };
  const inLock = lockedVersion(sources, app);
  if (inLock && !isFromGit(sources, app)) return { number: inLock, from: "mix.lock" };
  const named = inLock ?? requiredVersion(sources, app);

  // A git checkout may be ahead of its version number. A `manifest` setting proves a release that needs a manifest.
  const first = releases.find(({ checks }) => checks?.manifestModule)?.since;
  if (
    first &&
    (inLock || !named) &&
    compareVersions(named ?? version, first) < 0 &&
    namesManifest()
  )
    return { number: first, from: "config" };
  return named
    ? { number: named, from: inLock ? "mix.lock" : "mix.exs" }
    : { number: version, from: "default" };
}

/** A library as it is in one version. */
export function libraryAt(side: Side, version: string): SideDescriptor {
  return (LIBRARIES[side].releases ?? [])
    .filter(({ since }) => compareVersions(version, since) >= 0)
    .reduce(
      (library, { dialect, checks }) => ({
        ...library,
        dialect: { ...library.dialect, ...dialect },
        checks: { ...library.checks, ...checks },
      }),
      LIBRARIES[side],
    );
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
    config: "as its config shows",
    "mix.lock": "from mix.lock",
    "mix.exs": "from mix.exs",
  };
  return `${LIBRARIES[DEFAULT_SIDE].app} ${number}, ${origin[from]}`;
}
