import type { Fields, Value } from "../values/value";

/** Where records are kept. A table is named after its resource, and a row is its own handle. */
export interface Store {
  /** In the order in which they were inserted. */
  rows(table: string): Iterable<Fields>;
  rowsWith(table: string, column: string, value: Value): readonly Fields[];
  insert(table: string, row: Fields): void;
  update(table: string, row: Fields, changes: Fields): void;
  remove(table: string, row: Fields): void;
  /** Empties a table, and returns its rows. `atomically` does not undo this. */
  drain(table: string): Fields[];
  /** Undoes the writes of `run` if it throws. Calls may nest, but not overlap. */
  atomically<T>(run: () => Promise<T>): Promise<T>;
}
