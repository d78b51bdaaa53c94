import { isAttribute } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Context } from "../context";
import { dictionary } from "../json";
import { defaultOf, recast } from "../values/cast";
import type { Fields } from "../values/value";
import type { Store } from "./store";
import { brokenKey } from "./uniqueness";

/** A row under a changed resource. The columns of attributes that are gone stay, in case they return. */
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

/** Carries rows across changes to the source. One that does not fit is set aside until it fits again. */
export class Refitter {
  readonly #aside = new Map<string, Fields[]>();
  /** What each row was cast from and to, since casting to a narrower type loses something. */
  readonly #casts = new WeakMap<Fields, { from: Fields; to: Fields }>();

  constructor(private readonly store: Store) {}

  /** A row with the values that it had before any refit, but for those that a request has changed since. */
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
    return misfits.length;
  }
}
