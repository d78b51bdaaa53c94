import { destinationOf, findField, isAttribute } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Context } from "../context";
import { refuse } from "../errors";
import type { Records } from "../execute/records";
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

/** The resource of a stored actor, and the tests that its row must pass. A wrong name is a `Refusal`. */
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

/** A stored actor counts as loaded with whatever a check asks of it. */
function fieldAlong(records: Records, resource: Resource, row: Fields, path: string[]): Value {
  const [name, ...rest] = path;
  const field = findField(resource, name);
  if (!field) return name === undefined ? row : null;
  if (field.kind !== "relationship") return getPath(records.value(resource, row, field), rest);
  const to = destinationOf(records.context.project, field);
  const rows = to ? records.related({ from: resource, relationship: field, to, key: "" }, row) : [];
  if (field.many) return getPath(rows, rest);
  return to && isFields(rows[0]) ? fieldAlong(records, to, rows[0], rest) : null;
}

/** Makes someone the actor of a request. It throws a `Refusal` if there is no such record. */
export function actAs(records: Records, actor: Actor): void {
  const { context } = records;
  if (actor.kind !== "record") {
    context.actor = actor.kind === "literal" ? actor.fields : null;
    return;
  }
  const { resource, row } = findRecord(records, actor.resource, actor.where);
  // The request may change the stored row, and the actor stays as it was when the request began.
  const before = dictionary(Object.entries(row));
  context.actor = formatRecord(context.forHandlers(), resource, before, { withPrivate: true });
  context.readActor = (path) => fieldAlong(records, resource, before, path);
}
