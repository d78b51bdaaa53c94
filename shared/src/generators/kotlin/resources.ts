import { clientFields, destinationOf, mayBeNull } from "../../introspection/fields";
import type { Field, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import type { Side } from "../../sides/index";
import { dataClass, distinctNames, memberName, type Parameter } from "./syntax";
import { nullable, resultType, selectable, siteOf, siteWithin } from "./types";
import type { Writer } from "./writer";

/** ash_typescript's server follows a relationship only to a resource that has its extension. */
export function isReachable(project: Project, side: Side, name: string): boolean {
  const resource = project.resource(name);
  return resource !== undefined && (side === "kotlin" || resource.clients.typescript.hasExtension);
}

export function relatedResource(w: Writer, field: Field): Resource | undefined {
  const destination = destinationOf(w.project, field);
  return destination && isReachable(w.project, w.settings.side, destination.name)
    ? destination
    : undefined;
}

export function recordProperties(w: Writer, resource: Resource): (Parameter & { field: Field })[] {
  const distinct = distinctNames();
  return clientFields(resource).flatMap((field) => {
    const related = relatedResource(w, field);
    if (field.kind === "relationship" && !related) return [];
    const type =
      field.kind !== "relationship"
        ? resultType(w, field.type, siteWithin(siteOf(w, resource), field), mayBeNull(field))
        : related &&
          (field.many ? `List<${w.nameOf(related)}>` : nullable(w.nameOf(related), field.allowNil));
    const wire = w.names.field(resource, field.name);
    return [
      {
        field,
        name: distinct(memberName(wire)),
        wire,
        origin: field,
        ...selectable(type ?? "JsonElement"),
      },
    ];
  });
}

export function writeRecord(w: Writer, resource: Resource): void {
  const name = w.nameOf(resource);
  w.declare(
    name,
    resource,
    () => dataClass(name, recordProperties(w, resource)),
    resource.description?.split(/\n\s*\n/)[0],
  );
}
