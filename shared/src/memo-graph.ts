/*
 * The dependency graph behind memo.ts. Signal libraries either check or mark everything downstream
 * of an edit, and in a project nearly everything is downstream of any file. Here marking stops at a
 * barrier, and goes on past it only if its value turns out to have changed.
 */

type State = "clean" | "suspect" | "dirty";

/** What the running query has read so far. */
let current: Set<Cell> | undefined;
let depth = 0;

/** Barriers that may have changed, whose readers have not been told. */
const unsettled = new Set<Derived<unknown>>();
/** Queries that have lost their last reader. */
const orphans = new Set<Derived<unknown>>();

export class Cell {
  readonly readers = new Set<Derived<unknown>>();

  noteRead(): void {
    current?.add(this);
  }

  get isRead(): boolean {
    return this.readers.size > 0;
  }

  markReaders(state: State = "dirty"): void {
    for (const reader of this.readers) reader.mark(state);
  }
}

export interface Recipe<T> {
  compute(key: string): T;
  isBarrier?: boolean;
  /** While this says that the new value equals the old, the old is kept and no reader runs again. */
  isSame?: ((old: T, now: T) => boolean) | undefined;
  /** Called once nothing reads it any more. */
  forget?: (key: string) => void;
}

class Failure {
  constructor(readonly error: unknown) {}
}

const NOT_RUN = new Failure(undefined);

export class Derived<T> extends Cell {
  isRunning = false;
  #state: State = "dirty";
  #outcome: T | Failure = NOT_RUN;
  #sources: Cell[] = [];

  constructor(
    private readonly recipe: Recipe<T>,
    private readonly key = "",
  ) {
    super();
  }

  get(): T {
    if (this.isRunning) throw new Error("A query asked for its own result.");
    if (depth === 0) Derived.#refreshFromOutside(this);
    else if (this.#state !== "clean") this.#refresh();
    this.noteRead();
    if (this.#outcome instanceof Failure) throw this.#outcome.error;
    return this.#outcome;
  }

  mark(state: State): void {
    const wasClean = this.#state === "clean";
    if (this.#state !== "dirty") this.#state = state;
    if (!wasClean) return;
    if (this.recipe.isBarrier) unsettled.add(this as Derived<unknown>);
    else this.markReaders("suspect");
  }

  /** Refreshes the marked barriers, then the query. It loops, since one barrier can mark another. */
  static #refreshFromOutside<T>(wanted: Derived<T>): void {
    if (wanted.#state === "clean" && unsettled.size === 0) return;
    depth++;
    try {
      do {
        for (const barrier of unsettled) {
          unsettled.delete(barrier);
          if (barrier.isRead) barrier.#refresh();
        }
        wanted.#refresh();
      } while (unsettled.size > 0 || wanted.#state !== "clean");
    } finally {
      depth--;
    }
    for (const orphan of orphans) if (orphan !== wanted) orphan.#releaseIfUnread();
    orphans.clear();
  }

  #refresh(): void {
    if (this.#state === "clean") return;
    this.isRunning = true;
    try {
      if (this.#sourcesChanged()) this.#run();
      else this.#state = "clean";
    } finally {
      this.isRunning = false;
    }
  }

  #sourcesChanged(): boolean {
    for (const source of this.#sources) {
      if (this.#state === "dirty") break;
      if (!(source instanceof Derived)) continue;
      if (source.isRunning) return true;
      source.#refresh();
    }
    return this.#state === "dirty";
  }

  #run(): void {
    const [outer, read, old] = [current, new Set<Cell>(), this.#outcome];
    let now: T | Failure;
    current = read;
    try {
      now = this.recipe.compute(this.key);
    } catch (error) {
      now = new Failure(error);
    } finally {
      current = outer;
    }
    this.#dependOn([...read]);
    this.#state = "clean";
    if (old === now) return;
    if (!(old instanceof Failure) && !(now instanceof Failure) && this.recipe.isSame?.(old, now))
      return;
    this.#outcome = now;
    this.markReaders();
  }

  #dependOn(read: Cell[]): void {
    const old = this.#sources;
    if (old.length === read.length && old.every((source, index) => source === read[index])) return;
    const self = this as Derived<unknown>;
    for (const source of old) source.readers.delete(self);
    for (const source of read) source.readers.add(self);
    this.#sources = read;
    for (const source of old) if (!source.isRead && source instanceof Derived) orphans.add(source);
  }

  /** Drops a query that nothing reads, or each half-typed name would leave queries behind for good. */
  #releaseIfUnread(): void {
    if (this.isRead || !this.recipe.forget) return;
    this.recipe.forget(this.key);
    this.#dependOn([]);
  }
}
