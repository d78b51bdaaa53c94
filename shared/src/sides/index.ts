import type { SideDescriptor } from "./descriptor";
import { kotlin } from "./kotlin/descriptor";
import { typescript } from "./typescript/descriptor";

/** The client libraries. Each reads its own extensions, sections, callbacks and config. */
export const LIBRARIES = { typescript, kotlin };

/** The id of a side that a generator brings has this type too. `defineSide` gives it. */
export type Side = keyof typeof LIBRARIES;

const BUILT_IN = Object.keys(LIBRARIES) as Side[];
const sides = [...BUILT_IN];
export const SIDES: readonly Side[] = sides;

export const isBuiltInSide = (id: string) => BUILT_IN.some((side) => side === id);

/** Adds a side, or replaces one that was added. Only projects that are opened afterwards have it. */
export function addLibrary(id: Side, library: SideDescriptor): void {
  if (!sides.includes(id)) sides.push(id);
  LIBRARIES[id] = library;
}

export function dropAddedLibraries(): void {
  sides.length = BUILT_IN.length;
}

/** The side that is meant where nothing says which. Its calls are the ones that a front end has. */
export const DEFAULT_SIDE: Side = "typescript";

export function bySide<T>(create: (side: Side) => T): Record<Side, T> {
  return Object.fromEntries(SIDES.map((side) => [side, create(side)])) as Record<Side, T>;
}
