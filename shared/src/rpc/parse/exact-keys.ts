import { keyedMembers, type Contract, type Keyed } from "../../contract/contract";
import { isAttribute } from "../../introspection/fields";
import { membersIn } from "../../introspection/shape";
import type { TypeRef } from "../../model/model";
import { parseName } from "../../naming/formatters";
import { isStructured } from "../../naming/type-overrides";
import type { Context } from "../context";
import { fieldProblem, problem, type Fault } from "../errors";
import { isObject, membersOf, type Json, type JsonObject, type Pointer } from "../json";

const PARAMETERS = [
  "action",
  "input",
  "identity",
  "get_by",
  "fields",
  "filter",
  "sort",
  "page",
  "tenant",
  "metadata_fields",
];

type TypesByKey = Map<string, TypeRef>;

const typesByKey = (all: Keyed[]) => new Map(all.map(({ key, declared }) => [key, declared.type]));

function keysOf(context: Context, type: TypeRef, json: JsonObject): TypesByKey | undefined {
  const { names } = context;
  const shape = context.shapeOf(type);
  // An object without a member's key may be the value of a tagged member, whose keys are not
  // checked here.
  const namesMember = (key: string) =>
    names.resolve(key, membersIn(shape), ({ name }) => names.format(name));
  if (shape.kind === "union" && !Object.keys(json).some(namesMember)) return undefined;
  if (shape.kind === "resource") {
    const attributes = shape.resource.fields.filter(isAttribute);
    return new Map(attributes.map((one) => [names.field(shape.resource, one.name), one.type]));
  }
  return isStructured(shape) ? typesByKey(keyedMembers(names, shape)) : undefined;
}

function within(context: Context, keys: TypesByKey, json: JsonObject, trail: Pointer): Fault[] {
  return membersOf(json).flatMap(([key, value]) => {
    const type = keys.get(key);
    if (type) return strayKeys(context, type, value, [...trail, key]);
    const message = `is not among the keys here, which are ${[...keys.keys()].join(", ") || "none"}`;
    return fieldProblem("unknown_input", message, [...trail, key]);
  });
}

/** The keys inside a value that are not the client names of its type. */
export function strayKeys(context: Context, type: TypeRef, json: Json, trail: Pointer): Fault[] {
  const shape = context.shapeOf(type);
  if (shape.kind === "array" && Array.isArray(json))
    return json.flatMap((item, index) => strayKeys(context, shape.item, item, [...trail, index]));
  const keys = isObject(json) && keysOf(context, type, json);
  return keys ? within(context, keys, json, trail) : [];
}

export function strayInputs(context: Context, { inputs }: Contract, input: JsonObject): Fault[] {
  return within(context, typesByKey(inputs), input, []);
}

/** The request's top-level keys that have the wrong casing, such as `get_by` for `getBy`. */
export function strayParameters({ names }: Context, request: Json): Fault[] {
  return Object.keys(isObject(request) ? request : {}).flatMap((key) => {
    const name = parseName(key, "camel_case");
    if (!PARAMETERS.includes(name) || names.format(name) === key) return [];
    return problem("unknown_input", `\`${key}\` has to be spelled \`${names.format(name)}\`.`, {
      fields: [key],
      pointer: [key],
    });
  });
}
