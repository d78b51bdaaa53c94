import { isPresent } from "../../collections";
import { identitiesOf, PRIMARY_KEY, type Endpoint } from "../../introspection/actions";
import { findField, isValueField } from "../../introspection/fields";
import type { ValueField } from "../../model/model";
import type { Context } from "../context";
import { refuse } from "../errors";
import { apply, constant, fieldOf, type Expression } from "../expressions/expression";
import { dictionary, isObject, type Json, type JsonObject } from "../json";
import { operandFor } from "./operand";

/** Pairs the members of an object with the fields that they name. */
function match(context: Context, { resource }: Endpoint, keys: ValueField[], given: JsonObject) {
  const nameOf = ({ name }: ValueField) => context.names.field(resource, name);
  const named = Object.keys(given).map((key) => ({
    key,
    field: context.names.resolveSent(key, keys, nameOf),
  }));
  return {
    extra: named.filter(({ field }) => !field).map(({ key }) => key),
    missing: keys.filter((key) => !named.some(({ field }) => field === key)).map(nameOf),
    filters: named
      .map(
        ({ key, field }) =>
          field &&
          apply(
            "==",
            fieldOf(resource, field),
            constant(operandFor(context, field.type, given[key] ?? null)),
          ),
      )
      .filter(isPresent),
  };
}

export function readGetBy(context: Context, endpoint: Endpoint, json: Json): Expression[] {
  const keys = endpoint.rpc.getBy
    .map(({ name }) => findField(endpoint.resource, name))
    .filter(isPresent)
    .filter(isValueField);
  if (keys.length === 0) return [];
  const { extra, missing, filters } = match(
    context,
    endpoint,
    keys,
    isObject(json) ? json : dictionary(),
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
export function readIdentity(context: Context, endpoint: Endpoint, json: Json): Expression[] {
  const identities = identitiesOf(endpoint);
  if (identities.length === 0) return [];
  const forms = identities.map(({ name, keys }) => {
    const [only] = keys;
    const bare = name === PRIMARY_KEY && keys.length === 1 ? only : undefined;
    const names = keys.map((key) => context.names.field(endpoint.resource, key.name)).join(", ");
    return { keys, bare, label: bare ? `the ${names} itself` : `{${names}}` };
  });
  const expected = forms.map(({ label }) => label).join(" or ");
  const details = { path: ["identity"], pointer: ["identity"], vars: { expectedKeys: expected } };
  if (json === null)
    refuse("missing_identity", `This action needs an \`identity\`: ${expected}.`, details);

  for (const { keys, bare } of forms) {
    if (isObject(json) === (bare !== undefined) || Array.isArray(json) || keys.length === 0)
      continue;
    const { extra, missing, filters } = match(
      context,
      endpoint,
      keys,
      isObject(json)
        ? json
        : dictionary([[context.names.field(endpoint.resource, bare?.name ?? ""), json]]),
    );
    if (missing.length === 0 && (extra.length === 0 || !context.names.exact)) return filters;
  }
  return refuse("invalid_identity", `\`identity\` must be ${expected}.`, details);
}
