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

/** The modules that define a type. A type can be recursive only through one of these. */
function modulesOf(shape: Shape): Declared[] {
  return shape.kind === "resource" ? [...shape.wrappers, shape.resource] : definitionsOf(shape);
}

/**
 * A position inside a type, and the only way to walk a type. Types may be recursive, so each node
 * knows its ancestors, and the tree ends where a module repeats.
 */
export class TypeNode {
  readonly shape: Shape;
  /** The number of types around the node: 1 for the item of an array. */
  readonly depth: number;
  /** A recursive type recurs at this node. The node has no parts, so a walker writes a placeholder. */
  readonly repeats: boolean;
  /** The modules of each named type from the root to this node, inclusive. */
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

  /** Steps to an inner type: one of `parts`, or another such as the type of a resource's field. */
  into(type: TypeRef, member?: Member): TypeNode {
    return new TypeNode(this.read, type, this, member);
  }

  /** The item of an array, the fields of a map, or the members of a union. */
  get parts(): TypeNode[] {
    if (this.repeats) return [];
    if (this.shape.kind === "array") return [this.into(this.shape.item)];
    return membersIn(this.shape).map((member) => this.into(member.type, member));
  }

  /** The node inside all arrays, such as `:string` in `{:array, {:array, :string}}`. */
  get innermost(): TypeNode {
    const [item] = this.shape.kind === "array" ? this.parts : [];
    return item?.innermost ?? this;
  }

  /** This node and its descendants, outermost first. `below` chooses the children of each node. */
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

/** A client inlines a NewType at each use, so nested NewTypes can grow exponentially. */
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

/** The shape of a type. A type that is too large to walk counts as unknown. */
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
