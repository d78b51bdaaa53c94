import { findSent, type Contract, type Keyed } from "../../contract/contract";
import type { Attribute } from "../../model/model";
import type { Context } from "../context";
import { refuse } from "../errors";
import { apply, constant, fieldOf, type Expression } from "../expressions/expression";
import { dictionary, isObject, membersOf, type Json, type JsonObject } from "../json";
import { operandFor } from "./operand";

/** Pairs the members of an object with the attributes that they name. */
function match(
  context: Context,
  { resource }: Contract,
  keys: Keyed<Attribute>[],
  given: JsonObject,
) {
  const { names, dialect } = context;
  const asReceived = ({ declared }: Keyed<Attribute>) => ({
    declared,
    key: names.field(resource, declared.name),
  });
  const find = (key: string) =>
    findSent(names, key, dialect.lowercasesKeys ? keys.map(asReceived) : keys);
  const named = membersOf(given).map(([key, json]) => ({ key, json, field: find(key)?.declared }));
  return {
    extra: named.filter(({ field }) => !field).map(({ key }) => key),
    missing: keys
      .filter(({ declared }) => !named.some(({ field }) => field === declared))
      .map(({ key }) => key),
    filters: named.flatMap(({ json, field }) =>
      field
        ? apply("==", fieldOf(resource, field), constant(operandFor(context, field.type, json)))
        : [],
    ),
  };
}

export function readGetBy(context: Context, endpoint: Contract, json: Json): Expression[] {
  const { names } = context;
  const keys = endpoint.getBy;
  if (keys.length === 0) return [];
  const given = isObject(json) ? json : dictionary<Json>();
  const { extra, missing, filters } = match(context, endpoint, keys, given);
  for (const { key, declared } of names.exact || context.dialect.lowercasesKeys ? [] : keys)
    if (key in given && names.parseWord(key) !== declared.name)
      context.skipped.add(
        `The real server refuses the key \`${key}\`; it takes \`${declared.name}\`.`,
      );
  const parameter = context.names.format("get_by");
  const where = { path: ["get_by"], pointer: ["get_by"] };
  if (extra.length > 0)
    refuse("unexpected_get_by_fields", `\`${parameter}\` does not take ${extra.join(", ")}.`, {
      ...where,
      fields: extra,
    });
  if (missing.length > 0)
    refuse("missing_required_input", `\`${parameter}\` needs ${missing.join(", ")}.`, {
      ...where,
      fields: missing,
    });
  return filters;
}

/** The filters that find the record to update or destroy. */
export function readIdentity(context: Context, endpoint: Contract, json: Json): Expression[] {
  const { identities } = endpoint;
  if (identities.length === 0) return [];
  const expected = identities
    .map(({ keys, bare }) =>
      bare ? `the ${bare.key} itself` : `{${keys.map(({ key }) => key).join(", ")}}`,
    )
    .join(" or ");
  const details = { path: ["identity"], pointer: ["identity"], vars: { expectedKeys: expected } };
  if (json === null)
    refuse("missing_identity", `This action needs an \`identity\`: ${expected}.`, details);

  for (const { keys, bare } of identities) {
    if (isObject(json) === (bare !== undefined) || Array.isArray(json) || keys.length === 0)
      continue;
    const given = isObject(json) ? json : dictionary([[bare?.key ?? "", json]]);
    const { extra, missing, filters } = match(context, endpoint, keys, given);
    if (missing.length === 0 && (extra.length === 0 || !context.names.exact)) return filters;
  }
  return refuse("invalid_identity", `\`identity\` must be ${expected}.`, details);
}
