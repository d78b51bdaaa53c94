/*
 * The registry of client libraries. It is mutable: `defineSide` adds the side of a workspace's
 * generator. A project has the sides that were registered when it was opened, so whoever changes
 * the registry has to open the projects again.
 */
import type { SideDescriptor } from "./descriptor";
import { kotlin } from "./kotlin/descriptor";
import { typescript } from "./typescript/descriptor";

const BUILT_IN = { typescript, kotlin };

export type BuiltInSide = keyof typeof BUILT_IN;

/**
 * The id of a side that a generator registered, such as `"lua"`. The type is opaque: no string
 * literal has it, so a `switch` or a table over the built-in sides alone does not cover `Side`.
 * It is an enum and not a branded string so that a lookup by `Side` is never typed as `undefined`.
 */
export declare enum AddedSide {
  AnyId = "(the id of an added side)",
}

/** The id of a registered side. */
export type Side = BuiltInSide | AddedSide;

const libraries = { ...BUILT_IN } as Record<Side, SideDescriptor>;
const sides: Side[] = Object.keys(BUILT_IN) as BuiltInSide[];

/** A live view of the descriptor of each side. */
export const LIBRARIES: Readonly<Record<Side, SideDescriptor>> = libraries;

/** A live view of the registered sides, the built-in ones first. */
export const SIDES: readonly Side[] = sides;

export const isBuiltInSide = (id: string): id is BuiltInSide => Object.hasOwn(BUILT_IN, id);

/** Registers a side, or replaces the added side that has its id. */
export function addLibrary(id: string, library: SideDescriptor): AddedSide {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- Registering is what makes an id a side.
  const side = id as AddedSide;
  if (!sides.includes(side)) sides.push(side);
  libraries[side] = library;
  return side;
}

/** Unlists the added sides. Their descriptors stay, since a project that is still open may read them. */
export function dropAddedLibraries(): void {
  sides.length = Object.keys(BUILT_IN).length;
}

/** The side that applies where none is named. A TypeScript front end calls this side. */
export const DEFAULT_SIDE: Side = "typescript";

/** A table with one entry for each side that is registered now. */
export function bySide<T>(create: (side: Side) => T): Record<Side, T> {
  return Object.fromEntries(SIDES.map((side) => [side, create(side)])) as Record<Side, T>;
}
