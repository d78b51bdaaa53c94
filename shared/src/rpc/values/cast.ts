import { booleanOf, keyword, textOf } from "../../elixir/term";
import { isAttribute, primaryKeyOf } from "../../introspection/fields";
import {
  definitionsOf,
  type Member,
  type Scalar,
  type Shape,
  type ShapeOf,
} from "../../introspection/shape";
import type { Resource, Typed, TypeRef } from "../../model/model";
import { primaryAction } from "../../model/primary-action";
import { stepsOf } from "../../model/steps";
import type { Context } from "../context";
import { fieldProblem, NeedsElixir, problem, required, type Fault } from "../errors";
import { compile } from "../expressions/compile";
import { evaluate } from "../expressions/evaluate";
import { dictionary, isObject, membersOf, type Json, type JsonObject, type Pointer } from "../json";
import { standInValue } from "./sample";
import { castScalar, lengthViolations, violations, type Violation } from "./scalars";
import { equal, isFields, Tagged, toJson, type Fields, type Value } from "./value";

/** Stands for a value that an update will merge into, before the record has been looked up. */
export const NOT_YET_KNOWN = Symbol();

interface InputPlace {
  /** Client names and list indexes, from the input down. */
  trail: Pointer;
  errorType: "invalid_attribute" | "invalid_argument";
  /** Ash blames the whole map when one of its fields has the wrong type. */
  blame?: Pointer;
  /** The attribute that tells a union's members apart, which may be private. */
  tag?: string | undefined;
  /** The stored value that an update merges an embedded value into. */
  previous?: Value | typeof NOT_YET_KNOWN | undefined;
}

export const attributeAt = (...trail: Pointer): InputPlace => ({
  trail,
  errorType: "invalid_attribute",
});

const EXPECTED: Partial<Record<Scalar, string>> = {
  integer: "a whole number",
  float: "a number",
  decimal: "a decimal",
  boolean: "true or false",
  string: "text",
  ci_string: "text",
  date: "a date such as 2026-01-31",
  time: "a time such as 09:30:00",
  naive_datetime: "a date and time such as 2026-01-31T09:30:00",
};

/** The `tag` and `tag_value` of a union member. */
function tagOf({ options }: Member) {
  return { tag: textOf(keyword(options, "tag")), value: textOf(keyword(options, "tag_value")) };
}

function expected(shape: Shape): string {
  if (shape.kind !== "scalar") return shape.kind === "array" ? "a list" : "an object";
  const isInstant = /^(utc_)?datetime/.test(shape.scalar);
  return (
    EXPECTED[shape.scalar] ??
    (isInstant ? "a date and time such as 2026-01-31T09:30:00Z" : `a valid ${shape.scalar}`)
  );
}

/** Casts JSON that uses client or Elixir names to a value of an Ash type, and collects the faults in `problems`. */
export class Caster {
  readonly problems: Fault[] = [];

  constructor(
    private readonly context: Context,
    /** A client cannot set the private attributes of an embedded resource, as a seed or handler can. */
    private readonly fromClient = false,
  ) {}

  /** Returns `undefined` if the JSON does not fit. */
  cast(type: TypeRef, json: Json, place: InputPlace): Value | undefined {
    if (json === null) return null;
    const before = this.problems.length;
    const shape = this.context.shapeOf(type);
    for (const { name, ownCast } of this.fromClient ? definitionsOf(shape) : [])
      if (ownCast)
        this.context.skip(`the \`${ownCast}\` of ${name}`, "only what it declares is checked");
    const value = this.#cast(shape, json, place);
    if (this.problems.length > before) return undefined;
    if (value !== undefined) return value;
    if (json === "") return null;
    const { errorType, trail, blame } = place;
    const field = trail.findLast((step) => typeof step === "string") ?? "";
    const message = `${blame ? `has a \`${field}\` that ` : ""}is not ${expected(shape)}`;
    const pointer = ["input", ...trail];
    this.problems.push(fieldProblem(errorType, message, blame ?? trail, { pointer }));
    return undefined;
  }

  #report(found: Violation[], { errorType, trail }: InputPlace): void {
    for (const { message, vars } of found)
      this.problems.push(fieldProblem(errorType, message, trail, { vars }));
  }

  #unknownKey(key: string, { trail }: InputPlace): void {
    this.problems.push(fieldProblem("unknown_input", "is not a field here", [...trail, key]));
  }

  #cast(shape: Shape, json: Json, place: InputPlace): Value | undefined {
    switch (shape.kind) {
      case "scalar": {
        const value = castScalar(shape, json);
        if (value !== undefined && value !== null)
          this.#report(violations(this.context, shape, value), place);
        return value;
      }
      case "enum": {
        const isMatch = (value: string) =>
          shape.definition &&
          typeof json === "string" &&
          value.toLowerCase() === json.toLowerCase();
        const value = shape.values.find((one) => one === json) ?? shape.values.find(isMatch);
        if (value === undefined && json !== "")
          this.#report(
            [{ message: "must be one of %{values}", vars: { values: shape.values.join(", ") } }],
            place,
          );
        return value;
      }
      case "array":
        return Array.isArray(json) ? this.#array(shape, json, place) : undefined;
      case "fields":
        return isObject(json) ? this.#fields(shape, json, place) : undefined;
      case "untyped":
        return isObject(json) || (shape.container === "tuple" && Array.isArray(json))
          ? json
          : undefined;
      case "union":
        return this.#union(shape, json, place);
      case "resource":
        return isObject(json) ? this.#record(shape, json, place) : undefined;
      default:
        this.context.skip(
          `casting to ${shape.module ?? "an unknown type"}`,
          "the value is taken as it is",
        );
        return json;
    }
  }

  #array({ item, constraints }: ShapeOf<"array">, items: Json[], place: InputPlace): Value {
    const cast = items.map((json, index) => {
      const previous = this.#counterpart(item, json, place.previous);
      return this.cast(item, json, { ...place, trail: [...place.trail, index], previous });
    });
    const flag = (name: string) => booleanOf(keyword(constraints, name));
    const kept =
      flag("remove_nil_items?") && !flag("nil_items?")
        ? cast.filter((value) => value !== null)
        : cast;
    if (!flag("nil_items?") && kept.includes(null))
      this.#report([{ message: "must not hold null", vars: {} }], place);
    this.#report(lengthViolations(kept.length, constraints), place);
    return kept.map((value) => value ?? null);
  }

  /** The stored embedded record that an item of a list updates, found by its primary key. */
  #counterpart(
    item: TypeRef,
    json: Json,
    previous: InputPlace["previous"],
  ): InputPlace["previous"] {
    const shape = previous ? this.context.shapeOf(item) : undefined;
    if (shape?.kind !== "resource" || !isObject(json)) return undefined;
    const keys = primaryKeyOf(shape.resource).map(({ name }) => ({
      name,
      given: json[this.context.names.field(shape.resource, name)] ?? null,
    }));
    if (keys.length === 0 || keys.some(({ given }) => given === null)) return undefined;
    if (!Array.isArray(previous)) return previous;
    return previous.find(
      (old) => isFields(old) && keys.every(({ name, given }) => equal(old[name] ?? null, given)),
    );
  }

  #fields(shape: ShapeOf<"fields">, json: JsonObject, place: InputPlace): Fields {
    const nameOf = ({ name }: Member) => this.context.names.typeField(shape, name);
    const given = new Map(
      membersOf(json).map(([key, value]) => [
        this.context.names.resolve(key, shape.fields, nameOf),
        value,
      ]),
    );
    // Ash drops an undeclared key of a map, but refuses an undeclared key of a keyword list.
    for (const key of shape.container === "keyword" ? Object.keys(json) : [])
      if (!this.context.names.resolve(key, shape.fields, nameOf)) this.#unknownKey(key, place);
    const fields = dictionary<Value>();
    for (const member of shape.fields) {
      const inner = {
        errorType: place.errorType,
        trail: [...place.trail, nameOf(member)],
        blame: place.trail,
      };
      const sent = given.get(member);
      const fallback = { ...member, default: keyword(member.options, "default") };
      const value =
        sent === undefined
          ? defaultOf(this.context, fallback)
          : this.cast(member.type, sent, inner);
      if (value === null && !member.allowNil)
        this.#report([{ message: "must be present", vars: {} }], inner);
      fields[member.name] = value ?? null;
    }
    return fields;
  }

  #union({ members }: ShapeOf<"union">, json: Json, place: InputPlace): Value | undefined {
    const { names } = this.context;
    const nameOf = ({ name }: Member) => names.format(name);
    const object = isObject(json) ? json : dictionary<Json>();
    const tagged = members.find((member) => {
      const { tag, value } = tagOf(member);
      return tag && value && object[names.format(tag)] === value;
    });
    const named = membersOf(object).flatMap(([key, value]) => {
      const member = names.resolve(key, members, nameOf);
      return member ? [{ member, value }] : [];
    });
    const [held, another] =
      tagged && named.length === 0 ? [{ member: tagged, value: json }] : named;
    if (!held || another) {
      const expected = members.map(nameOf).join(", ");
      const details = { vars: { expectedMembers: expected }, pointer: ["input", ...place.trail] };
      const message = `A union is an object with exactly one of these keys: ${expected}.`;
      this.problems.push(problem("invalid_union_input", message, details));
      return undefined;
    }
    const inner = {
      errorType: place.errorType,
      trail: [...place.trail, nameOf(held.member)],
      blame: place.trail,
      tag: tagOf(held.member).tag,
    };
    const value = this.cast(held.member.type, this.#withTag(held.member, held.value), inner);
    return value === undefined || value === null ? value : new Tagged(held.member.name, value);
  }

  /** Fills in a member's tag, which a client may leave out since the key already names the member. */
  #withTag(member: Member, json: Json): Json {
    const { tag, value } = tagOf(member);
    const shape = this.context.shapeOf(member.type);
    const declared =
      shape.kind === "resource"
        ? shape.resource.fields
        : shape.kind === "fields"
          ? shape.fields
          : [];
    if (!tag || !value || !isObject(json) || !declared.some(({ name }) => name === tag))
      return json;
    return dictionary([[tag, value], ...membersOf(json)]);
  }

  #record(
    { resource, asStruct }: ShapeOf<"resource">,
    json: JsonObject,
    place: InputPlace,
  ): Fields {
    const { names } = this.context;
    const attributes = resource.fields.filter(isAttribute);
    const nameOf = ({ name }: { name: string }) => names.field(resource, name);
    const previous =
      place.previous !== NOT_YET_KNOWN && isFields(place.previous) ? place.previous : undefined;
    const given = new Map<string, Json>();
    for (const [key, value] of membersOf(json)) {
      const attribute = names.resolve(key, attributes, nameOf);
      if (attribute && (attribute.public || attribute.name === place.tag || !this.fromClient))
        given.set(attribute.name, value);
      else if (!asStruct) this.#unknownKey(key, place);
    }
    if (!asStruct) this.#skipSteps(resource, previous ? "update" : "create");

    const isPartial = place.previous === NOT_YET_KNOWN;
    const fields = dictionary<Value>();
    for (const attribute of attributes) {
      const { name, type } = attribute;
      const inner: InputPlace = {
        trail: [...place.trail, nameOf(attribute)],
        errorType: "invalid_attribute",
        previous: isPartial ? NOT_YET_KNOWN : previous?.[name],
      };
      const sent = given.get(name);
      if (sent === undefined && isPartial) continue;
      const kept = () => (previous ? (previous[name] ?? null) : defaultOf(this.context, attribute));
      const value = sent === undefined ? kept() : this.cast(type, sent, inner);
      if (value === null && !attribute.allowNil && attribute.public && !asStruct)
        this.problems.push(required(inner.trail));
      fields[name] = value ?? null;
    }
    return fields;
  }

  #skipSteps(resource: Resource, type: "create" | "update"): void {
    const action = primaryAction(resource, type);
    if (action && stepsOf(resource, action).length > 0)
      this.context.skip(`the changes and validations of the embedded ${resource.name}`);
  }
}

/** Casts a value that did not come from the client. Returns `undefined` if the value does not fit. */
export function recast(context: Context, type: TypeRef, value: Value): Value | undefined {
  return new Caster(context).cast(type, toJson(value), attributeAt());
}

/** Evaluates a default. A sample value stands in for a default that needs Elixir. */
export function defaultOf(context: Context, typed: Typed, term = typed.default): Value {
  if (!term) return null;
  const run = () => {
    const written = evaluate(compile(context, undefined, term), { context });
    const cast = recast(context, typed.type, written);
    if (cast === undefined) throw new NeedsElixir("Ash Lens cannot cast it");
    return cast;
  };
  const value = context.attempt(
    `the default of \`${typed.name}\``,
    run,
    "a sample value stands in",
  );
  return value === undefined ? standInValue(context, typed, "") : value;
}
