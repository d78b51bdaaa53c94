import { compact } from "./collections";

/*
 * The dependency graph behind memo.ts. Signal libraries either check or mark everything downstream
 * of an edit, and in a project nearly everything is downstream of any file. Here marking stops at a
 * barrier, and goes on past it only if its value turns out to have changed.
 */

type State = "clean" | "suspect" | "dirty";

/** The query that is running, with what it has read so far. */
interface Run {
  id: number;
  read: Cell[];
  scratch?: Map<object, unknown>;
}

let current: Run | undefined;
let lastRunId = 0;
let depth = 0;

/** Barriers that may have changed, whose readers have not been told. */
const unsettled = new Set<Derived<unknown>>();
/** Queries that have lost their last reader. */
const orphans = new Set<Derived<unknown>>();

export class Cell {
  /** Most cells have one reader, and a set for each would double the size of the graph. */
  #readers: Derived<unknown> | Set<Derived<unknown>> | undefined;
  #lastReadIn = 0;

  noteRead(): void {
    if (!current || this.#lastReadIn === current.id) return;
    this.#lastReadIn = current.id;
    current.read.push(this);
  }

  get isRead(): boolean {
    return this.#readers instanceof Set ? this.#readers.size > 0 : this.#readers !== undefined;
  }

  /** Returns whether it is a new one. */
  addReader(reader: Derived<unknown>): boolean {
    const known = this.#readers;
    if (known instanceof Set) return known.size < known.add(reader).size;
    this.#readers = known && known !== reader ? new Set([known, reader]) : reader;
    return known !== reader;
  }

  removeReader(reader: Derived<unknown>): void {
    if (this.#readers instanceof Set) this.#readers.delete(reader);
    else if (this.#readers === reader) this.#readers = undefined;
  }

  markReaders(state: State = "dirty"): void {
    if (this.#readers instanceof Set) for (const reader of this.#readers) reader.mark(state);
    else this.#readers?.mark(state);
  }
}

export interface Recipe<T> {
  compute(key: string): T;
  isBarrier?: boolean;
  /** It keeps its old value while this holds. */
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

  /** A barrier may be settled on values that a later one overturns. It is then marked again. */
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
    const [outer, run, old] = [current, { id: ++lastRunId, read: [] }, this.#outcome];
    let now: T | Failure;
    current = run;
    try {
      now = this.recipe.compute(this.key);
    } catch (error) {
      now = new Failure(error);
    } finally {
      current = outer;
    }
    this.#dependOn(run.read);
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
    for (const source of old) source.removeReader(self);
    this.#sources = compact(read.filter((source) => source.addReader(self)));
    for (const source of old) if (!source.isRead && source instanceof Derived) orphans.add(source);
  }

  /** Otherwise each half-typed name would leave its queries behind for good. */
  #releaseIfUnread(): void {
    if (this.isRead || !this.recipe.forget) return;
    this.recipe.forget(this.key);
    this.#dependOn([]);
  }
}

/** Storage that lasts until the running query ends. There is none outside a query. */
export function scratchOfRun(): Map<object, unknown> | undefined {
  return current && (current.scratch ??= new Map());
}
