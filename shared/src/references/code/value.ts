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

/** The value of an Elixir expression, as far as resources are concerned. An unknown value is `undefined`. */
export type CodeValue = (
  | {
      kind: OwnedKind;
      owners: Owner[];
      /** Names that the value may have beside those of its resources, as after `Map.put(record, :score, 1)`. */
      extraNames?: string[] | "any" | undefined;
      /** The value may also belong to resources that are not in sight, such as other users of a fragment. */
      isShared?: boolean | undefined;
    }
  | { kind: "list"; item: CodeValue | undefined }
  | { kind: "tuple"; tag: string | undefined; items: (CodeValue | undefined)[] }
  /** Maps or keyword lists that are written out, and might be given to an action. */
  | {
      kind: "literal";
      nodes: Node[];
      /** Some of the written values may have been replaced since, or even some keys removed. */
      reshaped?: "values" | "keys" | undefined;
    }
  /** The first argument of a policy check, which may be of any type. */
  | { kind: "actor" }
  /** The value has nothing to do with any resource. */
  | { kind: "other" }
) & {
  /** The evidence, if the value is only likely. */
  doubt?: Evidence | undefined;
};

export type Owned = Extract<CodeValue, { owners: Owner[] }>;

export const OTHER: CodeValue = { kind: "other" };

/** A struct of a module that is no resource. */
export const OTHER_STRUCT: CodeValue = { kind: "other" };

export function isOwned(value: CodeValue | undefined): value is Owned {
  return value !== undefined && "owners" in value;
}

function bothNames(some: Owned["extraNames"], others: Owned["extraNames"]): Owned["extraNames"] {
  if (some === "any" || others === "any") return "any";
  return some && others ? unique([...some, ...others]) : (some ?? others);
}

/** Whether a value holds no record, query or written map. */
export function isPlain(value: CodeValue | undefined): boolean {
  if (value?.kind === "list") return isPlain(value.item);
  return value?.kind === "tuple" ? value.items.every(isPlain) : !value || value.kind === "other";
}

export function withExtraNames(value: Owned, names: Owned["extraNames"]): Owned {
  return { ...value, extraNames: bothNames(value.extraNames, names) };
}

/** Allows any name on a value that may also be of another type, so that no name is reported. */
export function loosened(value: CodeValue | undefined): CodeValue | undefined {
  if (isOwned(value)) return withExtraNames(value, "any");
  if (value?.kind === "list") return { ...value, item: loosened(value.item) };
  return value?.kind === "tuple" ? { ...value, items: value.items.map(loosened) } : value;
}

/** A list or tuple with more parts forgets its items, or each `a = {a, a}` would double the work. */
const MAX_PARTS = 64;

function partsOf(value: CodeValue | undefined): number {
  const items = value?.kind === "tuple" ? value.items : value?.kind === "list" ? [value.item] : [];
  return items.reduce((sum, item) => sum + partsOf(item), 1);
}

export function listOf(item: CodeValue | undefined): CodeValue {
  return { kind: "list", item: partsOf(item) < MAX_PARTS ? item : undefined };
}

export function tupleOf(tag: string | undefined, items: (CodeValue | undefined)[]): CodeValue {
  const tuple: CodeValue = { kind: "tuple", tag, items };
  return partsOf(tuple) <= MAX_PARTS ? tuple : { ...tuple, items: [] };
}

export function ok(value: CodeValue | undefined): CodeValue {
  return tupleOf("ok", [OTHER, value]);
}

export function doubted(
  value: CodeValue | undefined,
  doubt: Evidence | undefined,
): CodeValue | undefined {
  return value && doubt ? { ...value, doubt: value.doubt ?? doubt } : value;
}

export function itemOf(value: CodeValue | undefined): CodeValue | undefined {
  return value?.kind === "list" ? doubted(value.item, value.doubt) : undefined;
}

/** The resources of a value or of its items, as another kind of value. */
export function asKind(value: CodeValue | undefined, kind: OwnedKind): Owned | undefined {
  const owned = itemOf(value) ?? value;
  return isOwned(owned) ? { ...owned, kind } : undefined;
}

/** Joins the values of several branches. A branch that gives nil or an error does not count. */
export function either(branches: (CodeValue | undefined)[]): CodeValue | undefined {
  if (branches.length === 1) return branches[0];
  const value = joined(branches);
  return branches.includes(OTHER_STRUCT) ? loosened(value) : value;
}

function joined(branches: (CodeValue | undefined)[]): CodeValue | undefined {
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
    case "literal": {
      const literals = known.filter((one) => one.kind === "literal");
      const changes = literals.map(({ reshaped }) => reshaped);
      return {
        kind: "literal",
        doubt,
        nodes: unique(literals.flatMap(({ nodes }) => nodes)),
        reshaped: changes.includes("keys") ? "keys" : changes.find((one) => one),
      };
    }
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
        extraNames: known
          .filter(isOwned)
          .map(({ extraNames }) => extraNames)
          .reduce(bothNames),
        isShared: known.some((one) => isOwned(one) && one.isShared),
      };
  }
}

function ownerKey({ resource, actions = [] }: Owner): string {
  return resource.name + actions.map(({ name }) => name).join();
}

/** Equal for values that lead to the same findings. */
export function valueKey(value: CodeValue | undefined): string {
  if (!value) return "?";
  if (value.kind === "list") return `[${valueKey(itemOf(value))}]`;
  if (value.kind === "tuple") return `{${value.tag ?? ""} ${value.items.map(valueKey).join()}}`;
  if (value.kind === "literal")
    return value.nodes.map(({ at }) => at.file + String(at.start)).join() + (value.reshaped ?? "");
  const owned = isOwned(value)
    ? [value.owners.map(ownerKey), value.extraNames, !!value.isShared].join(" ")
    : "";
  return `${value.kind} ${owned} ${value.doubt ?? ""}`;
}
