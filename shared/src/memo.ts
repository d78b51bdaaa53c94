import { computed, signal } from "@preact/signals-core";
import isEqual from "fast-deep-equal";

/**
 * A lazy, cached computation that runs again only when something it read has changed.
 * Reading it from inside another query makes that one depend on it.
 */
export function query<T>(compute: () => T): () => T {
  const cached = computed(compute);
  return () => cached.value;
}

/** A query whose readers are not run again while its result stays structurally equal. */
export function stableQuery<T>(compute: () => T): () => T {
  let last: { value: T } | undefined;
  return query(() => {
    const value = compute();
    if (!last || !isEqual(last.value, value)) last = { value };
    return last.value;
  });
}

/** One query for each key. */
export function queryBy<T>(compute: (key: string) => T, make = query): (key: string) => T {
  const queries = new Map<string, () => T>();
  return (key) => {
    let forKey = queries.get(key);
    if (!forKey) queries.set(key, (forKey = make(() => compute(key))));
    return forKey();
  };
}

const changes = signal(0);
const dependOnEverything = () => changes.value;

/** A value that queries read and the outside world sets. */
export class Input<T> {
  readonly #current;

  constructor(initial: T) {
    this.#current = signal(initial);
  }

  get(): T {
    return this.#current.value;
  }

  set(value: T): void {
    if (this.#current.peek() === value) return;
    this.#current.value = value;
    changes.value = changes.peek() + 1;
  }
}

/** Like `queryBy`, for computations that may ask for themselves: the inner call gets `undefined`. */
export function cyclicQueryBy<T>(compute: (key: string) => T): (key: string) => T | undefined {
  const running = new Set<string>();
  const cached = queryBy((key) => {
    running.add(key);
    try {
      return compute(key);
    } finally {
      running.delete(key);
    }
  });
  return (key) => {
    if (!running.has(key)) return cached(key);
    // The caller cannot depend on a query that is unfinished.
    dependOnEverything();
    return undefined;
  };
}

/** Creates one `T` for each owner on first use, which lets a higher layer hang queries on it. */
export function perOwner<Owner extends object, T>(
  create: (owner: Owner) => T,
): (owner: Owner) => T {
  const created = new WeakMap<Owner, T>();
  return (owner) => {
    if (!created.has(owner)) created.set(owner, create(owner));
    return created.get(owner) as T;
  };
}
