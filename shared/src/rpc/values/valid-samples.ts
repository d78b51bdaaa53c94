import {
  atomOf,
  atomsOf,
  entriesOf,
  itemsOf,
  keyword,
  keywordList,
  list,
  numberOf,
  type Term,
} from "../../elixir/term";
import type { Action, Resource, Typed } from "../../model/model";
import { stepsOf } from "../../model/steps";
import type { Context } from "../context";
import { NeedsElixir } from "../errors";
import { compile } from "../expressions/compile";
import { evaluate } from "../expressions/evaluate";
import { add } from "../expressions/functions";
import { recast } from "./cast";
import { Moment } from "./moment";
import { sampleValue, type Seed } from "./sample";
import { compare, equal, isNumeric, type Fields, type Value } from "./value";

interface WrittenValidation {
  name: string;
  fields: string[];
  args: Term[];
}

/**
 * For each comparison: the equivalent constraint, and whether a valid value is above (1) or below
 * (-1) the limit.
 */
const COMPARISONS = new Map([
  ["greater_than", { constraint: "greater_than", direction: 1 }],
  ["greater_than_or_equal_to", { constraint: "min", direction: 1 }],
  ["less_than", { constraint: "less_than", direction: -1 }],
  ["less_than_or_equal_to", { constraint: "max", direction: -1 }],
  ["is_equal", { constraint: "", direction: 0 }],
]);

const COMPARES = /^(compare|numericality)$/;
const ALLOWS = /^(one_of|(attribute|argument)_(in|equals))$/;
const FORBIDS = /_does_not_equal$/;

/** Makes sample values that the built-in validations of an action accept. */
export class ValidSamples {
  readonly #validations: WrittenValidation[];

  constructor(
    private readonly context: Context,
    private readonly resource: Resource,
    action: Action | undefined,
    /** Also heeds the validations that have a `where`, which may rule each other out. */
    { conditional = false } = {},
  ) {
    const read = (term: Term): WrittenValidation[] => {
      if (term.kind !== "call" || term.receiver) return [];
      const { name, args } = term;
      if (name === "all" || name === "any")
        return itemsOf(args[0])
          .slice(0, name === "any" ? 1 : undefined)
          .flatMap(read);
      return [{ name, args, fields: atomsOf(args[0]).map((field) => field.name) }];
    };
    this.#validations = (action ? stepsOf(resource, action) : [])
      .filter(
        ({ kind, options }) => kind === "validate" && (conditional || !keyword(options, "where")),
      )
      .flatMap(({ does }) => read(does));
  }

  /** The value of a term that reads no record. */
  #constant(term: Term | undefined): Value {
    const { context, resource } = this;
    try {
      return evaluate(compile(context, resource, term), { context });
    } catch (error) {
      if (error instanceof NeedsElixir) return null;
      throw error;
    }
  }

  #asConstraints({ name, args: [, given] }: WrittenValidation): Record<string, Term | undefined> {
    if (name === "match") return { match: given };
    if (name === "string_length") {
      const [exact, min = exact, max = exact] = ["exact", "min", "max"].map((key) =>
        keyword(given, key),
      );
      return { min_length: min, max_length: max };
    }
    const limits = (COMPARES.test(name) ? entriesOf(given) : []).filter(
      ({ value }) => numberOf(value) !== undefined,
    );
    return Object.fromEntries(
      limits.map(({ key, value }) => [COMPARISONS.get(key.name)?.constraint ?? "", value]),
    );
  }

  /** A value that passes the validations of its own field. */
  value(typed: Pick<Typed, "name" | "type">, seed: Seed, field = typed.name): Value {
    const own = this.#validations.filter(({ fields }) => fields[0] === field);
    const listed = (names: RegExp): Value[] =>
      own
        .filter(({ name }) => names.test(name))
        .flatMap(({ args }) => this.#constant(args[1]))
        .map((value) => recast(this.context, typed.type, value ?? null) ?? null);
    const [allowed, forbidden] = [listed(ALLOWS), listed(FORBIDS)];
    const { type } = typed;
    const added = own.flatMap((one) => itemsOf(keywordList(this.#asConstraints(one), type.at)));
    const narrowed =
      type.kind === "named" && added.length > 0
        ? { ...type, constraints: list([...added, ...itemsOf(type.constraints)], type.at) }
        : type;
    const at = (index: number) =>
      allowed[index % allowed.length] ??
      sampleValue(this.context, { ...typed, type: narrowed }, { ...seed, index });
    let value = at(seed.index);
    for (let step = 1; step < 8 && forbidden.some((one) => equal(one, value)); step++)
      value = at(seed.index + step);
    return value;
  }

  /** Which of the `candidates` the validations require, and which they forbid. */
  presence(candidates: string[]): { present: string[]; absent: string[] } {
    const found = { present: [] as string[], absent: [] as string[] };
    for (const { name, fields, args } of this.#validations) {
      const given = fields.filter((field) => candidates.includes(field));
      const [exactly, least, most] = ["exactly", "at_least", "at_most"].map((key) =>
        numberOf(keyword(args[1], key)),
      );
      const count = exactly ?? least ?? (most === undefined ? fields.length : 0);
      const kind = /^(attributes_)?(present|absent)$/.exec(name)?.[2];
      if (kind === "present" || kind === "absent") {
        found[kind].push(...given.slice(0, count));
        found[kind === "present" ? "absent" : "present"].push(
          ...given.slice(exactly ?? most ?? Infinity),
        );
      } else if (name === "confirm")
        found.present.push(...atomsOf(args[1]).map((other) => other.name), ...given);
      else if (name === "changing" || (ALLOWS.test(name) && name !== "one_of"))
        found.present.push(...given);
    }
    return found;
  }

  /** Adjusts `values` until `confirm` and `compare` hold. `around` has the record's other fields. */
  relate(values: Fields, around: Fields = {}): void {
    for (const { name, fields, args } of this.#validations) {
      const [field = ""] = fields;
      const [, given] = args;
      const confirmation = name === "confirm" ? atomOf(given)?.name : undefined;
      if (confirmation && confirmation in values)
        values[confirmation] = values[field] ?? around[field] ?? null;
      for (const { key, value: term } of COMPARES.test(name) ? entriesOf(given) : []) {
        const direction = COMPARISONS.get(key.name)?.direction;
        const value = values[field] ?? null;
        const limit =
          term.kind === "atom"
            ? (values[term.name] ?? around[term.name] ?? null)
            : this.#constant(term);
        if (direction === undefined || value === null || limit === null) continue;
        const order = Math.sign(compare(value, limit) ?? direction);
        if (order === direction || (order === 0 && key.name.endsWith("equal_to"))) continue;
        if (limit instanceof Moment && value instanceof Moment)
          values[field] = new Moment(value.kind, limit.ms, value.micros).shift(
            direction,
            value.kind === "time" ? "minute" : "week",
          );
        else if (isNumeric(limit)) values[field] = add([limit, direction]);
      }
    }
  }
}
