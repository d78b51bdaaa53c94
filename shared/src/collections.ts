/** One empty list for all who need one, since most statements have no body and no gap. */
export const NONE = Object.freeze([]) as never[];

/** A list to keep. One that was built by `push` has room for 17 items, however few it holds. */
export const compact = <T>(items: T[]): T[] => (items.length > 0 ? items.slice() : NONE);

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Keeps the first item for each key. */
export function uniqueBy<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

export function groupBy<T, Key = string>(
  items: Iterable<T>,
  keyOf: (item: T) => Key,
): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function byName<T extends { name: string }>(
  items: readonly T[] | undefined,
  name: string | undefined,
): T | undefined {
  return items?.find((item) => item.name === name);
}

export function isPresent<T>(value: T | undefined | false): value is T {
  return value !== undefined && value !== false;
}

/** Orders by code unit, so that output does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
