import type { Span } from "../elixir/span";
import { gapIn, isKnown, itemsOf, showTerm, textOf, type Term } from "../elixir/term";
import { destinationOf, isFollowed } from "../introspection/fields";
import { membersOf, type Member, type ShapeOf } from "../introspection/shape";
import { typeTree } from "../introspection/traversal";
import type { Action, Field, Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { moneyFields } from "../model/typescript/manifest-module";
import type { ClientNames } from "../naming/client-names";
import {
  argumentProblem,
  argumentsAndFields,
  optionsProblem,
  queryOptions,
  type QueryOptions,
} from "./selection-details";
import { declaredFields } from "./typescript/declared-fields";

/** One requested field, resolved against the model. */
export interface Selected {
  declared: Field | Member;
  /** The resource that has the field. Absent for a member of a map or union. */
  resource: Resource | undefined;
  clientName: string;
  at: Span;
  args: Term | undefined;
  /** The `page`, `filter` and other options beside the `fields` of a to-many relationship. */
  options?: QueryOptions | undefined;
  nested: Selected[] | undefined;
}

/** A fault in a selection. `type` is the type of the server's error. */
export interface SelectionProblem {
  type:
    | "unknown_field"
    | "unknown_map_field"
    | "unknown_union_field"
    | "unsupported_field_combination"
    | "duplicate_field"
    | "requires_field_selection"
    | "field_does_not_support_nesting"
    | "invalid_field_selection"
    | "invalid_field_format"
    | "invalid_calculation_args"
    | "invalid_query_opts";
  message: string;
  at: Span;
  /** Client names, from the root to the field at fault. */
  path: string[];
  /** For an unknown field: the name as given, and the fields that exist. */
  unknown?: { given: string; candidates: { name: string; clientName: string }[] };
}

/** One level of a selection: the fields of a resource, map, struct or union. */
export interface Level {
  label: string;
  resource?: Resource;
  members: (Field | Member)[];
  clientName(member: { name: string }): string;
  /** Whether a member with fields of its own may be selected by name alone, as it may inside a map. */
  allowsWhole: boolean;
  /** Whether a field of this type may be selected by name alone anywhere, as Money may. */
  isValue?: boolean;
  complete: boolean;
  unknownType?: "unknown_map_field" | "unknown_union_field" | undefined;
}

interface RequestedField {
  name: string;
  at: Span;
  detail: Term | undefined;
}

/** Resolves a field selection, as a typed query or a request writes it, recursively by type. */
export class SelectionReader {
  readonly problems: SelectionProblem[] = [];

  constructor(
    private readonly project: Project,
    private readonly names: ClientNames,
    /** The names come from a request, and not from Elixir. */
    private readonly isSent = false,
  ) {}

  /** The level of an action's result, or of the field at the end of `path`. `undefined` means an unknown type. */
  levelAt(resource: Resource, action: Action, path: string[] = []): Level | "plain" | undefined {
    const root =
      action.type === "action"
        ? action.returns && this.#levelOf(action.returns)
        : this.#resourceLevel(resource);
    return path.reduce((level, name) => {
      const member =
        typeof level === "object" && this.names.resolve(name, level.members, level.clientName);
      return member ? this.innerLevel(member) : undefined;
    }, root);
  }

  read(resource: Resource, action: Action, fields: Term): Selected[] {
    const level = this.levelAt(resource, action);
    if (level && level !== "plain") return this.#select(level, fields, []);
    if (level === "plain" && itemsOf(fields).length > 0)
      this.#report(
        "invalid_field_selection",
        `The result of \`${action.name}\` has no fields to select.`,
        fields.at,
        [],
      );
    return [];
  }

  #report(type: SelectionProblem["type"], message: string, at: Span, path: string[]): void {
    this.problems.push({ type, message, at, path });
  }

  #reportUnknown(level: Level, { name, at }: RequestedField, parent: string[]): void {
    const candidates = level.members.map((one) => ({
      name: one.name,
      clientName: level.clientName(one),
    }));
    this.problems.push({
      type: level.unknownType ?? "unknown_field",
      message: `${level.label} has no field \`${name}\` that a client can select.`,
      at,
      path: [...parent, this.names.format(name)],
      unknown: { given: name, candidates },
    });
  }

  #resourceLevel(resource: Resource): Level {
    const { side } = this.names;
    const isReachable = (field: Field) => {
      const destination = destinationOf(this.project, field);
      return !destination || isFollowed(destination, side) || destination.gaps.length > 0;
    };
    return {
      label: resource.name,
      resource,
      members: resource.fields.filter((field) => field.public && isReachable(field)),
      clientName: ({ name }) => this.names.field(resource, name),
      allowsWhole: false,
      complete: resource.gaps.length === 0 && !resource.clients[side].fieldNames.gap,
    };
  }

  /** `undefined` when the type is unknown. */
  #levelOf(type: TypeRef): Level | "plain" | undefined {
    const { shape } = typeTree(this.project, type).innermost;
    const declared = declaredFields(this.project, this.names.side, shape);
    if (declared === "unknown") return undefined;
    if (declared) return { ...this.#fieldsLevel(declared), isValue: true };
    switch (shape.kind) {
      case "unknown":
      case "array":
        return undefined;
      case "resource":
        return this.#resourceLevel(shape.resource);
      case "fields":
        return this.#fieldsLevel(shape);
      case "union":
        return {
          label: "this union",
          members: shape.members,
          clientName: ({ name }) => this.names.member(shape, name),
          allowsWhole: false,
          complete: true,
          unknownType: "unknown_union_field",
        };
      default:
        return shape.kind === "scalar" && shape.scalar === "money"
          ? this.#moneyLevel(type)
          : "plain";
    }
  }

  #fieldsLevel(shape: ShapeOf<"fields">): Level {
    return {
      label: `this ${shape.container}`,
      members: shape.fields,
      clientName: ({ name }) => this.names.typeField(shape, name),
      allowsWhole: true,
      complete: !this.names.typeFieldMapping(shape)?.gap,
      unknownType:
        shape.container === "map" && !this.names.typeFieldMapping(shape)
          ? "unknown_map_field"
          : undefined,
    };
  }

  #moneyLevel({ at }: TypeRef): Level | "plain" {
    if (!this.project.supports("manifestTypes", this.names.side)) return "plain";
    return {
      label: "Money",
      members: membersOf(this.project, moneyFields(at)),
      clientName: ({ name }) => this.names.format(name),
      allowsWhole: true,
      isValue: true,
      complete: true,
    };
  }

  #requests(fields: Term, path: string[]): RequestedField[] {
    return itemsOf(fields).flatMap((item): RequestedField[] => {
      if (!isKnown(item)) return [];
      const entries = item.kind === "map" ? item.items : [item];
      return entries.flatMap((entry) => {
        const [key, detail] = entry.kind === "tuple" ? entry.items : [entry];
        const name = key?.kind === "number" ? undefined : textOf(key);
        if (key && name) return [{ name, at: key.at, detail }];
        if (key && isKnown(key))
          this.#report(
            "invalid_field_format",
            `\`${showTerm(key)}\` is not a field name.`,
            key.at,
            path,
          );
        return [];
      });
    });
  }

  #select(level: Level, fields: Term, parent: string[]): Selected[] {
    const seen = new Set<string>();
    return this.#requests(fields, parent).flatMap((request) => {
      const { name, at } = request;
      const resolve = this.isSent ? "resolveSent" : "resolve";
      const declared = this.names[resolve](name, level.members, level.clientName);
      if (!declared) {
        if (level.complete) this.#reportUnknown(level, request, parent);
        return [];
      }
      const clientName = level.clientName(declared);
      const path = [...parent, clientName];
      if (seen.has(declared.name))
        this.#report("duplicate_field", `\`${name}\` is selected twice.`, at, path);
      seen.add(declared.name);
      const details = this.#details(level, declared, request, path);
      return { declared, resource: level.resource, clientName, at, ...details };
    });
  }

  #details(
    level: Level,
    declared: Field | Member,
    request: RequestedField,
    path: string[],
  ): Pick<Selected, "args" | "options" | "nested"> {
    const { name, at, detail } = request;
    const kind = "kind" in declared ? declared.kind : "member";
    const call = argumentsAndFields(detail);

    const options = this.project.supports("nestedQueries", this.names.side)
      ? queryOptions(declared, detail)
      : undefined;
    const result = { args: call?.args, options, nested: undefined };
    const refuse = (type: SelectionProblem["type"], message: string) => {
      this.#report(type, message, at, path);
      return result;
    };
    const fields = (call ?? options) ? call?.fields : detail;
    if (detail && gapIn(detail)) return result;
    const problem = options
      ? optionsProblem(declared, name, options, call)
      : argumentProblem(declared, request, call);
    if (problem) return refuse(problem.type, problem.message);

    const inner = this.innerLevel(declared);
    if (!inner) return result;
    if (inner === "plain") {
      const takesNoArguments = "arguments" in declared && declared.arguments.length === 0;
      if (takesNoArguments && detail?.kind === "map" && (!call || call.args))
        return refuse("invalid_calculation_args", `\`${name}\` takes no arguments.`);
      if (!fields) return result;
      const type =
        kind === "attribute" || (kind === "calculation" && !call)
          ? "field_does_not_support_nesting"
          : "invalid_field_selection";
      return refuse(type, `\`${name}\` is a plain value, with no fields to select.`);
    }
    if (!fields && (level.allowsWhole || inner.isValue)) return result;
    const isUnionObject = fields?.kind === "map" && inner.unknownType === "unknown_union_field";
    if (fields && fields.kind !== "list" && !isUnionObject)
      return refuse("unsupported_field_combination", `The fields of \`${name}\` must be a list.`);
    if (fields && itemsOf(fields).length > 0)
      return { ...result, nested: this.#select(inner, fields, path) };
    return refuse(
      "requires_field_selection",
      `\`${name}\` needs a list of its own fields to select.`,
    );
  }

  innerLevel(declared: Field | Member): Level | "plain" | undefined {
    if ("type" in declared) return this.#levelOf(declared.type);
    const destination = destinationOf(this.project, declared);
    return destination && this.#resourceLevel(destination);
  }
}

export function flattenSelection(selected: Selected[]): Selected[] {
  return selected.flatMap((item) => [item, ...flattenSelection(item.nested ?? [])]);
}
