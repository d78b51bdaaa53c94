import { clientFields, isAttribute } from "../../introspection/fields";
import type { Field } from "../../model/model";
import type { Project } from "../../model/project";
import { keptWhileMoved } from "../moved";
import { movedMember, type Member } from "./chunk";
import { filterProperty, filteredField } from "./filters";
import { schemaEntry } from "./schemas";
import { typeShell } from "./shells";
import { Writer } from "./writer";

/** One field as a member of the three types that list the fields of its resource. */
export interface FieldMembers {
  field: Field;
  key: string;
  schema: { member: Member; primitive: boolean } | undefined;
  attributesOnly: FieldMembers["schema"];
  filter: Member | undefined;
}

/** Only a relationship's members depend on options that the model does not spell out. */
const essentials = (field: Field): Field =>
  field.kind === "relationship" ? field : { ...field, written: [] };

/** The fields of a resource. One that an edit has only moved keeps its text. */
export function fieldMembers(project: Project): (resource: string) => FieldMembers[] {
  const kept = keptWhileMoved(
    (name) => {
      const resource = project.resource(name);
      if (!resource) return [];
      const w = new Writer(project);
      const depthOf = (suffix: string) => typeShell(w.nameOf(resource, suffix)).depth;
      const depths = {
        schema: depthOf("ResourceSchema"),
        attributesOnly: depthOf("AttributesOnlySchema"),
        filter: depthOf("FilterInput"),
      };
      return clientFields(resource).map((field) => ({
        field: essentials(field),
        depths,
        key: w.names.field(resource, field.name),
        filtered: filteredField(project, resource, field),
      }));
    },
    ({ field, depths, key, filtered }) => {
      const w = new Writer(project);
      const entry = schemaEntry(w, field, "ResourceSchema");
      const schema = entry && {
        member: w.member(depths.schema, w.documented(field, key, entry.type)),
        primitive: entry.primitive,
      };
      const plain = isAttribute(field) ? schemaEntry(w, field, "AttributesOnlySchema") : undefined;
      const attributesOnly = plain && {
        member: w.member(depths.attributesOnly, w.property(field, key, plain.type)),
        primitive: plain.primitive,
      };
      const filter = filtered && filterProperty(w, field, filtered);
      return { schema, attributesOnly, filter: filter && w.member(depths.filter, filter) };
    },
  );

  return (name) =>
    kept(name).map(({ piece: { field, key }, written, moves }) => {
      const moved = (entry: FieldMembers["schema"]) =>
        entry && { member: movedMember(entry.member, moves), primitive: entry.primitive };
      return {
        field,
        key,
        schema: moved(written.schema),
        attributesOnly: moved(written.attributesOnly),
        filter: written.filter && movedMember(written.filter, moves),
      };
    });
}
