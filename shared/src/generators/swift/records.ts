import {
  clientFields,
  mayBeNull,
  relatedResource,
  siteOf,
  siteWithin,
  UnitWriter,
  type Field,
  type Resource,
} from "../../api/index";
import { codableStruct, memberNames, type SwiftProperty } from "./syntax";
import { mayBeAbsent, received } from "./types";

export function recordProperties(w: UnitWriter, resource: Resource): SwiftProperty[] {
  const distinct = memberNames();
  const typingOf = (field: Field) => {
    if (field.kind !== "relationship")
      return received(w, field.type, siteWithin(siteOf(w, resource), field), mayBeNull(field));
    const related = relatedResource(w, field);
    return (
      related &&
      mayBeAbsent(field.many ? `[${w.nameOf(related)}]` : w.nameOf(related), mayBeNull(field))
    );
  };
  return clientFields(resource).flatMap((field) => {
    const typing = typingOf(field);
    if (!typing) return [];
    const name = distinct(w.names.field(resource, field.name));
    return { name, wire: w.received.field(resource, field.name), origin: field, ...typing };
  });
}

export function writeRecord(w: UnitWriter, resource: Resource): void {
  const name = w.nameOf(resource);
  const [summary] = resource.description?.split(/\n\s*\n/) ?? [];
  w.declare(name, resource, () => codableStruct(name, recordProperties(w, resource)), summary);
}
