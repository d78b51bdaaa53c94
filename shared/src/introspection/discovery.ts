import { unique } from "../collections";
import { membership, perOwner, query, queryBy, stableQuery, stableQueryBy } from "../memo";
import type { Action, Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { bySide } from "../sides/index";
import { endpointsOf, isExposed } from "./actions";
import { clientFields, isRelationship, isValueField } from "./fields";
import { shapeOf, shapesWithin, TypeNode, typeTree } from "./traversal";

export function resourcesWithin(project: Project, type: TypeRef): Resource[] {
  if (shapeOf(project, type).kind === "scalar") return [];
  return shapesWithin(project, type).flatMap((shape) =>
    shape.kind === "resource" ? shape.resource : [],
  );
}

/** The types of an action's public arguments and of its result. */
export function signatureTypes(action: Action): TypeRef[] {
  const types = action.arguments.filter((argument) => argument.public).map(({ type }) => type);
  return action.returns ? [...types, action.returns] : types;
}

/** The names in `start` and every name that `next` leads to, sorted. Cycles are safe. */
export function reachable(start: Iterable<string>, next: (name: string) => string[]): string[] {
  const found = new Set(start);
  for (const name of found) for (const other of next(name)) found.add(other);
  return [...found].sort();
}

/** Which resources a client has to declare. The results are names, so edits rarely change them. */
export const discovery = perOwner((project: Project) => {
  const namesWithin = (types: TypeRef[]) =>
    unique(types.flatMap((type) => resourcesWithin(project, type).map(({ name }) => name)));
  const fieldsOf = (name: string) => {
    const resource = project.resource(name);
    return resource ? clientFields(resource) : [];
  };
  const actionsIn = bySide((side) =>
    queryBy((domain) =>
      unique(
        (project.domain(domain)?.exposed[side] ?? [])
          .flatMap((block) => endpointsOf(project, block.actions))
          .map(({ action }) => action),
      ),
    ),
  );

  /** The resources inside the types of a resource's fields. Relationships do not count. */
  const heldBy = stableQueryBy((name) =>
    namesWithin(
      fieldsOf(name)
        .filter(isValueField)
        .map(({ type }) => type),
    ),
  );
  const relatedTo = stableQueryBy((name) =>
    unique(
      fieldsOf(name)
        .filter(isRelationship)
        .flatMap(({ destination }) => destination ?? []),
    ),
  );
  const isEmbedded = stableQueryBy((name) => project.resource(name)?.embedded ?? false);

  const directlyTaken = (type: TypeRef): string[] => {
    const isPlainArray = ({ shape }: TypeNode) =>
      shape.kind === "array" && shape.wrappers.length === 0;
    const nodes = [
      ...typeTree(project, type).walk((node) => (isPlainArray(node) ? node.parts : [])),
    ];
    return nodes.flatMap(({ shape }) =>
      shape.kind === "resource" && shape.wrappers.length === 0 ? shape.resource.name : [],
    );
  };
  const perDomain = (find: (actions: Action[]) => string[]) =>
    bySide((side) => {
      const ofDomain = stableQueryBy((domain) => unique(find(actionsIn[side](domain))));
      return stableQuery(() => unique(project.activeDomainNames().flatMap(ofDomain)));
    });
  /** Resources that an exposed action takes as an argument, alone or in an array. */
  const takenAsArguments = perDomain((actions) =>
    actions
      .flatMap((action) => action.arguments.filter((a) => a.public))
      .flatMap(({ type }) => directlyTaken(type)),
  );
  const inSignatures = perDomain((actions) =>
    namesWithin(
      actions.flatMap((action) => [
        ...signatureTypes(action),
        ...action.metadata.map(({ type }) => type),
      ]),
    ),
  );

  /** The exposed resources, and every resource inside the types of their fields. */
  const scanned = bySide((side) =>
    stableQuery(() => reachable(project.exposedResourceNames[side](), heldBy)),
  );

  /** The resources that ash_typescript writes a schema for. */
  const declared = bySide((side) => {
    const names = stableQuery(() => {
      const exposed = project.exposedResourceNames[side]();
      const embedded = scanned[side]().filter(isEmbedded);
      const returned = project.supports("manifestTypes", side)
        ? reachable(inSignatures[side](), heldBy).filter(isEmbedded)
        : [];
      return unique([...exposed, ...embedded, ...returned, ...takenAsArguments[side]()]).sort();
    });
    return query(() => new Set(names()));
  });

  /** The declared resources, and every other resource that a type in the client mentions. */
  const mentioned = bySide((side) =>
    stableQuery(() => reachable([...declared[side](), ...inSignatures[side]()], heldBy)),
  );

  // `isExposed` comes first, because listing the declared resources reads all of them.
  const isDeclared = stableQueryBy(
    (name) => isExposed(project, "typescript", name) || declared.typescript().has(name),
  );

  return {
    isDeclared,
    isScanned: membership(scanned.typescript),
    isTaken: membership(takenAsArguments.typescript),
    heldBy,
    relatedTo,
    declared,
    mentioned,
  };
});
