import {
  atomOf,
  atomsOf,
  booleanOf,
  call,
  entriesOf,
  entryOf,
  itemsOf,
  keyword,
  list,
  moduleOf,
  numberOf,
  pair,
  showTerm,
  textOf,
  type Closure,
  type Symbolic,
  type Term,
} from "../../elixir/term";
import { findField, isValueField } from "../../introspection/fields";
import type { Aggregate, Resource } from "../../model/model";
import { isBuiltIn } from "../../model/type-ref";
import type { Context } from "../context";
import { NeedsElixir } from "../errors";
import type { Value } from "../values/value";
import {
  apply,
  constant,
  fieldOf,
  hopAlong,
  type Aggregation,
  type Expression,
  type Hop,
  type Query,
  type SortKey,
} from "./expression";
import { FUNCTIONS } from "./functions";

const AGGREGATES = ["count", "exists", "first", "sum", "list", "max", "min", "avg"];
const ATOMS = new Map<string, Value>([
  ["nil", null],
  ["true", true],
  ["false", false],
]);
const KEYWORD_OPERATORS = new Map([
  ["eq", "=="],
  ["not_eq", "!="],
  ["in", "in"],
  ["gt", ">"],
  ["gte", ">="],
  ["lt", "<"],
  ["lte", "<="],
]);

export function cannotRun(term: Term): never {
  if (term.kind === "unknown") throw new NeedsElixir(term.reason);
  const shown = term.kind === "tuple" && term.items[0] ? term.items[0] : term;
  const name = shown.kind === "call" ? shown.name : showTerm(shown);
  throw new NeedsElixir(
    term.kind === "function" ? "it is an Elixir function" : `\`${name}\` needs Elixir`,
  );
}

/** The names in a path such as `a.b.c` or `[:a, :b]`. Any other term gives `undefined`. */
function dotted(term: Term | undefined): string[] | undefined {
  if (term?.kind === "variable" || term?.kind === "atom") return [term.name];
  if (term?.kind === "list") return atomsOf(term).map(({ name }) => name);
  const before =
    term?.kind === "call" && term.args.length === 0 ? dotted(term.receiver) : undefined;
  return before && term?.kind === "call" ? [...before, term.name] : undefined;
}

/** Turns terms into `Expression`s over one resource. Throws `NeedsElixir` for a term that cannot run here. */
export class Compiler {
  constructor(
    private readonly context: Context,
    private readonly resource: Resource | undefined,
    private readonly parent?: Compiler,
    /** Fills in a template that only a policy has a value for, such as `^context(:key)`. */
    private readonly template:
      ((term: Symbolic) => Expression | undefined) | undefined = parent?.template,
  ) {}

  readonly expression = (term: Term | undefined): Expression => {
    if (!term) return constant(null);
    switch (term.kind) {
      case "string":
      case "number":
        return constant(term.value);
      case "atom":
        return constant(ATOMS.has(term.name) ? (ATOMS.get(term.name) ?? null) : term.name);
      case "variable":
        return this.#reference([term.name], term);
      case "list":
        if (term.items.length === 0 || !term.items.every(entryOf))
          return apply("list", ...term.items.map(this.expression));
        return this.#map(term.items);
      case "map":
        return this.#map(term.items);
      case "function":
        return this.#thunk(term);
      case "call":
        return this.#call(term);
      default:
        return cannotRun(term);
    }
  };

  #map(entries: Term[]): Expression {
    const parts = entries.flatMap((entry) =>
      entry.kind === "tuple" ? entry.items : cannotRun(entry),
    );
    return apply("map", ...parts.map(this.expression));
  }

  /** A function without parameters, such as `&DateTime.utc_now/0`, stands for its result. */
  #thunk(closure: Closure): Expression {
    const [clause] = closure.clauses;
    const [body, more] = clause?.params.length === 0 ? clause.body : [];
    if (body?.kind === "string" || body?.kind === "number" || body?.kind === "atom")
      return this.expression(body);
    if (more || body?.kind !== "call" || body.receiver?.kind !== "alias" || body.args.length > 0)
      return cannotRun(closure);
    return this.#call(call(`${body.receiver.name}.${body.name}`, [], closure.at));
  }

  #path(names: string[]): { path: Hop[]; end: Resource | undefined; rest: string[] } {
    const path: Hop[] = [];
    let end = this.resource;
    for (const name of names) {
      const hop = end && hopAlong(this.context.project, end, findField(end, name), path);
      if (!hop) break;
      path.push(hop);
      end = hop.to;
    }
    return { path, end, rest: names.slice(path.length) };
  }

  #reference(names: string[], written: Term, args?: Term): Expression {
    const { path, end, rest } = this.#path(names);
    const [name, ...inside] = rest;
    const field = findField(end, name);
    if (!end || !field || !isValueField(field)) return cannotRun(written);
    const reference: Expression = {
      kind: "field",
      path,
      resource: end,
      field,
      args: args && this.expression(args),
    };
    return inside.length > 0 ? apply("get_path", reference, constant(inside)) : reference;
  }

  #call(term: Symbolic): Expression {
    const { args, receiver } = term;
    const [first, second] = args;
    const name = receiver?.kind === "module" ? `${receiver.name}.${term.name}` : term.name;
    if (receiver && receiver.kind !== "module") {
      const names = dotted(receiver);
      if (names) return this.#reference([...names, name], term, first);
      return apply("get_path", this.expression(receiver), constant(name));
    }
    const filled = this.template?.(term);
    if (filled) return filled;
    switch (name) {
      case "expr":
      case "^":
        return this.expression(first);
      case "type":
        return isBuiltIn(textOf(second) ?? "")
          ? apply("type", ...[first, second].map(this.expression))
          : cannotRun(term);
      case "actor":
        if (this.context.actor === undefined) throw new NeedsElixir("no handler gives an actor");
        break;
      case "arg":
        return { kind: "argument", name: atomOf(first)?.name ?? cannotRun(term) };
      case "ref":
      case "atomic_ref":
        return this.#reference(
          args.flatMap((arg) => dotted(arg) ?? cannotRun(term)),
          term,
        );
      case "parent":
        return { kind: "parent", inner: this.parent?.expression(first) ?? cannotRun(term) };
      case "[]":
        return apply("get_path", ...args.map(this.expression));
      case "concat": {
        const parts = atomsOf(first).map((part) => this.#reference([part.name], part));
        const separator = constant(textOf(second) ?? "");
        return apply(
          "<>",
          ...parts.flatMap((part, index) => (index > 0 ? [separator, part] : [part])),
        );
      }
      case "if": {
        const branches =
          second && keyword(second, "do")
            ? [keyword(second, "do"), keyword(second, "else")]
            : [second, args[2]];
        return apply("if", ...[first, ...branches].map(this.expression));
      }
      case "cond":
        return itemsOf(keyword(first, "do")).reduceRight((otherwise, clause) => {
          const [condition, result] = clause.kind === "tuple" ? clause.items : cannotRun(term);
          return apply("if", this.expression(condition), this.expression(result), otherwise);
        }, constant(null));
    }
    if (AGGREGATES.includes(name)) {
      const options =
        name === "exists" && second
          ? list([pair({ kind: "atom", name: "filter", at: term.at }, second)], term.at)
          : second;
      const aggregation = this.#aggregate(
        name,
        first ?? cannotRun(term),
        (key) => keyword(options, key) ?? keyword(keyword(options, "query"), key),
      );
      // In an expression `exists` is a filter and no aggregate, so Ash applies no policy to it.
      return name === "exists" ? { ...aggregation, isAuthorized: false } : aggregation;
    }
    if (FUNCTIONS.has(name) || name === "and" || name === "or")
      return apply(name, ...args.map(this.expression));
    return this.#reference([name], term, first);
  }

  /** An aggregate that the resource declares. */
  declared({ function: name, nameAt, written = [] }: Aggregate): Aggregation {
    const option = (key: string) => written.findLast((entry) => entry.key.name === key)?.value;
    if (!AGGREGATES.includes(name)) throw new NeedsElixir("it is a custom aggregate");
    return this.#aggregate(name, option("relationship_path") ?? list([], nameAt), option);
  }

  #aggregate(name: string, target: Term, option: (key: string) => Term | undefined): Aggregation {
    const unrelated = moduleOf(target);
    const { path, end, rest } = this.#path(unrelated ? [] : (dotted(target) ?? []));
    const over = unrelated ? this.context.project.resource(unrelated) : path.length > 0 && end;
    if (!over || rest.length > 0) return cannotRun(target);
    const inner = new Compiler(this.context, over, this);
    const field = atomOf(option("field"));
    return {
      kind: "aggregate",
      function: name,
      path,
      over,
      field: field
        ? inner.#reference([field.name], field)
        : option("expr") && inner.expression(option("expr")),
      query: inner.query(option),
      unique: booleanOf(option("uniq?")) ?? false,
      includeNull: booleanOf(option("include_nil?")) ?? false,
      isAuthorized: booleanOf(option("authorize?")) ?? true,
    };
  }

  /** The `filter`, `sort`, `limit` and `offset` among some options. */
  query(option: (key: string) => Term | undefined): Query {
    const filter = option("filter");
    return {
      filters: filter ? [this.filter(filter)] : [],
      sort: this.sort(option("sort")),
      limit: numberOf(option("limit")),
      offset: numberOf(option("offset")),
    };
  }

  /** An expression, or a keyword filter such as `[status: :open, is_nil: :closed_at]`. */
  filter(term: Term): Expression {
    if (term.kind !== "list") return this.expression(term);
    const conditions = entriesOf(term).flatMap(({ key, value }) => {
      if (key.name === "is_nil")
        return [apply("is_nil", this.#reference(dotted(value) ?? [], term))];
      const field = this.#reference([key.name], term);
      if (value.kind !== "list") return [apply("==", field, this.expression(value))];
      return entriesOf(value).map(({ key: { name }, value: operand }) => {
        if (name === "is_nil") return apply("==", apply("is_nil", field), this.expression(operand));
        const operator = KEYWORD_OPERATORS.get(name) ?? cannotRun(term);
        return apply(operator, field, this.expression(operand));
      });
    });
    return conditions.length < term.items.length ? cannotRun(term) : apply("and", ...conditions);
  }

  sort(term: Term | undefined): SortKey[] {
    return itemsOf(term).map((item) => {
      const { key, value } = entryOf(item) ?? { key: atomOf(item), value: undefined };
      const field = findField(this.resource, key?.name);
      const order = value ? atomOf(value)?.name : "asc";
      if (!this.resource || !field || !isValueField(field) || !order) return cannotRun(item);
      const descending = order.startsWith("desc");
      const nullsFirst = order.includes("nils") ? order.endsWith("first") : descending;
      return { by: fieldOf(this.resource, field), descending, nullsFirst };
    });
  }
}

export function compile(
  context: Context,
  resource: Resource | undefined,
  term: Term | undefined,
): Expression {
  return new Compiler(context, resource).expression(term);
}
