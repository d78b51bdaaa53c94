import { unique, uniqueBy } from "../../collections";
import type { Node } from "../../elixir/syntax";
import type { Action, Resource } from "../../model/model";
import type { Evidence } from "../doubt";

/** A resource that a value may belong to, and the actions that it may be for. */
export interface Owner {
  resource: Resource;
  actions?: Action[] | undefined;
}

/** A `query` is also the resource's module, and a `changeset` also an action's input or a form. */
export type OwnedKind = "record" | "query" | "changeset" | "arguments" | "metadata";

/** What an Elixir expression gives, as far as resources go. `undefined` says that it is not known. */
export type Value = (
  | { kind: OwnedKind; owners: Owner[] }
  | { kind: "list"; item: Value | undefined }
  | { kind: "tuple"; tag: string | undefined; items: (Value | undefined)[] }
  /** Maps or keyword lists that are written out, and might be given to an action. */
  | { kind: "literal"; nodes: Node[] }
  /** The first argument of a policy check, which may be of any type. */
  | { kind: "actor" }
  /** It has nothing to do with any resource. */
  | { kind: "other" }
) & {
  /** The evidence, if the value is only likely. */
  doubt?: Evidence | undefined;
};

export type Owned = Extract<Value, { owners: Owner[] }>;

export const OTHER: Value = { kind: "other" };

export function isOwned(value: Value | undefined): value is Owned {
  return value !== undefined && "owners" in value;
}

/** A list or tuple with more parts forgets its items, or each `a = {a, a}` would double the work. */
const MAX_PARTS = 64;

function partsOf(value: Value | undefined): number {
  const items = value?.kind === "tuple" ? value.items : value?.kind === "list" ? [value.item] : [];
  return items.reduce((sum, item) => sum + partsOf(item), 1);
}

export function listOf(item: Value | undefined): Value {
  return { kind: "list", item: partsOf(item) < MAX_PARTS ? item : undefined };
}

export function tupleOf(tag: string | undefined, items: (Value | undefined)[]): Value {
  const tuple: Value = { kind: "tuple", tag, items };
  return partsOf(tuple) <= MAX_PARTS ? tuple : { ...tuple, items: [] };
}

export function ok(value: Value | undefined): Value {
  return tupleOf("ok", [OTHER, value]);
}

export function doubted(value: Value | undefined, doubt: Evidence | undefined): Value | undefined {
  return value && doubt ? { ...value, doubt: value.doubt ?? doubt } : value;
}

export function itemOf(value: Value | undefined): Value | undefined {
  return value?.kind === "list" ? doubted(value.item, value.doubt) : undefined;
}

/** The resources of a value or of its items, as another kind of value. */
export function asKind(value: Value | undefined, kind: OwnedKind): Owned | undefined {
  const owned = itemOf(value) ?? value;
  return isOwned(owned) ? { ...owned, kind } : undefined;
}

/** What one of several branches gives. A branch that gives nil or an error does not count. */
export function either(branches: (Value | undefined)[]): Value | undefined {
  const counted = branches.filter(
    (one) => one?.kind !== "other" && !(one?.kind === "tuple" && one.tag === "error"),
  );
  const known = counted.filter((one) => one !== undefined);
  const [first] = known;
  if (!first) return counted.length > 0 ? undefined : branches[0];
  if (known.some(({ kind }) => kind !== first.kind)) return undefined;
  const doubt =
    known.find((one) => one.doubt)?.doubt ??
    (known.length < counted.length ? "mixedBranches" : undefined);
  switch (first.kind) {
    case "list":
      return doubted(listOf(either(known.map(itemOf))), doubt);
    case "tuple": {
      const tuples = known
        .filter((one) => one.kind === "tuple")
        .filter(({ tag }) => tag === first.tag);
      const items = first.items.map((_, index) => either(tuples.map((one) => one.items[index])));
      return doubted(tupleOf(first.tag, items), doubt);
    }
    case "literal":
      return {
        kind: "literal",
        doubt,
        nodes: unique(known.flatMap((one) => (one.kind === "literal" ? one.nodes : []))),
      };
    case "other":
    case "actor":
      return doubted(first, doubt);
    default:
      return {
        kind: first.kind,
        doubt,
        owners: uniqueBy(
          known.filter(isOwned).flatMap(({ owners }) => owners),
          ownerKey,
        ),
      };
  }
}

function ownerKey({ resource, actions = [] }: Owner): string {
  return resource.name + actions.map(({ name }) => name).join();
}

/** Equal for values that lead to the same findings. */
export function valueKey(value: Value | undefined): string {
  if (!value) return "?";
  if (value.kind === "list") return `[${valueKey(itemOf(value))}]`;
  if (value.kind === "tuple") return `{${value.tag ?? ""} ${value.items.map(valueKey).join()}}`;
  if (value.kind === "literal")
    return value.nodes.map(({ at }) => at.file + String(at.start)).join();
  return `${value.kind} ${isOwned(value) ? value.owners.map(ownerKey).join() : ""} ${value.doubt ?? ""}`;
}
