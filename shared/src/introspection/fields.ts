import { byName } from "../collections";
import type {
  Aggregate,
  Attribute,
  Field,
  Relationship,
  Resource,
  ValueField,
} from "../model/model";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../sides/index";

/** One lookup across attributes, calculations, aggregates and relationships. */
export function findField(
  resource: Resource | undefined,
  name: string | undefined,
): Field | undefined {
  return byName(resource?.fields, name);
}

export function findAttribute(resource: Resource, name: string): Attribute | undefined {
  const field = findField(resource, name);
  return field?.kind === "attribute" ? field : undefined;
}

/** The fields that a client can see on a record. */
export function clientFields(resource: Resource): Field[] {
  return resource.fields.filter(
    (field) => field.public && (field.kind !== "calculation" || field.isField),
  );
}

export function isValueField(field: Field): field is ValueField {
  return field.kind !== "relationship";
}

export function isRelationship(field: Field): field is Relationship {
  return field.kind === "relationship";
}

export function isAttribute(field: Field): field is Attribute {
  return field.kind === "attribute";
}

export function primaryKeyOf(resource: Resource): Attribute[] {
  return resource.fields.filter(isAttribute).filter(({ primaryKey }) => primaryKey);
}

export function destinationOf(project: Project, field: Field | undefined): Resource | undefined {
  return field?.kind === "relationship" && field.destination
    ? project.resource(field.destination)
    : undefined;
}

/** The resource at the end of a path of relationship names. */
export function resourceAlong(
  project: Project,
  start: Resource | undefined,
  path: string[],
): Resource | undefined {
  return path.reduce((resource, name) => destinationOf(project, findField(resource, name)), start);
}

/** The field of a related resource that an aggregate is computed from. */
export function aggregatedField(
  project: Project,
  resource: Resource,
  aggregate: Aggregate,
): Field | undefined {
  const related = aggregate.unrelated
    ? project.resource(aggregate.unrelated)
    : resourceAlong(
        project,
        resource,
        aggregate.path.map(({ name }) => name),
      );
  return findField(related, aggregate.field?.name);
}

const NEVER_NULL = ["count", "exists", "list"];

/** Whether the server can send null for a field, whatever a client's types say. */
export function mayBeNull(field: Field): boolean {
  if (field.kind === "relationship") return !field.many && field.allowNil;
  if (field.kind !== "aggregate") return field.allowNil;
  return field.default === undefined && !NEVER_NULL.includes(field.function);
}

/** Whether the TypeScript client's type for a field allows null. */
export function isTypedNullable(project: Project, field: Field): boolean {
  return project.supports("nullableAggregates") && field.kind === "aggregate"
    ? !NEVER_NULL.includes(field.function)
    : field.allowNil;
}

/** The fields whose names a side's verifiers look at, in the version that a project has. */
export function verifiedFields(resource: Resource, side: Side, project?: Project): Field[] {
  return (project?.library(side) ?? LIBRARIES[side]).checks.seesEveryPublicField
    ? resource.fields.filter((field) => field.public)
    : clientFields(resource);
}

/** Whether a side's server follows a relationship to a resource. */
export function isFollowed(destination: Resource, side: Side): boolean {
  return !LIBRARIES[side].wire.followsOnlyExtended || destination.clients[side].hasExtension;
}

/**
 * Also true for an attribute that an extension turns into a calculation, since the DSL still treats it
 * as an attribute.
 */
export function isWrittenAsAttribute(field: Field | undefined): boolean {
  return (
    field?.kind === "attribute" || (field?.kind === "calculation" && !!field.writtenAsAttribute)
  );
}
