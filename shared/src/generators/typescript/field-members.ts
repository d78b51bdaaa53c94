import { clientFields, isAttribute } from "../../introspection/fields";
import type { Field } from "../../model/model";
import type { Project } from "../../model/project";
import type { Snippet } from "../generator";
import { keptWhileMoved, movedSnippet } from "../moved";
import { filterProperty, filteredField } from "./filters";
import { schemaEntry } from "./schemas";
import { Writer, type Needs } from "./writer";

/** One field as a member of the three types that list the fields of its resource. */
export interface FieldMembers {
  field: Field;
  key: string;
  schema: { member: Snippet; primitive: boolean } | undefined;
  attributesOnly: FieldMembers["schema"];
  filter: Snippet | undefined;
  needs: Needs;
}

/** The fields of a resource. One that an edit has only moved keeps its text. */
export function fieldMembers(project: Project): (resource: string) => FieldMembers[] {
  const kept = keptWhileMoved(
    (name) => {
      const resource = project.resource(name);
      if (!resource) return [];
      const w = new Writer(project);
      const owners = {
        schema: w.nameOf(resource, "ResourceSchema"),
        attributesOnly: w.nameOf(resource, "AttributesOnlySchema"),
        filter: w.nameOf(resource, "FilterInput"),
      };
      return clientFields(resource).map((field) => ({
        field,
        owners,
        key: w.names.field(resource, field.name),
        filtered: filteredField(project, resource, field),
      }));
    },
    ({ field, owners, key, filtered }) => {
      const w = new Writer(project);
      const entry = schemaEntry(w, field, "ResourceSchema");
      const plain = isAttribute(field) ? schemaEntry(w, field, "AttributesOnlySchema") : undefined;
      const filter = filtered && filterProperty(w, field, filtered);
      return {
        schema: entry && {
          member: w.member(owners.schema, w.documented(field, key, entry.type)),
          primitive: entry.primitive,
        },
        attributesOnly: plain && {
          member: w.member(owners.attributesOnly, w.property(field, key, plain.type)),
          primitive: plain.primitive,
        },
        filter: filter && w.member(owners.filter, filter),
        needs: w.needs(),
      };
    },
  );

  return (name) =>
    kept(name).map(({ piece: { field, key }, written, moves }) => {
      const moved = (entry: FieldMembers["schema"]) =>
        entry && { member: movedSnippet(entry.member, moves), primitive: entry.primitive };
      const { shared, aliases, unknowns } = written.needs;
      return {
        field,
        key,
        schema: moved(written.schema),
        attributesOnly: moved(written.attributesOnly),
        filter: written.filter && movedSnippet(written.filter, moves),
        needs: { shared, aliases, unknowns: unknowns.map((at) => moves.get(at) ?? at) },
      };
    });
}
