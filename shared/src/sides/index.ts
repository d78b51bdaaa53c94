import { kotlin } from "./kotlin/descriptor";
import { typescript } from "./typescript/descriptor";

/** The client libraries. Each reads its own extensions, sections, callbacks and config. */
export const LIBRARIES = { typescript, kotlin };

export type Side = keyof typeof LIBRARIES;
export const SIDES = Object.keys(LIBRARIES) as readonly Side[];

/** The side that is meant where nothing says which. Its calls are the ones that a front end has. */
export const DEFAULT_SIDE: Side = "typescript";

export function bySide<T>(create: (side: Side) => T): Record<Side, T> {
  return Object.fromEntries(SIDES.map((side) => [side, create(side)])) as Record<Side, T>;
}
