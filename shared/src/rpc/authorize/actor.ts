import { findField, isAttribute } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Context } from "../context";
import { refuse } from "../errors";
import type { Records } from "../execute/records";
import { hopAlong } from "../expressions/expression";
import { formatRecord } from "../format";
import { dictionary, membersOf, stringifyJson, type JsonObject } from "../json";
import { storedResources } from "../store/sample-rows";
import { equal, getPath, isFields, type Fields, type Value } from "../values/value";

/** Who a request runs as. Names may be the client's or Elixir's. */
export type Actor =
  | { kind: "nobody" }
  | { kind: "literal"; fields: JsonObject }
  /** The first stored record with these attributes. `resource` is a module or a type name. */
  | { kind: "record"; resource: string; where?: JsonObject };

export function actorResourceNamed(context: Context, name: string): Resource | undefined {
  const { names } = context.forHandlers();
  return storedResources(context.project).find(
    (one) => one.name === name || names.resourceType(one) === name,
  );
}

/** The resource of a stored actor, and the tests that its row must pass. An unknown name throws a `Refusal`. */
export function actorQuery(context: Context, name: string, where: JsonObject = {}) {
  const { names } = context.forHandlers();
  const resource =
    actorResourceNamed(context, name) ??
    refuse("invalid_actor", `No resource has the module or type name \`${name}\`.`, {
      pointer: ["record"],
    });
  const wanted = membersOf(where).map(([key, value]) => {
    const attribute =
      resource.fields
        .filter(isAttribute)
        .find((one) => one.name === key || names.field(resource, one.name) === key) ??
      refuse("invalid_actor", `${resource.name} has no attribute \`${key}\`.`, {
        pointer: ["where", key],
      });
    return (row: Fields) => equal(row[attribute.name] ?? null, value);
  });
  return { resource, wanted };
}

function findRecord({ context, store }: Records, name: string, where: JsonObject = {}) {
  const { resource, wanted } = actorQuery(context, name, where);
  for (const row of store.rows(resource.name))
    if (wanted.every((matches) => matches(row))) return { resource, row };
  const which = wanted.length > 0 ? ` with ${stringifyJson(where)}` : "";
  return refuse("invalid_actor", `There is no record of ${resource.name}${which} to act as.`);
}

/** Reads a path from a stored actor, as if every relationship and calculation were loaded. */
function fieldAlong(records: Records, resource: Resource, row: Fields, path: string[]): Value {
  const [name, ...rest] = path;
  const field = findField(resource, name);
  if (!field) return name === undefined ? row : null;
  if (field.kind !== "relationship") return getPath(records.value(resource, row, field), rest);
  const hop = hopAlong(records.context.project, resource, field);
  const rows = hop ? records.related(hop, row) : [];
  if (field.many) return getPath(rows, rest);
  return hop && isFields(rows[0]) ? fieldAlong(records, hop.to, rows[0], rest) : null;
}

/** Sets the actor of a request. Throws a `Refusal` if the actor's record does not exist. */
export function actAs(records: Records, actor: Actor): void {
  const { context } = records;
  if (actor.kind !== "record") {
    context.actor = actor.kind === "literal" ? actor.fields : null;
    return;
  }
  const { resource, row } = findRecord(records, actor.resource, actor.where);
  // The row is copied, since the request may change it and the actor must stay as it was.
  const before = dictionary(Object.entries(row));
  context.actor = formatRecord(context.forHandlers(), resource, before, { withPrivate: true });
  context.readActor = (path) => fieldAlong(records, resource, before, path);
}
