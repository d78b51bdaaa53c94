import { setFlagsFromString } from "node:v8";

/**
 * V8 lets a heap grow to several times what is in use before it collects. A server that runs all day
 * beside an editor is better off collecting sooner.
 */
export function favourSmallHeap(): void {
  setFlagsFromString("--heap-growing-percent=10");
  setFlagsFromString("--semi-space-growth-factor=1");
}
