import { NONE } from "../collections";
import { perOwner, queryOn, stableQueryBy } from "../memo";
import type { Declared, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import {
  definitionsOf,
  MAX_SUBTYPES,
  membersIn,
  partsOf,
  plainScalar,
  unwrap,
  type Member,
  type Shape,
} from "./shape";

/** The modules that a type is an instance of. Only through one of these can it come to hold itself. */
function modulesOf(shape: Shape): Declared[] {
  return shape.kind === "resource" ? [...shape.wrappers, shape.resource] : definitionsOf(shape);
}

/**
 * One place in a type, and the only way to walk into one. A type may hold itself, so each node knows
 * the way that led to it, and the tree ends where that way repeats.
 */
export class TypeNode {
  readonly shape: Shape;
  /** The number of types around the node: 1 for the item of an array. */
  readonly depth: number;
  /** The type is recursive, and recurs here. Such a node has no parts, and a walker puts a stand-in for it. */
  readonly repeats: boolean;
  /** The modules of each named type on the way here, this one included. */
  readonly entered: string[][];

  constructor(
    private readonly read: (type: TypeRef) => Shape,
    readonly type: TypeRef,
    readonly parent?: TypeNode,
    /** The field or union member that has this type. */
    readonly member?: Member,
  ) {
    this.shape = read(type);
    this.depth = parent ? parent.depth + 1 : 0;
    const around = parent?.entered ?? NONE;
    const own = modulesOf(this.shape).map(({ name }) => name);
    this.repeats = own.some((name) => around.some((names) => names.includes(name)));
    this.entered = own.length > 0 ? [...around, own] : around;
  }

  /** Steps to a type inside this one: a part, or something further such as a field of a resource. */
  into(type: TypeRef, member?: Member): TypeNode {
    return new TypeNode(this.read, type, this, member);
  }

  /** The item of an array, the fields of a map, or the members of a union. */
  get parts(): TypeNode[] {
    if (this.repeats) return [];
    if (this.shape.kind === "array") return [this.into(this.shape.item)];
    return membersIn(this.shape).map((member) => this.into(member.type, member));
  }

  /** What is left when every array around it is taken off. */
  get innermost(): TypeNode {
    const [item] = this.shape.kind === "array" ? this.parts : [];
    return item?.innermost ?? this;
  }

  /** This node and all below it, outermost first. `below` chooses where to go on from each. */
  *walk(below = (node: TypeNode) => node.parts): Generator<TypeNode> {
    yield this;
    for (const part of this.repeats ? [] : below(this)) yield* part.walk(below);
  }

  /** Like `walk`, but a type that `nameOf` names is listed and entered only where it is first met. */
  distinct(
    below = (node: TypeNode) => node.parts,
    nameOf = ({ shape }: TypeNode) => shape.wrappers[0]?.name,
  ): TypeNode[] {
    const first = new Map<string, TypeNode>();
    const isFirst = (node: TypeNode) => {
      const name = nameOf(node);
      if (name && !first.has(name)) first.set(name, node);
      return !name || first.get(name) === node;
    };
    return [...this.walk((node) => (isFirst(node) ? below(node) : []))].filter(isFirst);
  }
}

export function typeTree(project: Project, type: TypeRef): TypeNode {
  return new TypeNode((part) => shapeOf(project, part), type);
}

const MAX_TYPE_PARTS = 2_000;

/** A client spells a NewType out wherever it is used, so types that hold each other twice over blow up. */
const isTooLarge = perOwner((project: Project) =>
  stableQueryBy((module) => {
    const at = project.typeDefinition(module)?.nameAt;
    if (!at) return false;
    const type: TypeRef = { kind: "named", module, constraints: undefined, at };
    let parts = 0;
    for (const { entered, repeats } of new TypeNode((part) => unwrap(project, part), type).walk())
      if (!repeats && (++parts > MAX_TYPE_PARTS || entered.length > MAX_SUBTYPES)) return true;
    return false;
  }),
);

const compoundShapes = perOwner((project: Project) =>
  queryOn((type: TypeRef) => boundedShape(project, type)),
);

/** What a type amounts to. One that is too large to walk counts as unknown. */
export function shapeOf(project: Project, type: TypeRef): Shape {
  return plainScalar(type) ?? compoundShapes(project)(type);
}

function boundedShape(project: Project, type: TypeRef): Shape {
  const shape = unwrap(project, type);
  const module = shape.wrappers[0]?.name;
  if (!module || partsOf(shape).length === 0 || !isTooLarge(project)(module)) return shape;
  const reason = `${module} is too large once the types inside it are spelled out`;
  return { kind: "unknown", wrappers: [], constraints: undefined, reason, at: type.at, module };
}

/** The shape of a type, or of its items if it is an array. */
export function itemShape(
  project: Project,
  type: TypeRef,
): { item: TypeRef; shape: Shape; many: boolean } {
  const shape = shapeOf(project, type);
  if (shape.kind !== "array") return { item: type, shape, many: false };
  return { item: shape.item, shape: shapeOf(project, shape.item), many: true };
}

/** A type and every type inside it. Each NewType is entered once. */
export function shapesWithin(project: Project, type: TypeRef): Shape[] {
  return typeTree(project, type)
    .distinct()
    .map(({ shape }) => shape);
}
