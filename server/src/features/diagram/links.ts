import { groupBy } from "../../../../shared/src/collections";
import type { DiagramEnd, DiagramLink } from "../../../../shared/src/diagram";
import type { Span } from "../../../../shared/src/elixir/span";
import { booleanOf } from "../../../../shared/src/elixir/term";
import {
  findAttribute,
  isRelationship,
  primaryKeyOf,
} from "../../../../shared/src/introspection/fields";
import type { Relationship, Resource } from "../../../../shared/src/model/model";
import { optionOf } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";

/** A relationship together with the resources at its ends. */
interface Arrow {
  source: string;
  destination: string;
  relationship: Relationship;
}

/** The `has_many` that a `many_to_many` implies is left out, since the link names the join resource. */
export function arrowsOf({ name, fields }: Resource): Arrow[] {
  return fields.filter(isRelationship).flatMap((relationship) => {
    const { destination, cause } = relationship;
    return destination && cause?.kind !== "many_to_many"
      ? { source: name, destination, relationship }
      : [];
  });
}

const hasKeys = ({ relationship }: Arrow) =>
  relationship.relation !== "many_to_many" &&
  !optionOf(relationship, "manual") &&
  !optionOf(relationship, "through") &&
  !booleanOf(optionOf(relationship, "no_attributes?"));

type Joint = [resource: string, key: string];

/** The referenced resource and key, then the resource and key that refer to them. */
function jointsOf({ source, destination, relationship }: Arrow): [Joint, Joint] {
  const own: Joint = [source, relationship.sourceAttribute];
  const other: Joint = [destination, relationship.destinationAttribute];
  return relationship.relation === "belongs_to" ? [other, own] : [own, other];
}

function linkKey(arrow: Arrow): string {
  const { source, destination, relationship } = arrow;
  if (hasKeys(arrow)) return jointsOf(arrow).join();
  return relationship.through
    ? [relationship.through, ...[source, destination].sort()].join(" ")
    : `${source}:${relationship.name}`;
}

function isUnique(resource: Resource | undefined, key: string): boolean {
  const keyLists = resource && [
    primaryKeyOf(resource).map(({ name }) => name),
    ...resource.identities.filter((one) => !optionOf(one, "where")).map(({ keys }) => keys),
  ];
  return !!keyLists?.some((keys) => keys.length === 1 && keys[0] === key);
}

/** A `has_one` with a sort or a filter picks one record among many. */
const saysOne = ({ relationship }: Arrow) =>
  relationship.relation === "has_one" &&
  !["sort", "filter", "from_many?"].some((option) => optionOf(relationship, option));

function endsOf(project: Project, first: Arrow, arrows: Arrow[]): [DiagramEnd, DiagramEnd] {
  if (!hasKeys(first))
    return [
      { resource: first.source, key: undefined, cardinality: "many" },
      {
        resource: first.destination,
        key: undefined,
        cardinality: first.relationship.many ? "many" : "zero-or-one",
      },
    ];
  const [[parent, parentKey], [child, childKey]] = jointsOf(first);
  const holder = project.resource(child);
  const isRequired = holder && findAttribute(holder, childKey)?.allowNil === false;
  const isSingle =
    isUnique(holder, childKey) ||
    (arrows.some(saysOne) && !arrows.some(({ relationship }) => relationship.many));
  return [
    { resource: parent, key: parentKey, cardinality: isRequired ? "one" : "zero-or-one" },
    { resource: child, key: childKey, cardinality: isSingle ? "zero-or-one" : "many" },
  ];
}

export function linksOf(project: Project, all: Arrow[]): DiagramLink<Span>[] {
  return [...groupBy(all, linkKey).values()].flatMap((arrows) => {
    const [first] = arrows;
    if (!first) return [];
    const [from, to] = endsOf(project, first, arrows);
    const relationships = arrows.map(({ source, relationship }) => ({
      resource: source,
      name: relationship.name,
      kind: relationship.relation,
      at: relationship.nameAt,
    }));
    return { from, to, through: first.relationship.through, relationships };
  });
}
