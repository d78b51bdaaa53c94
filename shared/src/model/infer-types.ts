import { byName } from "../collections";
import type { Span } from "../elixir/span";
import {
  atomOf,
  boolean,
  entriesOf,
  isNil,
  itemsOf,
  keyword,
  keywordList,
  moduleTerm,
  type Symbolic,
  type Term,
} from "../elixir/term";
import type { Aggregate, Calculation, Field, Resource, TypeRef } from "./model";
import { TO_BE_INFERRED } from "./read-fields";
import { builtIn, builtInName, unknownType, type BuiltIn, type ReadType } from "./type-ref";

const RESULTS: Partial<Record<BuiltIn, string[]>> = {
  boolean:
    "== != < > <= >= and or not ! in is_nil exists contains has intersects string_starts_with string_ends_with"
      .split(" ")
      .concat("not in"),
  string: "<> string_join string_downcase string_trim".split(" "),
  integer: "count length string_length string_position rem count_nils".split(" "),
  date: ["today", "date_add"],
  utc_datetime_usec: ["now", "ago", "from_now"],
};

const NIL_ONLY_FROM_OPERANDS = "== != < > <= >= + - * / <> and or not".split(" ");
const NEVER_NIL = ["is_nil", "exists", "now", "today"];

/** Works out the types of aggregates and `:auto` calculations, which follow from other fields. */
export class TypeInference {
  /** `undefined` marks a field whose type is being worked out. */
  readonly #types = new Map<Field, TypeRef | undefined>();

  constructor(
    private readonly declared: (module: string) => Resource | undefined,
    private readonly readType: ReadType,
  ) {}

  typeOf(resource: Resource, field: Field | undefined): TypeRef | undefined {
    if (!field || field.kind === "relationship") return undefined;
    if (
      field.kind === "attribute" ||
      field.type.kind !== "unknown" ||
      field.type.reason !== TO_BE_INFERRED
    )
      return field.type;
    if (this.#types.has(field))
      return this.#types.get(field) ?? unknownType("its type depends on itself", field.nameAt);
    this.#types.set(field, undefined);
    const type =
      field.kind === "aggregate" ? this.#aggregate(resource, field) : this.#auto(resource, field);
    const placed = { ...type, at: field.type.at };
    this.#types.set(field, placed);
    return placed;
  }

  #along(start: Resource | undefined, path: string[]): Resource | undefined {
    return path.reduce((resource, name) => {
      const field = byName(resource?.fields, name);
      return field?.kind === "relationship" && field.destination
        ? this.declared(field.destination)
        : undefined;
    }, start);
  }

  #fieldType(resource: Resource | undefined, name: string | undefined): TypeRef | undefined {
    return resource && this.typeOf(resource, byName(resource.fields, name));
  }

  #aggregate(resource: Resource, aggregate: Aggregate): TypeRef {
    const path = aggregate.path.map(({ name }) => name);
    const related = aggregate.unrelated
      ? this.declared(aggregate.unrelated)
      : this.#along(resource, path);
    const type = aggregateResult(
      aggregate.function,
      () => this.#fieldType(related, aggregate.field?.name),
      aggregate.nameAt,
    );
    return type ?? unknownType("the field that it aggregates was not found", aggregate.nameAt);
  }

  #auto(resource: Resource, calculation: Calculation): TypeRef {
    const type = this.#expression(calculation.implementation, resource, calculation);
    return (
      type ?? unknownType("the type of this `:auto` expression is not plain", calculation.type.at)
    );
  }

  #expression(term: Term | undefined, resource: Resource, owner: Calculation): TypeRef | undefined {
    switch (term?.kind) {
      case "string":
        return builtIn("string", term.at);
      case "number":
        return builtIn(
          Number.isInteger(term.value) && term.at.end - term.at.start === String(term.value).length
            ? "integer"
            : "float",
          term.at,
        );
      case "atom":
        return (
          atomOf(term) &&
          builtIn(term.name === "true" || term.name === "false" ? "boolean" : "atom", term.at)
        );
      case "variable":
        return this.#fieldType(resource, term.name);
      case "map": {
        const fields = entriesOf(term).map(({ key, value }) => ({
          name: key.name,
          type: this.#expression(value, resource, owner),
          allowNil: this.#mayBeNil(value, resource),
        }));
        return typedMap(fields, term.at);
      }
      case "call":
        return this.#call(term, resource, owner);
      default:
        return undefined;
    }
  }

  /** Ash takes nullability from the field alone, even behind a relationship that may be nil. */
  #mayBeNil(term: Term, resource: Resource): boolean {
    if (term.kind === "map") return true;
    if (term.kind !== "variable" && term.kind !== "call") return isNil(term);
    if (term.kind === "call" && !term.receiver) {
      const sides = term.args.map((side) => this.#mayBeNil(side, resource));
      if (term.name === "||") return sides.every((side) => side);
      return NIL_ONLY_FROM_OPERANDS.includes(term.name)
        ? sides.some((side) => side)
        : !NEVER_NIL.includes(term.name);
    }
    const field = byName(this.#along(resource, pathOf(term).slice(0, -1))?.fields, term.name);
    return !field || field.kind === "aggregate" || field.allowNil;
  }

  #call(call: Symbolic, resource: Resource, owner: Calculation): TypeRef | undefined {
    const { name, args, at } = call;
    const typeOf = (term: Term | undefined) => this.#expression(term, resource, owner);
    if (call.receiver) return this.#fieldType(this.#along(resource, pathOf(call.receiver)), name);
    const fixed = Object.entries(RESULTS).find(([, names]) => names.includes(name));
    if (fixed) return builtIn(fixed[0] as BuiltIn, at);
    switch (name) {
      case "expr":
      case "^":
        return typeOf(args[0]);
      case "arg":
        return byName(owner.arguments, atomOf(args[0])?.name)?.type;
      case "type":
        return this.readType(args[1], args[2], at);
      case "if":
        return [keyword(args[1], "do"), keyword(args[1], "else"), ...args.slice(1)]
          .map(typeOf)
          .find((type) => type);
      case "cond":
        return itemsOf(keyword(args[0], "do"))
          .map((clause) => (clause.kind === "tuple" ? typeOf(clause.items.at(-1)) : undefined))
          .find((type) => type);
      case "||":
        return args.map(typeOf).find((type) => type);
      case "+":
      case "-":
      case "*":
      case "/":
        return arithmeticResult(name, args.map(typeOf), at);
      default: {
        const related = () => this.#along(resource, args[0] ? pathOf(args[0]) : []);
        const field = atomOf(keyword(args[1], "field"))?.name;
        return aggregateResult(name, () => this.#fieldType(related(), field), at);
      }
    }
  }
}

/** `author.team` as `["author", "team"]`. */
export function pathOf(term: Term): string[] {
  if (term.kind === "call" && term.receiver) return [...pathOf(term.receiver), term.name];
  return [term.kind === "variable" ? term.name : ""];
}

function aggregateResult(
  kind: string,
  fieldType: () => TypeRef | undefined,
  at: Span,
): TypeRef | undefined {
  if (kind === "count") return builtIn("integer", at);
  if (kind === "exists") return builtIn("boolean", at);
  if (kind === "avg") return builtIn("float", at);
  const item = ["list", "first", "sum", "min", "max"].includes(kind) ? fieldType() : undefined;
  return kind === "list" && item ? { kind: "array", item, constraints: undefined, at } : item;
}

function arithmeticResult(
  operator: string,
  operands: (TypeRef | undefined)[],
  at: Span,
): TypeRef | undefined {
  const names = operands.map((type) =>
    type?.kind === "named" ? builtInName(type.module) : undefined,
  );
  if (!names.every((name) => name === "integer" || name === "float" || name === "decimal"))
    return undefined;
  if (names.includes("decimal")) return builtIn("decimal", at);
  return builtIn(operator === "/" || names.includes("float") ? "float" : "integer", at);
}

function typedMap(
  fields: { name: string; type: TypeRef | undefined; allowNil: boolean }[],
  at: Span,
): TypeRef | undefined {
  const specs: Record<string, Term> = {};
  for (const { name, type, allowNil } of fields) {
    if (type?.kind !== "named") return undefined;
    specs[name] = keywordList(
      {
        type: moduleTerm(type.module, at),
        constraints: type.constraints,
        "allow_nil?": boolean(allowNil, at),
      },
      at,
    );
  }
  return builtIn("map", at, keywordList({ fields: keywordList(specs, at) }, at));
}
