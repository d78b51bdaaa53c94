import {
  clientFields,
  mayBeNull,
  memberName,
  relatedResource,
  siteOf,
  siteWithin,
  type Field,
  type Resource,
} from "../../api/index";
import { dataClass, distinctNames, type KotlinParameter } from "./syntax";
import { nullable, resultType, selectable } from "./types";
import type { KotlinWriter } from "./writer";

/** The type of a field, or `undefined` for a relationship that the server does not follow. */
function fieldType(w: KotlinWriter, resource: Resource, field: Field): string | undefined {
  if (field.kind !== "relationship")
    return resultType(w, field.type, siteWithin(siteOf(w, resource), field), mayBeNull(field));
  const related = relatedResource(w, field);
  if (!related) return undefined;
  return field.many ? `List<${w.nameOf(related)}>` : nullable(w.nameOf(related), field.allowNil);
}

export function recordProperties(w: KotlinWriter, resource: Resource): KotlinParameter[] {
  const distinct = distinctNames();
  return clientFields(resource).flatMap((field) => {
    const type = fieldType(w, resource, field);
    if (!type) return [];
    const name = distinct(memberName(w.names.field(resource, field.name)));
    return {
      name,
      wire: w.received.field(resource, field.name),
      origin: field,
      ...selectable(type),
    };
  });
}

export function writeRecord(w: KotlinWriter, resource: Resource): void {
  const name = w.nameOf(resource);
  const summary = resource.description?.split(/\n\s*\n/)[0];
  w.declare(name, resource, () => dataClass(name, recordProperties(w, resource)), summary);
}
