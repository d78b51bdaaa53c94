import { byName } from "../collections";
import { isAttribute } from "../introspection/fields";
import type { Resource, Typed, TypeRef } from "../model/model";
import type { Context } from "./context";
import type { Extracted } from "./extracted";
import { dictionary, membersOf, type Json, type JsonObject } from "./json";
import { isFields, Tagged, toJson, type Fields, type Value } from "./values/value";

/** Stage 4: turns extracted values into JSON under the client's names. */
export function format(context: Context, extracted: Extracted): Json {
  if (extracted === null) return null;
  if (Array.isArray(extracted)) return extracted.map((item) => format(context, item));
  if ("page" in extracted)
    return formatKeys(context, { results: format(context, extracted.results), ...extracted.page });
  if ("type" in extracted) return formatValue(context, extracted.type, extracted.value);
  return dictionary(
    extracted.parts.map(([field, part]) => [field.clientName, format(context, part)]),
  );
}

export function formatMembers(
  context: Context,
  members: Typed[],
  fields: Fields,
  nameOf: (name: string) => string,
): JsonObject {
  return dictionary(
    members.map(({ name, type }) => [
      nameOf(name),
      formatValue(context, type, fields[name] ?? null),
    ]),
  );
}

export function formatRecord(
  context: Context,
  resource: Resource,
  row: Fields,
  { withPrivate = false } = {},
): JsonObject {
  const attributes = resource.fields
    .filter(isAttribute)
    .filter((attribute) => attribute.public || withPrivate);
  return formatMembers(context, attributes, row, (name) => context.names.field(resource, name));
}

export function formatValue(context: Context, type: TypeRef, value: Value): Json {
  if (!Array.isArray(value) && !isFields(value) && !(value instanceof Tagged)) return toJson(value);
  const { names } = context;
  const shape = context.shapeOf(type);
  if (shape.kind === "array" && Array.isArray(value))
    return value.map((item) => formatValue(context, shape.item, item));
  if (shape.kind === "resource" && isFields(value))
    return formatRecord(context, shape.resource, value);
  if (shape.kind === "fields" && isFields(value))
    return formatMembers(context, shape.fields, value, (name) => names.typeField(shape, name));
  const member =
    shape.kind === "union" && value instanceof Tagged && byName(shape.members, value.member);
  if (!member) return toJson(value);
  return dictionary([[names.format(member.name), formatValue(context, member.type, value.value)]]);
}

/** The protocol's own keys go through the formatter too. */
export function formatKeys({ names }: Context, object: JsonObject): JsonObject {
  return dictionary(membersOf(object).map(([key, value]) => [names.format(key), value]));
}
