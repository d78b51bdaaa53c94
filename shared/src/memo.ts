import isEqual from "fast-deep-equal";
import { Cell, Derived, isInsideQuery, type Recipe } from "./memo-graph";

export { transient } from "./memo-graph";

/**
 * A lazy, cached computation that runs again only when something it read has changed.
 * Reading it from inside another query makes that one depend on it.
 */
export function query<T>(compute: () => T): () => T {
  const cell = new Derived({ compute });
  return () => cell.get();
}

/**
 * A query whose readers are left alone while its result stays structurally equal. It is worked out
 * right after a change, so it suits what has many readers and seldom changes.
 */
export function stableQuery<T>(compute: () => T): () => T {
  const cell = new Derived({ compute, isSame: isEqual, isBarrier: true });
  return () => cell.get();
}

function cellsBy<T>(recipe: Recipe<T>) {
  const cells = new Map<string | object, Derived<T>>();
  const shared = { ...recipe, forget: (key: string | object) => void cells.delete(key) };
  return (key: string | object) => {
    let cell = cells.get(key);
    if (!cell) cells.set(key, (cell = new Derived(shared, key)));
    return cell;
  };
}

function queriesBy<T>(recipe: Recipe<T>): (key: string) => T {
  const cellOf = cellsBy<T>(recipe);
  return (key) => cellOf(key).get();
}

/** One query for each key. */
export function queryBy<T>(compute: (key: string) => T): (key: string) => T {
  return queriesBy({ compute });
}

/**
 * One query for each key, whose value is what other modules see of a module. While `onlyMoved` holds
 * of the old and the new value, no placeless query downstream runs again.
 */
export function signatureQueryBy<T>(
  compute: (key: string) => T,
  onlyMoved: (old: T, now: T) => boolean,
): (key: string) => T {
  return queriesBy({ compute, onlyMoved });
}

/** One query for each key, whose value holds no place. It goes by the signatures of what it reads. */
export function placelessQueryBy<T>(compute: (key: string) => T): (key: string) => T {
  return queriesBy({ compute, isSame: isEqual, isPlaceless: true });
}

/** One query for each object of the model, such as a type. It lasts as long as another query reads it. */
export function queryOn<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  const cellOf = cellsBy<T>({ compute });
  return (key) => (isInsideQuery() ? cellOf(key).get() : compute(key));
}

/** One stable query for each key. */
export function stableQueryBy<T>(
  compute: (key: string) => T,
  isSame: (old: T, now: T) => boolean = isEqual,
): (key: string) => T {
  return queriesBy({ compute, isSame, isBarrier: true });
}

/** Asks whether a list has a name. A change to the list reaches only those who asked about that name. */
export function membership(list: () => Iterable<string>): (name: string) => boolean {
  const names = query(() => new Set(list()));
  return stableQueryBy((name) => names().has(name));
}

/**
 * One query for each key, whose readers do not run again while its result stays structurally equal.
 * Unlike a stable query it waits until it is asked, so it suits what is slow to work out.
 */
export function comparedQueryBy<T>(compute: (key: string) => T): (key: string) => T {
  return queriesBy({ compute, isSame: isEqual });
}

const anyInput = new Cell();

/** A value that queries read and the outside world sets. */
export class Signal<T> extends Cell {
  constructor(private value: T) {
    super();
  }

  get(): T {
    this.noteRead();
    return this.value;
  }

  set(value: T): void {
    if (this.value === value) return;
    this.value = value;
    for (const changed of [this, anyInput]) {
      changed.version++;
      changed.markReaders();
    }
  }
}

const MAX_CHAIN = 50;

/**
 * Like `signatureQueryBy`, for computations that may ask for themselves, or for each other in a chain that
 * would overflow the stack. Such a call gets `undefined`.
 */
export function cyclicQueryBy<T>(
  compute: (key: string) => T,
  onlyMoved?: (old: T, now: T) => boolean,
): (key: string) => T | undefined {
  let chain = 0;
  const cellOf = cellsBy<T>({
    onlyMoved,
    compute(key: string) {
      chain++;
      try {
        return compute(key);
      } finally {
        chain--;
      }
    },
  });
  return (key) => {
    const cell = cellOf(key);
    if (!cell.isRunning && chain < MAX_CHAIN) return cell.get();
    // The caller cannot depend on an unfinished query, so it runs again after any change at all.
    anyInput.noteRead();
    return undefined;
  };
}

/** Creates one `T` for each owner on first use. So a higher layer can keep queries for a project. */
export function perOwner<Owner extends object, T>(
  create: (owner: Owner) => T,
): (owner: Owner) => T {
  const created = new WeakMap<Owner, T>();
  return (owner) => {
    let value = created.get(owner);
    if (value === undefined) created.set(owner, (value = create(owner)));
    return value;
  };
}

/** One query for each owner, such as a project. */
export function queryFor<Owner extends object, T>(
  compute: (owner: Owner) => T,
  kind: typeof query = query,
): (owner: Owner) => T {
  const queryOf = perOwner((owner: Owner) => kind(() => compute(owner)));
  return (owner) => queryOf(owner)();
}

/** One query for each owner and key, such as a project and a module's name. */
export function queryForBy<Owner extends object, T>(
  compute: (owner: Owner, key: string) => T,
  kind: typeof queryBy = queryBy,
): (owner: Owner, key: string) => T {
  const queriesOf = perOwner((owner: Owner) => kind((key) => compute(owner, key)));
  return (owner, key) => queriesOf(owner)(key);
}
