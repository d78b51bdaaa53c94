import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import { compareText } from "../../collections";
import {
  keyedAttributes,
  keyedMembers,
  type Keyed,
  type KeyedInput,
} from "../../contract/contract";
import { regexOf } from "../../elixir/regex";
import { booleanOf, keyword, numberOf, stringOf } from "../../elixir/term";
import { needsValue } from "../../introspection/actions";
import { discovery, reachable } from "../../introspection/discovery";
import { definitionsOf, type Scalar, type ShapeOf } from "../../introspection/shape";
import { typeTree, type TypeNode } from "../../introspection/traversal";
import { type Declared, type Resource, type TypeDefinition, type TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { aliasOf, LTREE_ALIASES } from "../../naming/typescript/aliases";
import {
  brackets,
  callArguments,
  constDeclaration,
  docOf,
  identifier,
  literal,
  objectValue,
  other,
  word,
  type Code,
  type Property,
} from "./syntax";
import type { Writer } from "./writer";

const { conditionalGroup, hardline, indent } = builders;

/** `z.string().min(1)` is the root `z` and two calls. */
interface Chain {
  root: string;
  calls: [string, ...Code[]][];
  /** Whether an argument is more than a plain value, which makes a long chain break. */
  busy?: boolean;
}

const z = (method: string, ...args: Code[]): Chain => ({ root: "z", calls: [[method, ...args]] });
const then = (chain: Chain, method: string, ...args: Code[]): Chain => ({
  ...chain,
  calls: [...chain.calls, [method, ...args]],
});

function codeOf({ root, calls, busy }: Chain): Code {
  const links = calls.map(([method, ...args]): Doc => [".", method, callArguments(args)]);
  const merged = root === "z" ? 0 : 1;
  if (calls.length <= 1 + merged) return other([root, links]);
  const expanded = [
    root,
    links.slice(0, merged),
    indent(links.slice(merged).map((link) => [hardline, link])),
  ];
  const mustBreak = (busy && calls.length > 2) || links.slice(0, -1).some(utils.willBreak);
  return other(mustBreak ? expanded : conditionalGroup([[root, links], expanded]));
}

const SIMPLE: Partial<Record<Scalar, string>> = {
  boolean: "boolean",
  uuid: "uuid",
  uuid_v7: "uuid",
  date: "iso.date",
  datetime: "iso.datetime",
  utc_datetime: "iso.datetime",
  utc_datetime_usec: "iso.datetime",
  naive_datetime: "iso.datetime",
  duration: "iso.duration",
  function: "function",
  file: "any",
  term: "any",
  range: "any",
};

function scalarSchema(shape: ShapeOf<"scalar">, nonEmpty: boolean): Chain {
  const bounded = (chain: Chain, bounds: Record<string, string>) =>
    Object.entries(bounds).reduce((result, [constraint, method]) => {
      const value = numberOf(keyword(shape.constraints, constraint));
      return value === undefined ? result : then(result, method, word(String(value)));
    }, chain);
  const text = codeOf(z("string"));

  switch (shape.scalar) {
    case "string":
    case "ci_string": {
      const needsMinimum =
        nonEmpty && numberOf(keyword(shape.constraints, "min_length")) === undefined;
      const sized = bounded(needsMinimum ? then(z("string"), "min", word("1")) : z("string"), {
        min_length: "min",
        max_length: "max",
      });
      const pattern = regexOf(keyword(shape.constraints, "match"))?.toString();
      return pattern ? { ...then(sized, "regex", word(pattern)), busy: pattern.length > 7 } : sized;
    }
    case "integer":
      return bounded(then(z("number"), "int"), { min: "min", max: "max" });
    case "float":
      return bounded(z("number"), { min: "min", max: "max", greater_than: "gt", less_than: "lt" });
    case "time":
    case "time_usec":
      return then(z("string"), "time");
    case "vector":
      return z("array", codeOf(z("number")));
    case "money":
      return z("object", objectValue(["amount", "currency"].map((key) => ({ key, type: text }))));
    case "ltree":
      return aliasOf(shape) === LTREE_ALIASES.array
        ? z("array", text)
        : z("union", brackets([text, codeOf(z("array", text))]));
    default:
      return z(SIMPLE[shape.scalar] ?? "string");
  }
}

/** The type that the schema of a hand-written scalar is derived from. */
function storedType(project: Project, { base, storage, at }: TypeDefinition): TypeRef | undefined {
  return project.supports("customTypes")
    ? (base ?? (storage && project.readType(storage, undefined, at)))
    : undefined;
}

type Presence = Pick<KeyedInput, "nullable" | "optional">;

export class ZodWriter {
  constructor(
    private readonly w: Writer,
    private readonly suffix: string,
    /** The resource whose schema is being written, which other schemas may lead back to. */
    private readonly owner?: string,
  ) {}

  /** `isStored` is for the storage type of a custom type, which has no constraints, not even default ones. */
  #schema(node: TypeNode, { nonEmpty = false, isStored = false } = {}): Chain {
    const { w } = this;
    const { shape } = node;
    const written = definitionsOf(shape)
      .map((one) => stringOf(one.zod))
      .find((code) => code);
    if (written) return { root: written, calls: [] };
    const stored = shape.kind === "custom" && storedType(w.project, shape.definition);
    if (stored && !node.repeats) return this.#schema(node.into(stored), { isStored: true });
    const isString = shape.kind === "scalar" && shape.scalar.endsWith("string");
    const [outermost] = definitionsOf(shape);
    if (
      (outermost?.clients.typescript.typeName && !isString && !w.project.supports("customTypes")) ||
      node.repeats
    )
      return z("any");
    const inner = (part: TypeRef) =>
      this.#schema(node.into(part), { isStored: isStored && shape.wrappers.length === 0 });

    switch (shape.kind) {
      case "scalar":
        return scalarSchema(
          shape,
          w.project.supports("nonEmptyStrings") && !isStored
            ? !booleanOf(keyword(shape.constraints, "allow_empty?"))
            : nonEmpty,
        );
      case "enum":
        return z("enum", brackets(shape.values.toSorted(compareText).map(literal)));
      case "array":
        return z("array", codeOf(inner(shape.item)));
      case "fields": {
        const properties = keyedMembers(w.names, shape).map((field) => {
          const { type, allowNil } = field.declared;
          return this.#property(field, inner(type), { nullable: allowNil, optional: allowNil });
        });
        return { ...z("object", objectValue(properties)), busy: true };
      }
      case "untyped":
        return shape.instanceOf
          ? z("object", objectValue([]))
          : z("record", codeOf(z("string")), codeOf(z("any")));
      case "union": {
        const arms = keyedMembers(w.names, shape).map(({ key, declared }) => {
          const property = w.property(declared, key, codeOf(inner(declared.type)));
          return codeOf(z("object", objectValue([property])));
        });
        return arms.length > 0 ? { ...z("union", brackets(arms)), busy: true } : z("any");
      }
      case "resource":
        return this.#reference(shape.resource);
      default:
        return z("any");
    }
  }

  #reference(resource: Resource): Chain {
    const name = identifier(this.w.names.resourceType(resource) + this.suffix);
    this.w.needs.zodSchemas.push(resource.name);
    const leadsBack =
      this.owner &&
      reachable([resource.name], discovery(this.w.project).heldBy).includes(this.owner);
    return leadsBack ? z("lazy", word(`(): z.ZodType => ${name}`)) : { root: name, calls: [] };
  }

  #property({ key, declared }: Keyed, schema: Chain, { nullable, optional }: Presence): Property {
    const takesNull = nullable && this.w.project.supports("nullableArguments");
    const modifiers = [...(takesNull ? ["nullable"] : []), ...(optional ? ["optional"] : [])];
    const chain = modifiers.reduce((result, method) => then(result, method), schema);
    return this.w.property(declared, key, codeOf(chain));
  }

  field(field: Keyed, presence: Presence): Property {
    const { type, allowNil } = field.declared;
    const schema = this.#schema(typeTree(this.w.project, type), { nonEmpty: !allowNil });
    return this.#property(field, schema, presence);
  }

  writeType(alias: string, origin: Declared, type: TypeRef): void {
    const name = identifier(alias + this.suffix);
    const schema = codeOf(this.#schema(typeTree(this.w.project, type)));
    this.w.declare(name, "value", origin, constDeclaration(name, docOf(schema)));
  }

  writeResource(resource: Resource): void {
    const { names } = this.w;
    const properties = keyedAttributes(names, resource).map(({ key, declared }) =>
      this.field(
        { key, declared },
        { nullable: declared.allowNil, optional: !needsValue(declared) },
      ),
    );
    this.writeObject(identifier(names.resourceType(resource) + this.suffix), resource, properties);
  }

  writeObject(name: string, origin: Declared, properties: Property[]): void {
    const schema = codeOf(z("object", objectValue(properties, true)));
    this.w.declare(name, "value", origin, constDeclaration(name, docOf(schema)));
  }
}
