import { byName } from "../collections";
import type { Span } from "../elixir/span";
import {
  atomOf,
  atomsOf,
  entriesOf,
  entryOf,
  itemsOf,
  moduleOf,
  type Symbolic,
  type Term,
} from "../elixir/term";
import { destinationOf, findField, resourceAlong } from "../introspection/fields";
import { itemShape } from "../introspection/traversal";
import { pathOf } from "../model/infer-types";
import type { Action, Calculation, Field, Resource } from "../model/model";
import type { Project } from "../model/project";
import type { Named, Reference } from "./symbols";

/** What names mean at some place in the DSL. */
export interface Place {
  /** The resource whose fields bare names refer to. */
  subject: Resource | undefined;
  /** What `parent(…)` refers to. */
  parent?: Place | undefined;
  owner: Resource | undefined;
  action?: Action | undefined;
  calculation?: Calculation | undefined;
}

const INLINE_AGGREGATES = ["exists", "count", "first", "list", "sum", "min", "max", "avg"];

/** Built-in steps whose arguments after the first are values, not names. */
const NAME_THEN_VALUES =
  /^(set_(new_)?attribute|(attribute|argument)_(equals|does_not_equal|in)|one_of|data_one_of|match|atomic_update|increment|string_length)$/;

/** Built-in steps whose arguments name nothing on this resource. */
const NAMES_NOTHING =
  /^(actor(_\w+)?|context(_\w+)?|set_context|action_type|transition_state|accessing_from|run_oban_trigger)$/;

/** Finds the names inside DSL values: lists of fields, expressions, and steps such as changes. */
export class ReferenceCollector {
  readonly references: Reference[] = [];

  constructor(protected readonly project: Project) {}

  protected add(at: Span, to: Named): void {
    this.references.push({ at, to });
  }

  protected field(resource: Resource | undefined, name: string, at: Span): Field | undefined {
    const declared = findField(resource, name);
    if (resource && declared) this.add(at, { kind: "field", declared, resource });
    return declared;
  }

  protected action(resource: Resource | undefined, name: string, at: Span): Action | undefined {
    const declared = byName(resource?.actions, name);
    if (resource && declared) this.add(at, { kind: "action", declared, resource });
    return declared;
  }

  protected argument(
    { owner: resource, action, calculation }: Place,
    name: string,
    at: Span,
  ): boolean {
    const declared = byName((calculation ?? action)?.arguments, name);
    if (!resource || !declared) return false;
    if (calculation) this.add(at, { kind: "calculation argument", declared, resource });
    else if (action?.getBy.includes(name)) this.field(resource, name, at);
    else if (action) this.add(at, { kind: "argument", declared, resource, action });
    return true;
  }

  /** The resource that a relationship leads to, or that a field holds. */
  protected resourceBehind(field: Field | undefined): Resource | undefined {
    if (!field || field.kind === "relationship") return destinationOf(this.project, field);
    const { shape } = itemShape(this.project, field.type);
    return shape.kind === "resource" ? shape.resource : undefined;
  }

  /** `[:a, b: [:c]]`, as in a load, sort or keyword filter. */
  protected fieldTree(term: Term | undefined, place: Place): void {
    for (const item of itemsOf(term)) {
      const { key, value } = entryOf(item) ?? { key: item, value: undefined };
      if (key.kind === "list") this.fieldTree(key, place);
      else if (key.kind !== "atom") this.step(key, place);
      else if (["and", "or", "not"].includes(key.name)) this.fieldTree(value, place);
      else {
        const subject = this.resourceBehind(this.field(place.subject, key.name, key.at));
        this.fieldTree(value, { ...place, subject, parent: place });
      }
    }
  }

  protected path(term: Term | undefined, start: Resource | undefined): Resource | undefined {
    const unrelated = moduleOf(term);
    if (unrelated) return this.project.resource(unrelated);
    return atomsOf(term).reduce(
      (from, { name, at }) => this.resourceBehind(this.field(from, name, at)),
      start,
    );
  }

  /** A change, validation, preparation or policy check, built in or `{Module, options}`. */
  protected step(term: Term, place: Place): void {
    if (term.kind === "atom") {
      if (!this.argument(place, term.name, term.at)) this.field(place.subject, term.name, term.at);
    } else if (term.kind === "call") {
      this.#builtInStep(term, place);
    } else if ("items" in term) {
      const entry = entryOf(term);
      for (const part of entry ? [entry.value] : term.items) this.step(part, place);
    }
  }

  #builtInStep(call: Symbolic, place: Place): void {
    const { name, args } = call;
    const [first, ...rest] = args;
    if (!first || NAMES_NOTHING.test(name)) return;
    if (name === "expr") return this.expression(first, place);
    if (name === "action" || name === "action_is") {
      for (const action of atomsOf(first)) this.action(place.subject, action.name, action.at);
    } else if (name === "build" || name === "atomic_set") {
      for (const { key, value } of entriesOf(first))
        this.fieldTree(
          name === "build" ? value : { kind: "tuple", items: [key, value], at: key.at },
          place,
        );
    } else if (name === "load" || name === "filter" || name === "select") {
      this.fieldTree(first, place);
    } else if (name === "relates_to_actor_via") {
      this.path(first, place.subject);
    } else if (name === "manage_relationship") {
      const [argument, relationship = argument] = args.filter((arg) => arg.kind === "atom");
      if (argument) this.argument(place, argument.name, argument.at);
      if (relationship) this.field(place.subject, relationship.name, relationship.at);
    } else if (NAME_THEN_VALUES.test(name)) {
      this.step(
        first,
        /attribute|atomic|increment/.test(name)
          ? { subject: place.subject, owner: place.owner }
          : place,
      );
      for (const value of rest) if (value.kind === "call") this.step(value, place);
    } else {
      for (const arg of args) this.step(arg, place);
    }
  }

  protected expression(term: Term, place: Place): void {
    if (term.kind === "variable") this.field(place.subject, term.name, term.at);
    else if (term.kind === "call") this.#expressionCall(term, place);
    else if ("items" in term) for (const item of term.items) this.expression(item, place);
  }

  #expressionCall({ name, nameAt, receiver, args }: Symbolic, place: Place): void {
    const [first, ...rest] = args;
    const atom = atomOf(args.at(-1));
    if (receiver) {
      this.expression(receiver, place);
      this.field(resourceAlong(this.project, place.subject, pathOf(receiver)), name, nameAt);
    } else if (name === "arg" && atom) {
      this.argument(place, atom.name, atom.at);
    } else if ((name === "ref" || name === "atomic_ref") && atom) {
      this.field(this.path(rest.length > 0 ? first : undefined, place.subject), atom.name, atom.at);
    } else if (name === "parent" && first) {
      return this.expression(first, place.parent ?? place);
    } else if (name === "[]" && first?.kind === "variable" && atom) {
      this.#member(findField(place.subject, first.name), atom.name, atom.at);
    } else if (INLINE_AGGREGATES.includes(name) && first) {
      return this.#inlineAggregate(first, rest, place);
    } else if (findField(place.subject, name)?.kind === "calculation") {
      this.field(place.subject, name, nameAt);
    }
    for (const arg of args) this.expression(arg, place);
  }

  #member(field: Field | undefined, name: string, at: Span): void {
    const shape =
      field && field.kind !== "relationship"
        ? itemShape(this.project, field.type).shape
        : undefined;
    if (shape?.kind === "resource") this.field(shape.resource, name, at);
    const declared = shape?.kind === "fields" ? byName(shape.fields, name) : undefined;
    if (declared) this.add(at, { kind: "member", declared, shape });
  }

  #inlineAggregate(path: Term, rest: Term[], place: Place): void {
    this.expression(path, place);
    const subject =
      path.kind === "module"
        ? this.project.resource(path.name)
        : resourceAlong(this.project, place.subject, pathOf(path));
    const inner = { ...place, subject, parent: place };
    for (const arg of rest) {
      if (arg.kind !== "list") this.expression(arg, inner);
      for (const { key, value } of entriesOf(arg).flatMap((e) =>
        e.key.name === "query" ? entriesOf(e.value) : e,
      ))
        if (value.kind === "call") this.expression(value, inner);
        else if (["field", "sort", "filter"].includes(key.name)) this.fieldTree(value, inner);
    }
  }
}
