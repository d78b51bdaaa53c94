import { groupBy } from "../../collections";
import { lastSegment } from "../../elixir/aliases";
import { isAttribute } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Context } from "../context";
import { dictionary } from "../json";
import { defaultOf, recast } from "../values/cast";
import type { Fields } from "../values/value";
import type { Store } from "./store";
import { brokenKey } from "./uniqueness";

/** Casts a row to a changed resource. The columns of removed attributes stay, in case the attributes return. */
function fit(context: Context, resource: Resource, old: Fields): Fields | undefined {
  const row = dictionary(Object.entries(old));
  for (const attribute of resource.fields.filter(isAttribute)) {
    const kept = old[attribute.name];
    const value =
      kept === undefined ? defaultOf(context, attribute) : recast(context, attribute.type, kept);
    if (value === undefined || (value === null && !attribute.allowNil)) return undefined;
    row[attribute.name] = value;
  }
  return row;
}

const signatureOf = (columns: string[]) => columns.toSorted().join();

const attributesOf = ({ fields }: Resource) =>
  signatureOf(fields.filter(isAttribute).map(({ name }) => name));

/** Carries rows across changes to the source. A row that does not fit is set aside until it fits again. */
export class Refitter {
  readonly #aside = new Map<string, Fields[]>();
  /** Each row before and after its cast, so that undoing a narrower type restores the lost detail. */
  readonly #casts = new WeakMap<Fields, { from: Fields; to: Fields }>();

  /** Each resource that has a table, with its attributes' names once a refit has seen them. */
  readonly #tables: Map<string, string | undefined>;

  constructor(
    private readonly store: Store,
    resourceNames: readonly string[],
  ) {
    this.#tables = new Map(resourceNames.map((name) => [name, undefined]));
  }

  #rowsOf(table: string): Fields[] {
    return [...this.store.rows(table), ...(this.#aside.get(table) ?? [])];
  }

  /** The row count of each resource that has left the project. The rows come back if the resource does. */
  orphans(resources: Resource[]): Map<string, number> {
    const present = new Set(resources.map(({ name }) => name));
    const gone = [...this.#tables.keys()].filter((name) => !present.has(name));
    const counts = gone.map((name) => [name, this.#rowsOf(name).length] as const);
    return new Map(counts.filter(([, count]) => count > 0));
  }

  #attributesOfTable(table: string): string {
    // A column such as `$tenant` is the store's own.
    const columns = () =>
      Object.keys(this.#rowsOf(table)[0] ?? {}).filter((key) => !key.startsWith("$"));
    return this.#tables.get(table) ?? signatureOf(columns());
  }

  /**
   * Moves the rows of each renamed module to its new name, and returns a map from new names to old.
   * A new resource counts as renamed if it has the same attributes as a removed resource. Among
   * several such resources, the last segment of the name decides, as when `Desk.Tag` becomes
   * `Help.Tag`.
   */
  followRenames(resources: Resource[]): Map<string, string> {
    const gone = groupBy([...this.orphans(resources).keys()], (name) =>
      this.#attributesOfTable(name),
    );
    const added = resources.filter(({ name }) => !this.#tables.has(name));
    const renames = new Map<string, string>();
    for (const [attributes, alike] of groupBy(added, attributesOf)) {
      const candidates = gone.get(attributes) ?? [];
      const isOnlyPair = alike.length === 1 && candidates.length === 1;
      for (const { name } of alike) {
        const [old, another] = candidates.filter(
          (one) => this.#tables.has(one) && (isOnlyPair || lastSegment(one) === lastSegment(name)),
        );
        if (old === undefined || another !== undefined) continue;
        for (const row of this.store.drain(old)) this.store.insert(name, row);
        this.#aside.set(name, this.#aside.get(old) ?? []);
        this.#aside.delete(old);
        this.#tables.delete(old);
        renames.set(name, old);
      }
    }
    return renames;
  }

  /** A row with its values from before any refit, except for the values that a request has changed since. */
  #original(row: Fields): Fields {
    const cast = this.#casts.get(row);
    if (!cast) return row;
    const changed = Object.entries(row).filter(([name, value]) => value !== cast.to[name]);
    return dictionary([...Object.entries(cast.to), ...Object.entries(cast.from), ...changed]);
  }

  /** Returns how many of the resource's rows are now set aside. */
  refit(context: Context, resource: Resource): number {
    const { store } = this;
    const { name } = resource;
    const rows = store
      .drain(name)
      .map((row) => this.#original(row))
      .concat(this.#aside.get(name) ?? []);
    const misfits = rows.filter((old) => {
      const row = fit(context, resource, old);
      if (!row || brokenKey(store, resource, row)) return true;
      this.#casts.set(row, { from: old, to: dictionary(Object.entries(row)) });
      store.insert(name, row);
      return false;
    });
    this.#aside.set(name, misfits);
    this.#tables.set(name, attributesOf(resource));
    return misfits.length;
  }
}
