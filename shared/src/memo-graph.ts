/*
 * The dependency graph behind memo.ts. Signal libraries either check or mark everything downstream
 * of an edit, and in a project nearly everything is downstream of any file. Here marking stops at a
 * barrier, and goes on past it only if its value turns out to have changed.
 *
 * A query is also up to date at two levels. After a comment is added to a resource, the resource's
 * signature (its names, types and options) is still valid, and only its places are not.
 */

import { NONE } from "./collections";

type State = "clean" | "suspect" | "dirty";
type Level = "signature" | "places";

/** The cells that the running queries have read, innermost query last, and the version that each had then. */
const reads: Cell[] = [];
const versionsRead: number[] = [];
/** Each run of a query, and each pass over its sources, takes the next number as its stamp. */
let stamps = 0;
/** The stamp of the innermost running query, or 0 outside all queries. */
let currentStamp = 0;
let depth = 0;

export const isInsideQuery = () => depth > 0;

/** Barriers that may have changed, whose readers have not been told. */
const unsettled = new Set<Derived<unknown>>();
/** Queries that have lost their last reader. */
const orphans = new Set<Derived<unknown>>();

/** Counts the changes of barriers' values, which alone can mark a query while another runs. */
let barrierChanges = 0;

export class Cell {
  /** A list takes a third of a set's memory, and readers seldom change. */
  readers: Derived<unknown>[] = NONE;

  /** How often the value has changed. */
  version = 0;

  /** Tells which run or pass has met the cell already, so that neither needs a set. */
  stamp = 0;

  noteRead(): void {
    if (currentStamp === 0 || this.stamp === currentStamp) return;
    this.stamp = currentStamp;
    reads.push(this);
    versionsRead.push(this.version);
  }

  /** Whether the cell is known to have the value that it had in some version. */
  isStill(version: number | undefined): boolean {
    return this.version === version;
  }

  addReader(reader: Derived<unknown>): void {
    // The first `push` onto a list reserves room for 17, and most queries have a reader or two.
    if (this.readers.length < 8)
      this.readers = this.readers.toSpliced(this.readers.length, 0, reader);
    else this.readers.push(reader);
  }

  dropReader(reader: Derived<unknown>): void {
    this.readers.splice(this.readers.lastIndexOf(reader), 1);
  }

  markReaders(state: State = "dirty", level: Level = "signature"): void {
    for (const reader of this.readers) reader.mark(state, level);
  }
}

function changedSinceRead(firstRead: number): boolean {
  for (let index = firstRead; index < reads.length; index++)
    if (reads[index]?.version !== versionsRead[index]) return true;
  return false;
}

/** Takes the reads of a finished query off the stack. A query that it ran meanwhile may have caused repeats. */
function takeReadsFrom(firstRead: number): Cell[] {
  const isTaken = ++stamps;
  let end = firstRead;
  for (let index = firstRead; index < reads.length; index++) {
    const cell = reads[index];
    if (!cell || cell.stamp === isTaken) continue;
    cell.stamp = isTaken;
    reads[end++] = cell;
  }
  const taken = end > firstRead ? reads.slice(firstRead, end) : NONE;
  while (reads.length > firstRead) {
    reads.pop();
    versionsRead.pop();
  }
  return taken;
}

export interface Recipe<T> {
  compute(key: never): T;
  isBarrier?: boolean;
  /** While this says that the new value equals the old, the old is kept and no reader runs again. */
  isSame?: ((old: T, now: T) => boolean) | undefined;
  /** Whether the new value differs from the old in its places alone. */
  onlyMoved?: ((old: T, now: T) => boolean) | undefined;
  /** Its value holds no place, so it stays valid while its sources only move. */
  isPlaceless?: boolean;
  /** Called once nothing reads it any more. */
  forget?: (key: never) => void;
}

class Failure {
  constructor(readonly error: unknown) {}
}

const NOT_RUN = new Failure(undefined);

export class Derived<T> extends Cell {
  isRunning = false;
  #signature: State = "dirty";
  /** Never cleaner than the signature. */
  #places: State = "dirty";
  #outcome: T | Failure = NOT_RUN;
  #sources: Cell[] = NONE;

  constructor(
    private readonly recipe: Recipe<T>,
    private readonly key?: unknown,
  ) {
    super();
  }

  get(): T {
    if (this.isRunning) throw new Error("A query asked for its own result.");
    if (depth === 0) Derived.#refreshFromOutside(this);
    else if (this.#places !== "clean") this.#refresh("places");
    this.noteRead();
    if (this.#outcome instanceof Failure) throw this.#outcome.error;
    return this.#outcome;
  }

  override isStill(version: number | undefined): boolean {
    return this.#places === "clean" && super.isStill(version);
  }

  #state(level: Level): State {
    return level === "signature" ? this.#signature : this.#places;
  }

  mark(state: State, level: Level): void {
    const { isPlaceless, isBarrier } = this.recipe;
    if (isPlaceless && level === "places") return;
    const wasClean = this.#state(level) === "clean";
    if (this.#places !== "dirty") this.#places = state;
    if (level === "signature" && this.#signature !== "dirty") this.#signature = state;
    if (!wasClean) return;
    if (isBarrier) unsettled.add(this as Derived<unknown>);
    else this.markReaders("suspect", level);
  }

  /** Refreshes the marked barriers, then the query. It loops, since one barrier can mark another. */
  static #refreshFromOutside<T>(wanted: Derived<T>): void {
    if (wanted.#places === "clean" && unsettled.size === 0) return;
    depth++;
    try {
      do {
        for (const barrier of unsettled) {
          unsettled.delete(barrier);
          if (barrier.readers.length > 0) barrier.#refresh("places");
        }
        wanted.#refresh("places");
      } while (unsettled.size > 0 || wanted.#places !== "clean");
    } finally {
      depth--;
    }
    for (const orphan of orphans) if (orphan !== wanted) orphan.#releaseIfUnread();
    orphans.clear();
  }

  #refresh(level: Level): void {
    if (this.#state(level) === "clean") return;
    const checksPlaces = level === "places" && !this.recipe.isPlaceless;
    const changesBefore = barrierChanges;
    this.isRunning = true;
    try {
      if (this.#sourcesChanged("signature") || (checksPlaces && this.#sourcesChanged("places")))
        this.#run();
      else if (checksPlaces || this.recipe.isPlaceless) this.#places = "clean";
    } finally {
      this.isRunning = false;
    }
    if (barrierChanges === changesBefore) return;
    // A barrier that changed meanwhile may have marked a source that this query had already passed.
    for (const source of this.#sources)
      if (source instanceof Derived && !source.recipe.isBarrier && source.#places !== "clean")
        this.mark("suspect", source.#signature === "clean" ? "places" : "signature");
  }

  /** If no source changed at that level, the query is clean at that level afterwards. */
  #sourcesChanged(level: Level): boolean {
    for (const source of this.#sources) {
      if (this.#state(level) !== "suspect") break;
      if (!(source instanceof Derived)) continue;
      if (source.isRunning) this.#signature = this.#places = "dirty";
      else source.#refresh(level);
    }
    if (this.#signature === "suspect" && level === "signature") this.#signature = "clean";
    return this.#state(level) === "dirty";
  }

  #compute(): T | Failure {
    const outerStamp = currentStamp;
    currentStamp = ++stamps;
    try {
      return this.recipe.compute(this.key as never);
    } catch (error) {
      return new Failure(error);
    } finally {
      currentStamp = outerStamp;
    }
  }

  #run(): void {
    const old = this.#outcome;
    const firstRead = reads.length;
    const now = this.#compute();
    const sourcesOnlyMoved = this.#signature !== "dirty";
    const isOvertaken = changedSinceRead(firstRead);
    this.#dependOn(takeReadsFrom(firstRead));
    this.#signature = this.#places = "clean";
    this.#replace(old, now, sourcesOnlyMoved);
    if (isOvertaken) this.mark("dirty", "signature");
  }

  #replace(old: T | Failure, now: T | Failure, sourcesOnlyMoved: boolean): void {
    const areValues = !(old instanceof Failure) && !(now instanceof Failure);
    if (old === now || (areValues && this.recipe.isSame?.(old, now))) return;
    const onlyMoved = areValues && (sourcesOnlyMoved || this.recipe.onlyMoved?.(old, now));
    this.#outcome = now;
    this.version++;
    if (this.recipe.isBarrier && this.readers.length > 0) barrierChanges++;
    this.markReaders("dirty", onlyMoved ? "places" : "signature");
  }

  #dependOn(sources: Cell[]): void {
    const self = this as Derived<unknown>;
    const isNew = ++stamps;
    for (const source of sources) source.stamp = isNew;
    for (const source of this.#sources) {
      if (source.stamp === isNew) source.stamp = 0;
      else source.dropReader(self);
    }
    for (const source of sources) if (source.stamp === isNew) source.addReader(self);
    this.#sources = sources;
  }

  override dropReader(reader: Derived<unknown>): void {
    super.dropReader(reader);
    if (this.readers.length === 0) orphans.add(this as Derived<unknown>);
  }

  /** Drops a query that nothing reads, or each half-typed name would leave queries behind for good. */
  #releaseIfUnread(): void {
    if (this.readers.length > 0 || !this.recipe.forget) return;
    this.recipe.forget(this.key as never);
    this.#dependOn(NONE);
    this.#signature = this.#places = "dirty";
  }
}

/**
 * Shares the last result of a function among the queries that ask for the same key in a row. The result
 * has no cell: each query that asks depends directly on the cells that the function read.
 */
export function transient<Key, T>(compute: (key: Key) => T) {
  let last: { key: Key; value: T; sources: Cell[]; versions: number[] } | undefined;

  /** The last result, if it is that of the key and is still valid. */
  function ifAtHand(key: Key): { value: T } | undefined {
    if (currentStamp === 0 || last?.key !== key) return undefined;
    const { sources, versions } = last;
    if (!sources.every((source, index) => source.isStill(versions[index]))) return undefined;
    for (const source of sources) source.noteRead();
    return last;
  }

  function get(key: Key): T {
    if (currentStamp === 0) return compute(key);
    const known = ifAtHand(key);
    if (known) return known.value;
    const [outerStamp, firstRead] = [currentStamp, reads.length];
    // Under a stamp of its own, the function also notes the cells that the asking query has read already.
    currentStamp = ++stamps;
    try {
      const value = compute(key);
      last = {
        key,
        value,
        sources: reads.slice(firstRead),
        versions: versionsRead.slice(firstRead),
      };
      return value;
    } finally {
      currentStamp = outerStamp;
    }
  }
  return Object.assign(get, { ifAtHand });
}
