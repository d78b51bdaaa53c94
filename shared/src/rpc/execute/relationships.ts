import { atomOf, booleanOf } from "../../elixir/term";
import { findField } from "../../introspection/fields";
import type { Relationship, Resource } from "../../model/model";
import { optionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { foreignKeyFor } from "../../model/read-fields";
import type { Context } from "../context";
import { Compiler } from "../expressions/compile";
import { hopAlong, type Hop, type Query } from "../expressions/expression";
import { noteUnrun } from "./coverage";
import { combine, readingOf } from "./reading";

export interface Join {
  resource: Resource;
  /** The columns of the join resource that point at the source, and at the destination. */
  near: string;
  far: string;
  /** The hop along a `join_relationship` that the user declared, which may filter the join rows. */
  via?: Hop;
}

/** How a relationship finds its rows. */
export interface RelationshipLink {
  by: "key" | "filter" | "elixir";
  join: Join | undefined;
  query: Query;
}

function joinOf({ project }: Context, { from, relationship, to }: Hop): Join | undefined {
  const column = (end: string, { name }: Resource) =>
    atomOf(optionOf(relationship, `${end}_attribute_on_join_resource`))?.name ??
    foreignKeyFor(name);
  const far = column("destination", to);
  const named = findField(from, atomOf(optionOf(relationship, "join_relationship"))?.name);
  if (named?.kind === "relationship" && !named.addedBy) {
    const via = hopAlong(project, from, named);
    return via && { resource: via.to, near: named.destinationAttribute, far, via };
  }
  const resource = relationship.through ? project.resource(relationship.through) : undefined;
  return resource && { resource, near: column("source", from), far };
}

/** The hop to the join resource of a `many_to_many`, by the relationship that is written or implied. */
export function joinHop({ from, relationship, access }: Hop, { via, resource }: Join): Hop {
  if (via) return { ...via, access };
  const name = `${relationship.name}_join_assoc`;
  const implied = { ...relationship, name, readAction: undefined };
  return { from, relationship: implied, to: resource, key: "", access };
}

const needsElixir = (relationship: Relationship, join: Join | undefined) =>
  optionOf(relationship, "manual") !== undefined ||
  ((optionOf(relationship, "through") !== undefined || relationship.relation === "many_to_many") &&
    !join);

export function linkOf(context: Context, hop: Hop): RelationshipLink {
  const { from, relationship, to } = hop;
  const what = `the relationship \`${relationship.name}\` of ${from.name}`;
  const join = joinOf(context, hop);
  noteUnrun(context, from, "relationships", relationship);
  const option = (key: string) =>
    optionOf(relationship, key) ??
    (key === "sort" ? optionOf(relationship, "default_sort") : undefined);
  const own = context.attempt(`the filter or sort of ${what}`, () =>
    new Compiler(context, to, new Compiler(context, from)).query(option),
  );
  const query = combine(
    own,
    readingOf(context, to, primaryAction(to, "read", relationship.readAction?.name)),
  );
  if (!needsElixir(relationship, join))
    return { by: booleanOf(option("no_attributes?")) ? "filter" : "key", join, query };
  context.skip(what, "it comes back empty");
  return { by: "elixir", join, query };
}
