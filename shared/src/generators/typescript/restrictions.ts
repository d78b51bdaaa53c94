import type { Endpoint } from "../../introspection/actions";
import { clientFields, destinationOf } from "../../introspection/fields";
import { loadsOf, type Load } from "../../introspection/loads";
import type { Field, Resource, RpcAction } from "../../model/model";
import { queryTags } from "./nested-queries";
import { link, schemaEntry, selectableShape } from "./schemas";
import {
  intersection,
  literals,
  objectType,
  ref,
  typeAlias,
  type Code,
  type Property,
} from "./syntax";
import type { Writer } from "./writer";

export function isRestricted({ rpc, action }: Endpoint): boolean {
  return (
    (rpc.deniedLoads ?? rpc.allowedLoads) !== undefined &&
    action.type !== "action" &&
    action.type !== "destroy"
  );
}

/** The schema that an RPC action selects from. */
export function schemaFor(w: Writer, endpoint: Endpoint): Code {
  return isRestricted(endpoint)
    ? ref(w.nameOfRpc(endpoint.rpc, "Schema"))
    : w.typeOf(endpoint.resource, "ResourceSchema");
}

/** A field that a list of loads bears on. One that the list leaves out is known by its key alone. */
interface Affected {
  key: string;
  listed: { field: Field; load: Load } | undefined;
}

function affectedBy(w: Writer, resource: Resource, loads: Load[], allowing: boolean): Affected[] {
  const affected: Affected[] = [];
  for (const field of clientFields(resource)) {
    const load = loads.find((candidate) => candidate.field.name === field.name);
    if (load || (allowing && field.kind !== "attribute"))
      affected.push({ key: w.names.field(resource, field.name), listed: load && { field, load } });
  }
  return affected;
}

/** All that the schema of a restricted RPC action takes from its resource. */
export interface Restriction {
  rpc: RpcAction;
  schema: string;
  affected: Affected[];
}

export function restrictionOf(w: Writer, { rpc, resource }: Endpoint): Restriction {
  const loads = loadsOf(rpc.deniedLoads ?? rpc.allowedLoads);
  return {
    rpc,
    schema: w.nameOf(resource, "ResourceSchema"),
    affected: affectedBy(w, resource, loads, !rpc.deniedLoads),
  };
}

/** Declares the resource's schema, less what an RPC action may not load. */
export function writeRestrictedSchema(w: Writer, { rpc, schema, affected }: Restriction): void {
  const name = w.nameOfRpc(rpc, "Schema");
  w.declare(name, false, rpc, typeAlias(name, [], restrict(w, schema, affected, !rpc.deniedLoads)));
}

function linkedResource(
  w: Writer,
  field: Field,
): { resource: Resource; many: boolean } | undefined {
  if (!schemaEntry(w, field, "ResourceSchema")) return undefined;
  if (field.kind === "relationship") {
    const resource = destinationOf(w.project, field);
    return resource && { resource, many: field.many };
  }
  const selectable = field.kind === "attribute" ? selectableShape(w, field) : undefined;
  return selectable?.shape.kind === "resource"
    ? { resource: selectable.shape.resource, many: selectable.many }
    : undefined;
}

function restrict(w: Writer, schema: string, affected: Affected[], allowing: boolean): Code {
  const omitted: string[] = [];
  const replaced: Property[] = [];
  for (const { key, listed } of affected) {
    const linked = listed && linkedResource(w, listed.field);
    const nested = listed?.load.nested;
    if (linked && (allowing || nested)) {
      const { resource, many } = linked;
      const { field } = listed;
      const target = nested
        ? restrict(
            w,
            w.nameOf(resource, "ResourceSchema"),
            affectedBy(w, resource, nested, allowing),
            allowing,
          )
        : w.typeOf(resource, "AttributesOnlySchema");
      omitted.push(key);
      replaced.push(
        w.property(field, key, link(target, many, field.allowNil, queryTags(w, field, resource))),
      );
    } else if (allowing ? !listed : !nested) {
      omitted.push(key);
    }
  }
  const rest = ref("Omit", w.shared(schema), literals(omitted));
  return replaced.length > 0 ? intersection(rest, objectType(replaced, true)) : rest;
}
