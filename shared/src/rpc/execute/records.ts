import { unique } from "../../collections";
import { findAttribute, primaryKeyOf } from "../../introspection/fields";
import type { Aggregate, Calculation, Resource, ValueField } from "../../model/model";
import { primaryAction } from "../../model/primary-action";
import type { Context } from "../context";
import { NeedsElixir, refuse } from "../errors";
import { compile, Compiler } from "../expressions/compile";
import { evaluate, rowAlong, type Data, type RowScope } from "../expressions/evaluate";
import {
  joinsIn,
  type Aggregation,
  type Expression,
  type Hop,
  type Query,
} from "../expressions/expression";
import { isTruthy } from "../expressions/functions";
import type { Handlers } from "../handlers";
import { dictionary } from "../json";
import type { Store } from "../store/store";
import { tenantColumn } from "../store/uniqueness";
import { defaultOf, recast } from "../values/cast";
import { dice, sampleValue } from "../values/sample";
import { equal, keyOf, type Fields, type Value } from "../values/value";
import { summarize } from "./aggregates";
import { noteUnrun } from "./coverage";
import type { Guard } from "./guard";
import { firstInOrder } from "./order";
import { allowedBy, combine, readingOf } from "./reading";
import { joinHop, linkOf, type Join, type RelationshipLink } from "./relationships";

/** Selections and filters can loop through relationships, and so grow without bound. */
const MAX_VISITS = 10_000_000;

type Around = Pick<RowScope, "args" | "parent">;

/** The stored records as one request sees them: within its tenant, and with their computed fields. */
export class Records implements Data {
  readonly #memo = new Map<object, unknown>();
  #visits = 0;

  constructor(
    readonly context: Context,
    readonly store: Store,
    private readonly handlers: Handlers,
    /** Absent unless policies are enforced. */
    readonly guard?: Guard,
  ) {}

  #once<T>(key: object, make: () => T): T {
    if (!this.#memo.has(key)) this.#memo.set(key, make());
    return this.#memo.get(key) as T;
  }

  #visit(count: number): void {
    if ((this.#visits += count) > MAX_VISITS)
      refuse(
        "too_complex",
        `This request would visit more than ${MAX_VISITS.toLocaleString("en")} records.`,
      );
  }

  scope(row?: Fields, around: Around = {}): RowScope {
    return { context: this.context, data: this, row, args: around.args, parent: around.parent };
  }

  /** The request's tenant, as the resource stores it. */
  tenantOf(resource: Resource): Value {
    return this.#once(resource, () => {
      const attribute = findAttribute(resource, tenantColumn(resource) ?? "");
      const { tenant } = this.context;
      return (attribute && recast(this.context, attribute.type, tenant)) ?? tenant;
    });
  }

  /** As in a SQL join, a filter holds if it holds for any combination of related rows. */
  matches(filter: Expression, scope: RowScope): boolean {
    const joins = this.#once(filter, () => [...joinsIn(filter)]);
    if (joins.length === 0) return isTruthy(evaluate(filter, scope));
    const joined = new Map<string, Fields | undefined>();
    const inner = { ...scope, joined };
    const holdsFrom = (index: number): boolean => {
      const [key, path = []] = joins[index] ?? [];
      const hop = path.at(-1);
      this.#visit(1);
      if (!key || !hop) return isTruthy(evaluate(filter, inner));
      const from = rowAlong(path.slice(0, -1), inner);
      const rows = from ? this.related(hop, from) : [];
      return (rows.length > 0 ? rows : [undefined]).some((row) => {
        joined.set(key, row);
        return holdsFrom(index + 1);
      });
    };
    return holdsFrom(0);
  }

  /** The candidate rows for each `attribute == value` in a filter, from the store's indexes. */
  #indexed(resource: Resource, filter: Expression, around: Around): (readonly Fields[])[] {
    if (filter.kind !== "call") return [];
    if (filter.name === "and")
      return filter.args.flatMap((part) => this.#indexed(resource, part, around));
    const [left, right] = filter.args;
    if (filter.name !== "==" || left?.kind !== "field") return [];
    if (left.path.length > 0 || left.field.kind !== "attribute") return [];
    if (right?.kind !== "value" && right?.kind !== "argument") return [];
    const operand = evaluate(right, this.scope(undefined, around));
    const value = recast(this.context, left.field.type, operand);
    return value === undefined ? [] : [this.store.rowsWith(resource.name, left.field.name, value)];
  }

  /** The rows that pass the filters, in the order in which they are stored. */
  matching(
    resource: Resource,
    filters: Expression[],
    around: Around = {},
    among?: readonly Fields[],
  ): Fields[] {
    const narrowed =
      among ??
      filters
        .flatMap((filter) => this.#indexed(resource, filter, around))
        .sort((a, b) => a.length - b.length)[0];

    const column = this.context.tenant === null ? undefined : tenantColumn(resource);
    const found: Fields[] = [];
    this.#visit(1);
    for (const row of narrowed ?? this.store.rows(resource.name)) {
      this.#visit(1);
      if (column && !equal(row[column] ?? null, this.tenantOf(resource))) continue;
      if (filters.every((filter) => this.matches(filter, this.scope(row, around)))) found.push(row);
    }
    return found;
  }

  find(resource: Resource, query: Query, around: Around = {}, among?: readonly Fields[]): Fields[] {
    const { filters, sort, offset = 0, limit = Infinity } = query;
    const rows = this.matching(resource, filters, around, among);
    if (sort.length === 0 && offset === 0 && limit >= rows.length) return rows;
    if (sort.length === 0) return rows.slice(offset, offset + limit);
    const first = firstInOrder(rows, sort, this.scope(undefined, around), offset + limit);
    return first.slice(offset).map(({ row }) => row);
  }

  link(hop: Hop): RelationshipLink {
    return this.#once(hop.relationship, () => linkOf(this.context, hop));
  }

  /** The rows of a `many_to_many`'s join resource, whose read policies apply too. */
  #joinRows(hop: Hop, join: Join, row: Fields): readonly Fields[] {
    if (join.via) return this.related(joinHop(hop, join), row);
    const key = row[hop.relationship.sourceAttribute] ?? null;
    const rows = this.store.rowsWith(join.resource.name, join.near, key);
    return hop.access && this.guard ? rows.filter(this.guard.related(joinHop(hop, join))) : rows;
  }

  hides(resource: Resource, row: Fields, field: ValueField, through?: Hop): boolean {
    return this.guard?.hides(resource, row, field, through) ?? false;
  }

  related(hop: Hop, row: Fields): Fields[] {
    const { relationship, to } = hop;
    const { by, join, query } = this.link(hop);
    if (by === "elixir") return [];
    const key = row[relationship.sourceAttribute] ?? null;
    const withKey = (value: Value = null) =>
      this.store.rowsWith(to.name, relationship.destinationAttribute, value);
    const links = join && this.#joinRows(hop, join, row);
    const linked =
      join && links ? unique(links.flatMap((link) => withKey(link[join.far]))) : withKey(key);
    const rows = this.find(
      to,
      hop.access && this.guard ? combine(query, allowedBy(this.guard.related(hop))) : query,
      { parent: this.scope(row) },
      by === "key" ? linked : undefined,
    );
    return relationship.many ? rows : rows.slice(0, 1);
  }

  aggregate(aggregation: Aggregation, scope: RowScope): Value {
    const { over, query, field } = aggregation;
    const guard = aggregation.isAuthorized ? this.guard : undefined;
    const path = guard
      ? aggregation.path.map((hop): Hop => ({ ...hop, access: "filter" }))
      : aggregation.path;
    const around = { args: scope.args, parent: scope };
    const step = (rows: Fields[], hop: Hop) =>
      rows.length === 1 && rows[0]
        ? this.related(hop, rows[0])
        : unique(rows.flatMap((row) => this.related(hop, row)));
    const reached = path.reduce(step, scope.row ? [scope.row] : []);
    // An aggregate without a path reads the whole resource, through its primary read action.
    const unrelatedQuery = () =>
      combine(
        query,
        readingOf(this.context, over, primaryAction(over, "read")),
        allowedBy(guard?.unrelated(over)),
      );
    const rows =
      path.length > 0
        ? this.find(over, query, around, reached)
        : this.find(over, this.#once(query, unrelatedQuery), around);
    const values = rows.map((row) => (field ? evaluate(field, this.scope(row, around)) : true));
    return summarize(aggregation, values);
  }

  value(resource: Resource, row: Fields, field: ValueField, given?: Fields): Value {
    if (field.kind === "attribute") return row[field.name] ?? null;
    let args: Fields | undefined;
    if (field.kind === "calculation") {
      args = this.#argumentsOf(field, given);
      const handled = this.handlers.calculate(this.context, resource, field, row, args);
      if (handled !== undefined) return handled;
    }

    const expression = this.#once(field, () => this.#compile(resource, field));
    if (!expression) {
      const key = primaryKeyOf(resource).map(({ name }) => keyOf(row[name] ?? null));
      return sampleValue(this.context, field, {
        owner: resource.name,
        index: dice(key.join())(100),
      });
    }
    const value = evaluate(expression, this.scope(row, { args }));
    if (field.kind === "aggregate" && (value === null || field.function !== "avg"))
      return value ?? defaultOf(this.context, field);
    // Casting would trim text, which Ash does only to input.
    const isText = typeof value === "string" && this.context.shapeOf(field.type).kind === "scalar";
    return isText ? value : (recast(this.context, field.type, value) ?? value);
  }

  #argumentsOf(calculation: Calculation, given: Fields | undefined): Fields {
    return dictionary(
      calculation.arguments.map((one) => [
        one.name,
        given && one.name in given ? given[one.name] : defaultOf(this.context, one),
      ]),
    );
  }

  #compile(resource: Resource, field: Aggregate | Calculation): Expression | undefined {
    const { context } = this;
    noteUnrun(context, resource, `${field.kind}s`, field);
    const run = () => {
      if (field.kind === "aggregate") return new Compiler(context, resource).declared(field);
      if (!field.implementation) throw new NeedsElixir("its source is not known");
      return compile(context, resource, field.implementation);
    };
    const what = `the ${field.kind} \`${field.name}\` of ${resource.name}`;
    return context.attempt(what, run, "sample values stand in");
  }
}
