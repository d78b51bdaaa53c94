import {
  clientFields,
  destinationOf,
  loadsOf,
  type Endpoint,
  type Field,
  type Load,
  type Resource,
} from "../../api/index";
import { queryTags } from "./nested-queries";
import { linkIsNullable, schemaEntry, selectableShape } from "./schemas";
import { link } from "./types";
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

/** Declares the resource's schema without the fields that an RPC action may not load. */
export function writeRestrictedSchema(w: Writer, { rpc, resource }: Endpoint): void {
  const name = w.nameOfRpc(rpc, "Schema");
  const loads = loadsOf(rpc.deniedLoads ?? rpc.allowedLoads);
  w.declare(name, false, rpc, typeAlias(name, restrict(w, resource, loads, !rpc.deniedLoads)));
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

function restrict(w: Writer, resource: Resource, loads: Load[], allowing: boolean): Code {
  const omitted: string[] = [];
  const replaced: Property[] = [];
  for (const field of clientFields(resource)) {
    const key = w.names.field(resource, field.name);
    const load = loads.find((candidate) => candidate.field.name === field.name);
    const linked = load && linkedResource(w, field);
    if (linked && (allowing || load.nested)) {
      const target = load.nested
        ? restrict(w, linked.resource, load.nested, allowing)
        : w.typeOf(linked.resource, "AttributesOnlySchema");
      const tags = queryTags(w, field, linked.resource);
      const type = link(target, linked.many, linkIsNullable(w, field, linked.many), tags);
      omitted.push(key);
      replaced.push(w.property(field, key, type));
    } else if (allowing ? !load && field.kind !== "attribute" : load && !load.nested) {
      omitted.push(key);
    }
  }
  const rest = ref("Omit", w.typeOf(resource, "ResourceSchema"), literals(omitted));
  return replaced.length > 0 ? intersection(rest, objectType(replaced, true)) : rest;
}
