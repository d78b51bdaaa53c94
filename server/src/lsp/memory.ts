import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Half of it is in use at a time, and a keystroke with its preview fills 3 MB. */
const YOUNG_GENERATION = 8 * 1024 * 1024;
const QUIET_MS = 4;

/** For a server that runs all day beside an editor. It must be called before the parser is loaded. */
export function favourLittleMemory(): void {
  // V8 would let the heap grow to several times what is in use before it collects.
  setFlagsFromString("--heap-growing-percent=10");
  // Optimising the parser takes as long as it saves, and 17 MB that are often not given back.
  setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
  letYoungGenerationGrowBy(1);
}

/** A running process cannot set the young generation's size, only how it grows. It shrinks while idle. */
function letYoungGenerationGrowBy(factor: number): void {
  setFlagsFromString(`--semi-space-growth-factor=${factor}`);
}

type Collect = (options: { type: "minor" }) => void;

function collector(): Collect | undefined {
  // V8's own schedule would collect between a keystroke and the request for its preview.
  setFlagsFromString("--no-minor-gc-task");
  setFlagsFromString("--expose-gc");
  return runInNewContext("globalThis.gc") as Collect | undefined;
}

/**
 * Clears away a keystroke's garbage once the server is quiet, so that the next does not stop for it.
 * Returns the function to call whenever the server has answered.
 */
export function collectWhenQuiet(): () => void {
  let collect: Collect | undefined;
  const timer = setTimeout(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === "new_space");
    if (!young || young.space_used_size < young.space_size / 8) return;
    // Only now, since a long turn would let it grow past the mark unseen.
    letYoungGenerationGrowBy(Math.max(1, Math.round(YOUNG_GENERATION / young.space_size)));
    (collect ??= collector())?.({ type: "minor" });
    letYoungGenerationGrowBy(1);
  }, QUIET_MS).unref();
  return () => void timer.refresh();
}
