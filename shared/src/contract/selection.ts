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
  /** The resource that it is a field of, unless it is a member of a map or union. */
  resource: Resource | undefined;
  clientName: string;
  at: Span;
  args: Term | undefined;
  /** Those beside the `fields` of a to-many relationship. */
  options?: QueryOptions | undefined;
  nested: Selected[] | undefined;
}

/** The types are those of the server's errors. */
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

/** Where fields can be chosen: a resource, or a map, struct or union. */
export interface Level {
  label: string;
  resource?: Resource;
  members: (Field | Member)[];
  clientName(member: { name: string }): string;
  /** Inside a map, a field that has fields of its own may be asked for whole. */
  allowsWhole: boolean;
  /** A field of this type may be selected by its name alone too, as Money may. */
  isValue?: boolean;
  complete: boolean;
  unknownType?: "unknown_map_field" | "unknown_union_field" | undefined;
}

interface Request {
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

  /** What can be chosen from an action's result, or from the field at the end of a path of names. */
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

  #requests(fields: Term, path: string[]): Request[] {
    return itemsOf(fields).flatMap((item): Request[] => {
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
      const declared = this.names[this.isSent ? "resolveSent" : "resolve"](
        name,
        level.members,
        level.clientName,
      );
      if (!declared) {
        const candidates = level.members.map((m) => ({
          name: m.name,
          clientName: level.clientName(m),
        }));
        const message = `${level.label} has no field \`${name}\` that a client can select.`;
        const path = [...parent, this.names.format(name)];
        if (level.complete)
          this.problems.push({
            type: level.unknownType ?? "unknown_field",
            message,
            at,
            path,
            unknown: { given: name, candidates },
          });
        return [];
      }
      const clientName = level.clientName(declared);
      const path = [...parent, clientName];
      if (seen.has(declared.name))
        this.#report("duplicate_field", `\`${name}\` is selected twice.`, at, path);
      seen.add(declared.name);
      return {
        declared,
        resource: level.resource,
        clientName,
        at,
        ...this.#details(level, declared, request, path),
      };
    });
  }

  #details(
    level: Level,
    declared: Field | Member,
    request: Request,
    path: string[],
  ): Pick<Selected, "args" | "options" | "nested"> {
    const { name, at, detail } = request;
    const kind = "kind" in declared ? declared.kind : "member";
    const call = argumentsAndFields(detail);

    const options = this.project.supports("nestedQueries", this.names.side)
      ? queryOptions(declared, detail)
      : undefined;
    const result = { args: call?.args, options, nested: undefined };
    const fields = (call ?? options) ? call?.fields : detail;
    if (detail && gapIn(detail)) return result;
    const problem = options
      ? optionsProblem(declared, name, options, call)
      : argumentProblem(declared, request, call);
    if (problem) {
      this.#report(problem.type, problem.message, at, path);
      return result;
    }

    const inner = this.innerLevel(declared);
    if (!inner) return result;
    if (inner === "plain") {
      const takesNoArguments = "arguments" in declared && declared.arguments.length === 0;
      if (takesNoArguments && detail?.kind === "map" && (!call || call.args)) {
        this.#report("invalid_calculation_args", `\`${name}\` takes no arguments.`, at, path);
        return result;
      }
      const type =
        kind === "attribute" || (kind === "calculation" && !call)
          ? "field_does_not_support_nesting"
          : "invalid_field_selection";
      if (fields)
        this.#report(type, `\`${name}\` is a plain value, with no fields to select.`, at, path);
      return result;
    }
    if (!fields && (level.allowsWhole || inner.isValue)) return result;
    const isUnionObject = fields?.kind === "map" && inner.unknownType === "unknown_union_field";
    if (fields && fields.kind !== "list" && !isUnionObject) {
      this.#report(
        "unsupported_field_combination",
        `The fields of \`${name}\` must be a list.`,
        at,
        path,
      );
      return result;
    }
    if (fields && itemsOf(fields).length > 0)
      return { ...result, nested: this.#select(inner, fields, path) };
    this.#report(
      "requires_field_selection",
      `\`${name}\` needs a list of its own fields to select.`,
      at,
      path,
    );
    return result;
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
