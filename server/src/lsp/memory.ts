import { PerformanceObserver } from "node:perf_hooks";
import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const MEGABYTE = 1024 * 1024;
const QUIET_MS = 4;

/** Half of it is in use at a time, and a keystroke fills 2 MB. A large project has less to spare. */
const youngGenerationFor = (oldGeneration: number) =>
  (oldGeneration < 64 * MEGABYTE ? 16 : 8) * MEGABYTE;

const spaceNamed = (name: string, spaces = getHeapSpaceStatistics()) =>
  spaces.find((space) => space.space_name === name);

/**
 * V8 lets a heap grow to several times what is in use before it collects. A server that runs all day
 * beside an editor is better off collecting sooner.
 */
export function favourSmallHeap(): void {
  setFlagsFromString("--heap-growing-percent=10");
  letYoungGenerationGrow(false);
}

function letYoungGenerationGrow(mayGrow: boolean): void {
  setFlagsFromString(`--semi-space-growth-factor=${mayGrow ? 2 : 1}`);
}

/**
 * A running process cannot set the young generation's size, only whether it may grow, and it shrinks
 * while idle. This is for after indexing, where long turns would let it grow past the mark unseen.
 */
export function keepYoungGenerationRoomy(): void {
  let mayGrow = false;
  new PerformanceObserver(() => {
    const spaces = getHeapSpaceStatistics();
    const sizeOf = (name: string) => spaceNamed(name, spaces)?.space_size ?? 0;
    const isSmall = sizeOf("new_space") < youngGenerationFor(sizeOf("old_space")) * 0.75;
    if (isSmall !== mayGrow) letYoungGenerationGrow((mayGrow = isSmall));
  }).observe({ entryTypes: ["gc"] });
}

type Collect = (options: { type: "minor" }) => void;

function collector(): Collect | undefined {
  setFlagsFromString("--expose-gc");
  return runInNewContext("globalThis.gc") as Collect | undefined;
}

/**
 * Clears away a keystroke's garbage once the server is quiet, so that the next does not stop for it.
 * Returns the function to call whenever the server has answered.
 */
export function collectWhenQuiet(): () => void {
  // V8's own schedule would collect between a keystroke and the request for its preview.
  setFlagsFromString("--no-minor-gc-task");
  let collect: Collect | undefined;
  const timer = setTimeout(() => {
    if ((spaceNamed("new_space")?.space_used_size ?? 0) > MEGABYTE)
      (collect ??= collector())?.({ type: "minor" });
  }, QUIET_MS).unref();
  return () => void timer.refresh();
}
