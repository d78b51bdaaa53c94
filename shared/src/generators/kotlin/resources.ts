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
import { dataClass, distinctNames, type Parameter } from "./syntax";
import { nullable, resultType, selectable } from "./types";
import type { KotlinWriter } from "./writer";

export function recordProperties(
  w: KotlinWriter,
  resource: Resource,
): (Parameter & { field: Field })[] {
  const distinct = distinctNames();
  return clientFields(resource).flatMap((field) => {
    const related = relatedResource(w, field);
    if (field.kind === "relationship" && !related) return [];
    const type =
      field.kind !== "relationship"
        ? resultType(w, field.type, siteWithin(siteOf(w, resource), field), mayBeNull(field))
        : related &&
          (field.many ? `List<${w.nameOf(related)}>` : nullable(w.nameOf(related), field.allowNil));

    return [
      {
        field,
        name: distinct(memberName(w.names.field(resource, field.name))),
        wire: w.received.field(resource, field.name),
        origin: field,
        ...selectable(type ?? "JsonElement"),
      },
    ];
  });
}

export function writeRecord(w: KotlinWriter, resource: Resource): void {
  const name = w.nameOf(resource);
  w.declare(
    name,
    resource,
    () => dataClass(name, recordProperties(w, resource)),
    resource.description?.split(/\n\s*\n/)[0],
  );
}
