import { v4, v7 } from "uuid";
import { declaredFields } from "../../contract/typescript/declared-fields";
import { entriesOf, keyword, numberOf, stringOf } from "../../elixir/term";
import { isAttribute } from "../../introspection/fields";
import type { Shape, ShapeOf } from "../../introspection/shape";
import { TypeNode } from "../../introspection/traversal";
import type { Typed } from "../../model/model";
import type { Context } from "../context";
import { dictionary, type Json } from "../json";
import { Moment } from "./moment";
import { sampleText } from "./sample-text";
import { boundOf, castScalar } from "./scalars";
import { Tagged, type Value } from "./value";
import { matches } from "./matching";
import { candidatesFor } from "./sample-match";

/** The same seed always gives the same value. */
export interface Seed {
  /** The resource or action that the value belongs to. */
  owner: string;
  index: number;
  /** Whether values have to differ from one index to the next. */
  unique?: boolean;
}

const EPOCH = Date.UTC(2026, 0, 5, 9);
const HOUR_MS = 3_600_000;
/**
 * From this depth on, nullable fields are null and lists are as short as allowed, so that a
 * recursive type ends.
 */
const SHALLOW = 3;
const DEEPEST = 8;

/** A pseudo-random generator of whole numbers below a limit. The same text gives the same sequence. */
export function dice(text: string): (limit: number) => number {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++)
    state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % limit;
  };
}

/** A plausible value of a declaration's type, within its constraints. */
export function sampleValue(
  context: Context,
  typed: Pick<Typed, "name" | "type">,
  seed: Seed,
  node = new TypeNode((type) => context.shapeOf(type), typed.type),
): Value {
  const { shape, depth } = node;
  if (depth > DEEPEST) return null;
  const roll = dice(`${seed.owner} ${typed.name} ${seed.index}`);
  const inner = (part: Pick<Typed, "name" | "type">, index = seed.index) =>
    sampleValue(context, part, { ...seed, index }, node.into(part.type));
  const record = (members: Typed[]) =>
    dictionary(
      members.map((one) => [one.name, one.allowNil && depth >= SHALLOW ? null : inner(one)]),
    );

  switch (shape.kind) {
    case "scalar":
      return castScalar(shape, scalar(context, shape, typed.name, seed, roll)) ?? null;
    case "enum":
      return shape.values[seed.index % shape.values.length] ?? null;
    case "array": {
      const limit = (name: string) => numberOf(keyword(shape.constraints, name));
      const length = Math.min(limit("max_length") ?? 2, depth < SHALLOW ? 2 : 0);
      return Array.from({ length: Math.max(length, limit("min_length") ?? 0) }, (_, item) =>
        inner({ name: typed.name, type: shape.item }, seed.index * 2 + item),
      );
    }
    case "fields":
      return record(shape.fields);
    case "resource":
      return record(shape.resource.fields.filter(isAttribute));
    case "union": {
      const member = shape.members[depth < SHALLOW ? seed.index % shape.members.length : 0];
      return member ? new Tagged(member.name, inner(member)) : null;
    }
    case "untyped":
      return dictionary<Value>();
    default: {
      const declared = declaredFields(context.project, context.names.side, shape);
      return typeof declared === "object"
        ? record(declared.fields)
        : custom(shape, typed.name, seed);
    }
  }
}

/** A sample that differs from every earlier stand-in, since the field may have to be unique. */
export function standInValue(context: Context, typed: Typed, owner: string): Value {
  return sampleValue(context, typed, { owner, index: context.serial(), unique: true });
}

/** A custom type without declared fields is known only by its TypeScript name, such as `number`. */
function custom(shape: Shape, name: string, { owner, index }: Seed): Value {
  const declared =
    shape.kind === "custom" ? stringOf(shape.definition.clients.typescript.typeName) : undefined;
  if (declared === "number") return index + 1;
  return declared === "boolean" ? index % 2 === 0 : sampleText(owner, name, index);
}

type Roll = ReturnType<typeof dice>;

function scalar(
  context: Context,
  shape: ShapeOf<"scalar">,
  name: string,
  seed: Seed,
  roll: Roll,
): Json {
  const { index } = seed;
  const random = () => Uint8Array.from({ length: 16 }, () => roll(256));
  const laterBy = /(^|_)(end|due|until|expir|finish|updated)/.test(name) ? 26 : 0;
  const instant = new Moment("utc", EPOCH + ((index % 50_000) * 29 + laterBy) * HOUR_MS).toString();
  switch (shape.scalar) {
    case "string":
    case "ci_string":
      return text(context, shape, name, seed, roll);
    case "integer":
      return number(shape, 1, seed.unique ? index : roll(60));
    case "float":
    case "decimal":
      return number(shape, 0.25, seed.unique ? index : roll(200));
    case "boolean":
      return index % 2 === 0;
    case "uuid":
      return v4({ random: random() });
    case "uuid_v7":
      return v7({ random: random(), msecs: EPOCH + index });
    case "ulid":
      return `01J${String(index).padStart(23, "0")}`;
    case "time":
    case "time_usec":
      return instant.slice(11, 19);
    case "date":
    case "naive_datetime":
    case "datetime":
    case "utc_datetime":
    case "utc_datetime_usec":
      return instant;
    case "duration":
      return `PT${index + 1}H`;
    case "duration_name":
      return "day";
    case "money":
      return { amount: `${10 + roll(90)}.00`, currency: "USD" };
    case "vector":
      return Array.from(
        { length: numberOf(keyword(shape.constraints, "dimensions")) ?? 3 },
        () => roll(100) / 100,
      );
    default:
      return `sample_${index + 1}`;
  }
}

/** Counts in steps from the least value that the constraints allow, and wraps at the greatest. */
function number({ constraints }: ShapeOf<"scalar">, usualStep: number, steps: number): number {
  const step = numberOf(keyword(constraints, "scale")) === 0 ? 1 : usualStep;
  const bound = (name: string, shift = 0) => {
    const given = boundOf(constraints, name)?.toNumber();
    return given === undefined ? undefined : given + shift;
  };
  const high = bound("max") ?? bound("less_than", -step) ?? Infinity;
  const low = bound("min") ?? bound("greater_than", step) ?? Math.min(1, high);
  return low + step * (steps % Math.max(1, Math.floor((high - low) / step) + 1));
}

function text(
  context: Context,
  { constraints }: ShapeOf<"scalar">,
  name: string,
  seed: Seed,
  roll: Roll,
): string {
  const [least = 0, most = Infinity] = ["min_length", "max_length"].map((key) =>
    numberOf(keyword(constraints, key)),
  );
  const plain = sampleText(seed.owner, name, seed.index);
  const mark = String(seed.index + 1);
  const suffix = seed.unique && (!plain.includes(mark) || plain.length > most) ? `-${mark}` : "";
  const sized = (plain.slice(0, Math.max(0, most - suffix.length)).trim() + suffix)
    .slice(0, most)
    .padEnd(least, "x");
  const patterns = entriesOf(constraints).flatMap(({ key, value }) =>
    key.name === "match" ? [value] : [],
  );
  const fits = (one: string) =>
    patterns.every(
      (pattern) =>
        context.attempt("a `match` constraint", () => matches(context, pattern, one)) ?? true,
    );
  if (fits(sized)) return sized;
  for (const pattern of patterns)
    for (const one of candidatesFor(pattern, Math.min(most, least + 8), roll))
      if (one.length >= Math.max(1, least) && one.length <= most && one === one.trim() && fits(one))
        return one;
  return sized;
}
