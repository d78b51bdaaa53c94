/** The tree in which every kind of API is described, so that one comparison serves them all. */
import type { Direction, Keyed } from "../contract/contract";
import { keyword, numberOf } from "../elixir/term";
import { needsValue } from "../introspection/actions";
import type { Scalar, Shape } from "../introspection/shape";
import { typeTree, type TypeNode } from "../introspection/traversal";
import type { Declared, Resource, Typed, TypeRef } from "../model/model";
import type { Project } from "../model/project";

export interface ValueType {
  /** The type as text, such as `list of string`. Absent if the type is unknown. */
  form: string | undefined;
  values?: string[];
  /** Constraints by name: `min`, `max_length` and their like. */
  bounds?: Record<string, number>;
  parts: ApiPart[];
  /** The parts are alternatives, as a union's members are. */
  oneOf?: boolean;
  /** The type may have more parts than could be read. */
  incomplete?: boolean;
}

/** One node of an API, such as an action, a field or an input, with the parts inside it. */
export interface ApiPart extends ValueType {
  /** The part's client name. Empty for a result, which has no name. */
  key: string;
  noun: string;
  direction: Direction;
  origin: Declared;
  /** For an input: a call may leave it out. */
  optional?: boolean;
  nullable?: boolean;
}

/** How one API names its types and their members. */
interface TypeNaming {
  members(shape: Shape): Keyed[];
  /** `undefined` for a resource without a named type, which is then compared field by field. */
  resourceType(resource: Resource): string | undefined;
  customType?(shape: Extract<Shape, { kind: "custom" }>): string | undefined;
  enumForm?(shape: Shape): string | undefined;
}

const TEXT: Scalar[] = ["atom", "ci_string"];
const BOUNDS = ["min", "max", "min_length", "max_length"];

export class TypeReader {
  constructor(
    protected readonly project: Project,
    private readonly naming: TypeNaming,
  ) {}

  output(type: TypeRef): ValueType {
    return this.#type(typeTree(this.project, type), "output");
  }

  #type(node: TypeNode, direction: Direction): ValueType {
    const { naming } = this;
    const { shape } = node;
    if (node.repeats) return { form: "itself", parts: [] };
    const members = (noun: string) =>
      naming
        .members(shape)
        .map(({ key, declared }) =>
          this.typed(declared, key, noun, direction, node.into(declared.type)),
        );
    const bounds = Object.fromEntries(
      BOUNDS.flatMap((name) => {
        const bound =
          direction === "input" ? numberOf(keyword(shape.constraints, name)) : undefined;
        return bound === undefined ? [] : [[name, bound]];
      }),
    );
    switch (shape.kind) {
      case "unknown":
        return { form: undefined, parts: [] };
      case "scalar":
        return { form: TEXT.includes(shape.scalar) ? "string" : shape.scalar, bounds, parts: [] };
      case "enum":
        return { form: naming.enumForm?.(shape) ?? "enum", values: shape.values, parts: [] };
      case "array": {
        const item = this.#type(node.into(shape.item), direction);
        return { ...item, form: item.form && `list of ${item.form}` };
      }
      case "fields":
        return { form: "object", parts: members("field") };
      case "union": {
        const parts = members("member").map((one) => ({ ...one, optional: true, nullable: false }));
        return { form: "union", oneOf: true, parts };
      }
      case "resource": {
        const form = direction === "output" ? naming.resourceType(shape.resource) : undefined;
        return form === undefined
          ? { form: "object", parts: members("field"), incomplete: shape.resource.gaps.length > 0 }
          : { form, parts: [] };
      }
      case "untyped":
        return { form: "untyped map", parts: [] };
      case "custom":
        return { form: naming.customType?.(shape) ?? shape.module, parts: [] };
    }
  }

  typed(
    origin: Typed,
    key: string,
    noun: string,
    direction: Direction,
    node = typeTree(this.project, origin.type),
  ): ApiPart {
    const optional = !needsValue(origin);
    const type = this.#type(node, direction);
    return { ...type, key, noun, direction, origin, optional, nullable: origin.allowNil };
  }
}

/** A key of the protocol itself, such as `filter` or `input`. */
export function optionPart(
  origin: Declared,
  key: string,
  optional = true,
  parts: ApiPart[] = [],
): ApiPart {
  return { key, noun: "option", direction: "input", origin, optional, form: "option", parts };
}

/** The part whose presence says that a client may filter or sort by a field. */
export function queryUsePart(origin: Declared, use: "filter" | "sort"): ApiPart {
  return { ...optionPart(origin, ""), noun: `${use} by`, form: use };
}

/** A part that a client receives. Any change of `form` breaks the client. */
export function outputPart(
  origin: Declared,
  noun: string,
  form: string | undefined,
  key = "",
): ApiPart {
  return { key, noun, direction: "output", origin, form, parts: [] };
}

/** Pairs a part with its counterpart in the other version. */
export const partId = ({ noun, key }: ApiPart) => `${noun} ${key}`;
