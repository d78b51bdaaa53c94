/*
 * Finds the few declarations that could take a given top-level name, without writing the client.
 * Each name starts with the name of its owner, which is a resource (`TicketFilter`), an RPC action
 * (`OpenTicketInput`, `validateOpenTicket`) or a type module (`SlaInput`).
 */
import { groupBy, isPresent, unique } from "../collections";
import { activeContracts, type Contract, type Direction } from "../contract/contract";
import { lastSegment } from "../elixir/aliases";
import { discovery, reachable } from "../introspection/discovery";
import { clientFields, destinationOf, isValueField } from "../introspection/fields";
import { definitionsOf, partsOf, type Shape } from "../introspection/shape";
import { shapeOf, shapesWithin } from "../introspection/traversal";
import { comparedQueryBy, query, queryBy } from "../memo";
import type { Field, Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import type { Side } from "../sides/index";

/** How a client uses a type. Each use has a declaration of its own: `Sla`, `SlaInput`, `SlaFields`. */
export type TypeUse = Direction | "selection";

/**
 * Compares owners whatever their casing: `open_ticket` and `OpenTicket` both give `OPENTICKET`. An
 * owner `StatusType` competes with an owner `Status`, so such endings are dropped.
 */
const ownerKey = (name: string) =>
  name
    .toUpperCase()
    .replace(/[^A-Z]+/g, "")
    .replace(/(?:RECORD|TYPE|ACTION)+$/, "");

/** The keys of all owners that a name could have: its first word, its first two words, and so on. */
function ownerKeysIn(stem: string): string[] {
  // `typeName` puts an N before a leading digit.
  const starts = [stem, stem.replace(/^(?:validate|n)/i, "")].flatMap((name) =>
    [...name.matchAll(/^|(?![a-z])/g)].map(({ index }) => name.slice(0, index)),
  );
  return unique(starts.map(ownerKey));
}

/** The shapes in a type that are named after a module: resources, enums and NewTypes. */
function namedShapes(project: Project, type: TypeRef): Shape[] {
  const outer = shapeOf(project, type);
  const shapes = partsOf(outer).length > 0 ? shapesWithin(project, type) : [outer];
  return shapes.filter((shape) => shape.kind === "resource" || definitionsOf(shape).length > 0);
}

/** The types of some fields and RPC actions, each with its uses. Plain scalars are left out. */
function typeUses(
  project: Project,
  fields: Field[],
  contracts: Contract[],
): Map<TypeRef, Set<TypeUse>> {
  const uses = new Map<TypeRef, Set<TypeUse>>();
  const add = (type: TypeRef, ...more: TypeUse[]) => {
    const { kind, wrappers } = shapeOf(project, type);
    if (kind === "scalar" && wrappers.length === 0) return;
    const known = uses.get(type) ?? new Set();
    for (const use of more) uses.set(type, known.add(use));
  };
  for (const field of fields.filter(isValueField)) {
    add(field.type, "output", "selection");
    if (field.kind === "calculation") for (const { type } of field.arguments) add(type, "input");
  }
  for (const { inputs, getBy, identities, metadata, result } of contracts) {
    for (const sent of [inputs, getBy, ...identities.map(({ keys }) => keys)])
      for (const { declared } of sent) add(declared.type, "input");
    for (const { declared } of metadata) add(declared.type, "output");
    if (result.kind === "value") add(result.type, "output", "selection");
  }
  return uses;
}

export function nameSources(project: Project, side: () => Side, resourceNames: () => string[]) {
  const keyOf = (resource: Resource) =>
    ownerKey(clientNames(project, side()).resourceType(resource));
  const keysOf = (shape: Shape) => [
    ...definitionsOf(shape).map(({ name }) => ownerKey(lastSegment(name))),
    ...(shape.kind === "resource" ? [keyOf(shape.resource)] : []),
  ];
  const fieldsOf = (name: string) => {
    const resource = project.resource(name);
    return resource ? clientFields(resource) : [];
  };

  /** The owners of the named types in a resource's own fields. */
  const keysInFields = comparedQueryBy((name) =>
    fieldsOf(name)
      .filter(isValueField)
      .flatMap(({ type }) => namedShapes(project, type).flatMap(keysOf)),
  );

  /** The types of some fields and RPC actions that declare names of other owners. */
  const borrowedIn = (fields: Field[], contracts: Contract[]) =>
    [...typeUses(project, fields, contracts)].flatMap(([type, uses]) => {
      const shapes = namedShapes(project, type);
      if (shapes.length === 0) return [];
      // A resource that takes another resource as input declares that input type, with all the
      // types inside it.
      const held = shapes.flatMap((one) => (one.kind === "resource" ? one.resource.name : []));
      const inside = uses.has("input") ? reachable(held, discovery(project).heldBy) : [];
      return { type, uses, keys: [...shapes.flatMap(keysOf), ...inside.flatMap(keysInFields)] };
    });

  const sourcesIn = queryBy((name) => {
    const resource = project.resource(name);
    const fields = resource ? clientFields(resource) : [];
    const contracts = activeContracts(project, side(), name);
    // A related resource declares its own names. An embedded resource declares no filter, so the
    // resource that relates to it asks for that name.
    const embedded = fields
      .map((one) => destinationOf(project, one))
      .filter((one) => one?.embedded);
    return {
      own: [
        ...[resource, ...embedded].filter(isPresent).map(keyOf),
        ...contracts.map(({ rpc }) => ownerKey(rpc.name)),
      ],
      borrowed: borrowedIn(fields, contracts),
    };
  });

  /** Most edits leave a resource's keys equal, and so do not rebuild the indexes. */
  const keysIn = comparedQueryBy((name) => {
    const { own, borrowed } = sourcesIn(name);
    return { own, borrowed: unique(borrowed.flatMap(({ keys }) => keys)) };
  });

  function lookup(kind: "own" | "borrowed") {
    const index = query(() =>
      groupBy(
        resourceNames().flatMap((resource) =>
          keysIn(resource)[kind].map((key) => ({ key, resource })),
        ),
        ({ key }) => key,
      ),
    );
    return (stem: string) => {
      const byKey = index();
      return ownerKeysIn(stem).flatMap((key) => byKey.get(key) ?? []);
    };
  }

  return {
    /** The resources that may own a name with a given stem, themselves or through an RPC action. */
    owners: lookup("own"),
    /** The resources that use a type module that may own such a name, each with that module's owner key. */
    borrowers: lookup("borrowed"),
    borrowedTypes: (resource: string) => sourcesIn(resource).borrowed,
  };
}
