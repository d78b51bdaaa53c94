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

/** A copy without the spare room that growing an array leaves, for one of many that are kept. */
export function compact<T>(items: T[]): T[] {
  return items.slice();
}

/** One empty list for all that are kept. */
export const NONE: readonly never[] = [];

/**
 * The engine's one copy of a text, which compares at no cost. Unlike a slice of a file, it does not
 * keep that version of the file alive.
 */
export function interned(text: string): string {
  const holder = Object.create(null) as Record<string, number>;
  holder[text] = 0;
  return Object.keys(holder)[0] ?? text;
}
