import { booleanOf } from "../../elixir/term";
import { primaryKeyOf } from "../../introspection/fields";
import type { Identity, Resource } from "../../model/model";
import { optionOf } from "../../model/options";
import { equal, type Fields } from "../values/value";
import type { Store } from "./store";

/** A resource with `strategy :context` has no attribute for its tenant, so its rows get this column. */
const CONTEXT_TENANT = "$tenant";

export function tenantColumn({ multitenancy }: Resource): string | undefined {
  return multitenancy && (multitenancy.attribute ?? CONTEXT_TENANT);
}

export interface UniqueKey {
  /** Absent for the primary key. */
  identity?: Identity;
  keys: string[];
}

export function uniqueKeysOf(resource: Resource): UniqueKey[] {
  const primary = { keys: primaryKeyOf(resource).map(({ name }) => name) };
  const identities = resource.identities.map((identity) => ({ identity, keys: identity.keys }));
  return [...identities, primary].filter(({ keys }) => keys.length > 0);
}

/** The stored rows that have `row`'s values for a unique key. Nulls differ, unless `nils_distinct?` is false. */
export function rowsWithSameKey(
  store: Store,
  resource: Resource,
  { identity, keys }: UniqueKey,
  row: Fields,
): Fields[] {
  const option = (name: string) => identity && booleanOf(optionOf(identity, name));
  const tenant = tenantColumn(resource);
  const isScoped = tenant && (identity ? !option("all_tenants?") : tenant === CONTEXT_TENANT);
  const valueOf = (key: string) => row[key] ?? null;
  if (option("nils_distinct?") !== false && keys.some((key) => valueOf(key) === null)) return [];

  const [fewest] = keys
    .filter((key) => valueOf(key) !== null)
    .map((key) => store.rowsWith(resource.name, key, valueOf(key)))
    .sort((a, b) => a.length - b.length);
  const columns = isScoped ? [...keys, tenant] : keys;
  return (fewest ?? [...store.rows(resource.name)]).filter((other) =>
    columns.every((key) => equal(other[key] ?? null, valueOf(key))),
  );
}

/** The unique key that a seed or sample row would violate. Only actions check an identity that has a `where`. */
export function brokenKey(store: Store, resource: Resource, row: Fields): UniqueKey | undefined {
  return uniqueKeysOf(resource).find(
    (key) =>
      !(key.identity && optionOf(key.identity, "where")) &&
      rowsWithSameKey(store, resource, key, row).length > 0,
  );
}
