import { dictionary } from "../json";
import { keyOf, type Fields, type Value } from "../values/value";
import type { Store } from "./store";

type Index = Map<string, Fields[]>;

interface Table {
  /** Each row with its insertion number, by which a rollback restores the order. */
  rows: Map<Fields, number>;
  /** The indexes by column. An index is built on first use. */
  indexes: Map<string, Index>;
}

function addTo(index: Index, value: Value | undefined, row: Fields): void {
  if (value === null || value === undefined) return;
  const key = keyOf(value);
  const rows = index.get(key);
  if (rows) rows.push(row);
  else index.set(key, [row]);
}

function takeFrom(index: Index, value: Value | undefined, row: Fields): void {
  if (value === null || value === undefined) return;
  const key = keyOf(value);
  const others = index.get(key)?.filter((other) => other !== row) ?? [];
  if (others.length > 0) index.set(key, others);
  else index.delete(key);
}

export class MemoryStore implements Store {
  readonly #tables = new Map<string, Table>();
  #undo: { table: Table; step(): void }[] | undefined;
  #inserted = 0;

  #table(name: string): Table {
    let table = this.#tables.get(name);
    if (!table) this.#tables.set(name, (table = { rows: new Map(), indexes: new Map() }));
    return table;
  }

  rows(table: string): Iterable<Fields> {
    return this.#table(table).rows.keys();
  }

  rowsWith(name: string, column: string, value: Value): readonly Fields[] {
    const { rows, indexes } = this.#table(name);
    let index = indexes.get(column);
    if (!index) {
      indexes.set(column, (index = new Map<string, Fields[]>()));
      for (const row of rows.keys()) addTo(index, row[column], row);
    }
    return (value !== null && index.get(keyOf(value))) || [];
  }

  insert(name: string, row: Fields): void {
    const table = this.#table(name);
    table.rows.set(row, this.#inserted++);
    for (const [column, index] of table.indexes) addTo(index, row[column], row);
    this.#undo?.push({ table, step: () => table.rows.delete(row) });
  }

  update(name: string, row: Fields, changes: Fields): void {
    const table = this.#table(name);
    const before = dictionary(Object.keys(changes).map((column) => [column, row[column]]));
    for (const [column, index] of table.indexes) {
      if (!(column in changes) || changes[column] === row[column]) continue;
      takeFrom(index, row[column], row);
      addTo(index, changes[column], row);
    }
    Object.assign(row, changes);
    this.#undo?.push({ table, step: () => Object.assign(row, before) });
  }

  remove(name: string, row: Fields): void {
    const table = this.#table(name);
    const place = table.rows.get(row);
    if (place === undefined) return;
    table.rows.delete(row);
    for (const [column, index] of table.indexes) takeFrom(index, row[column], row);
    this.#undo?.push({ table, step: () => table.rows.set(row, place) });
  }

  drain(name: string): Fields[] {
    const rows = [...this.rows(name)];
    this.#tables.delete(name);
    return rows;
  }

  async atomically<T>(run: () => Promise<T>): Promise<T> {
    const outer = this.#undo;
    const undo = (this.#undo = outer ?? []);
    const start = undo.length;
    try {
      return await run();
    } catch (error) {
      const undone = undo.splice(start).reverse();
      for (const change of undone) change.step();
      for (const table of new Set(undone.map((change) => change.table))) {
        table.rows = new Map([...table.rows].sort(([, a], [, b]) => a - b));
        table.indexes.clear();
      }
      throw error;
    } finally {
      this.#undo = outer;
    }
  }
}
