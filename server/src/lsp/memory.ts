import { PerformanceObserver } from "node:perf_hooks";
import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";

/** Both halves of it. One holds what a few keystrokes allocate, so most of them meet no collection. */
const YOUNG_GENERATION_BYTES = 16 * 1024 * 1024;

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
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
    const isSmall = !!young && young.space_size < YOUNG_GENERATION_BYTES * 0.75;
    if (isSmall !== mayGrow) letYoungGenerationGrow((mayGrow = isSmall));
  }).observe({ entryTypes: ["gc"] });
}
