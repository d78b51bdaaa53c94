import { destinationOf } from "../../introspection/fields";
import type { Field, Relationship, Resource, ValueField } from "../../model/model";
import type { Project } from "../../model/project";
import type { Fields, Value } from "../values/value";

/** One step along a relationship. */
export interface Hop {
  from: Resource;
  relationship: Relationship;
  to: Resource;
  /** The path up to here, such as `.author.team`. Within one filter, the same key means the same related row. */
  key: string;
  /**
   * Set where the actor's policies apply to the related rows. A `load` can be forbidden outright,
   * while a filter or an aggregate only sees fewer rows.
   */
  access?: "load" | "filter" | undefined;
}

export interface SortKey {
  by: Expression;
  descending: boolean;
  nullsFirst: boolean;
}

/** Which rows are wanted, and in what order. */
export interface Query {
  filters: Expression[];
  sort: SortKey[];
  limit?: number | undefined;
  offset?: number | undefined;
}

export interface Aggregation {
  kind: "aggregate";
  function: string;
  path: Hop[];
  /** The resource at the end of the path. Without a path, all of its rows count. */
  over: Resource;
  field: Expression | undefined;
  query: Query;
  unique: boolean;
  includeNull: boolean;
  /** Whether the aggregate counts only the rows that the actor may read. */
  isAuthorized: boolean;
}

/** An Ash expression or a client's filter, with its names resolved. */
export type Expression =
  | { kind: "value"; value: Value }
  | {
      kind: "field";
      path: Hop[];
      resource: Resource;
      field: ValueField;
      args?: Expression | undefined;
      /** The client named the field, so its value is null where a field policy hides it. */
      isInput?: boolean;
    }
  | { kind: "argument"; name: string }
  | { kind: "parent"; inner: Expression }
  | { kind: "call"; name: string; args: Expression[] }
  /** The rows that policies let through. */
  | { kind: "allowed"; test(row: Fields): boolean }
  | Aggregation;

export const constant = (value: Value): Expression => ({ kind: "value", value });

export const apply = (name: string, ...args: Expression[]): Expression => ({
  kind: "call",
  name,
  args,
});

export const fieldOf = (resource: Resource, field: ValueField): Expression => ({
  kind: "field",
  path: [],
  resource,
  field,
});

/** A field in a client's filter or sort, which must reveal nothing that policies hide. */
export const inputField = (resource: Resource, field: ValueField, path: Hop[]): Expression => ({
  kind: "field",
  path: path.map((hop) => ({ ...hop, access: "filter" })),
  resource,
  field,
  isInput: true,
});

/** The hop along a field, if the field is a relationship with a known destination. `before` is the path so far. */
export function hopAlong(
  project: Project,
  from: Resource,
  field: Field | undefined,
  before: Hop[] = [],
): Hop | undefined {
  const to = destinationOf(project, field);
  if (!to || field?.kind !== "relationship") return undefined;
  return { from, relationship: field, to, key: `${before.at(-1)?.key ?? ""}.${field.name}` };
}

/** The paths in an expression that end in a to-many relationship. A path comes before its continuations. */
export function joinsIn(
  expression: Expression,
  found = new Map<string, Hop[]>(),
): Map<string, Hop[]> {
  if (expression.kind === "call") for (const arg of expression.args) joinsIn(arg, found);
  if (expression.kind === "field")
    expression.path.forEach(({ relationship, key }, index, path) => {
      if (relationship.many) found.set(key, path.slice(0, index + 1));
    });
  return found;
}
