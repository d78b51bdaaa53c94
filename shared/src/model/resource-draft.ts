import { byName } from "../collections";
import type { Bound } from "../dsl/binding";
import type { Span } from "../elixir/span";
import {
  atom,
  boolean,
  call,
  entriesOf,
  keywordList,
  list,
  unknown,
  type Term,
} from "../elixir/term";
import type { ActionType, Declared, DslModule, Field, Identity, RelationshipKind } from "./model";
import { impliedStatement, nameOption, Options, sectionOf } from "./options";
import { implied } from "./cause";
import { readAction, type DraftAction } from "./read-actions";
import { readFields, type ReadContext } from "./read-fields";

/** DSL values in brief: a string stands for an atom, and an object for a keyword list. */
export type OptionValue =
  string | boolean | number | Term | undefined | OptionValue[] | { [key: string]: OptionValue };
export type Values = Record<string, OptionValue>;

interface ActionSpec {
  options?: Values;
  arguments?: Record<string, Values>;
  metadata?: Record<string, Values>;
}

/** A resource under construction. Extensions add to it with the entities and options of the DSL. */
export class ResourceDraft {
  fields: Field[] = [];
  actions: DraftAction[] = [];
  identities: Identity[] = [];
  #added: Pick<Declared, "cause" | "addedBy"> = {};

  constructor(
    readonly dsl: DslModule,
    private readonly context: ReadContext,
    readonly embedded: boolean,
  ) {}

  extendedBy(module: string): this {
    this.#added = implied({ kind: "extension", module });
    return this;
  }

  /** A section that is not written reads as an empty one. */
  section(name: string): Options {
    const at = this.dsl.useAt;
    const { gaps } = this.context;
    return (
      sectionOf(this.dsl, name, gaps) ??
      new Options(impliedStatement(name, [], { nameAt: at, at }), gaps)
    );
  }

  markIncomplete(reason: string, at: Span): void {
    this.context.gaps.push(unknown(reason, at));
  }

  /** The means to add declarations, which get their spans from the section or statement that causes them. */
  additionsBy(cause: Options): Additions {
    return new Additions(this, this.context, cause, this.#added);
  }

  /** A module as the value of an option. */
  module(name: string): Term {
    return { kind: "module", name, at: this.dsl.useAt };
  }

  /** A default that a function gives, such as `DateTime.utc_now`. */
  computed(functionName: string): Term {
    return call(functionName, [], this.dsl.useAt);
  }

  /** The type of one of the resource's fields, for an argument that mirrors it. */
  typeOf(name: string): OptionValue {
    const field = byName(this.fields, name);
    if (field?.kind !== "attribute" || field.type.kind !== "named") return "string";
    return { kind: "module", name: field.type.module, at: field.nameAt };
  }
}

/** Adds to a draft. As in the transformers of most extensions, a name that the user has declared is left alone. */
export class Additions {
  constructor(
    private readonly draft: ResourceDraft,
    private readonly context: ReadContext,
    private readonly cause: Options,
    private readonly added: Pick<Declared, "cause" | "addedBy">,
  ) {}

  /** `entity` may be a preset, such as `uuid_primary_key`. */
  attribute(name: string, options: Values, entity = "attribute"): void {
    if (!byName(this.draft.fields, name))
      this.#fields("attributes", this.#statement(entity, name, options));
  }

  relationship(kind: RelationshipKind, name: string, options: Values): void {
    if (!byName(this.draft.fields, name))
      this.#fields("relationships", this.#statement(kind, name, options));
  }

  calculation(name: string, spec: Omit<ActionSpec, "metadata">): void {
    const body = this.#statements("argument", spec.arguments);
    this.#fields("calculations", this.#statement("calculate", name, spec.options, body));
  }

  identity(name: string, keys: string[], options?: Values): void {
    const { identities } = this.draft;
    const declared = new Options(this.#statement("identity", name, options)).declared();
    if (declared && !byName(identities, name))
      identities.push({ ...declared, keys, ...this.added });
  }

  action(type: ActionType, name: string, spec: ActionSpec = {}): void {
    const { actions } = this.draft;
    if (byName(actions, name)) return;
    const body = [
      ...this.#statements("argument", spec.arguments),
      ...this.#statements("metadata", spec.metadata),
    ];
    const mark = <T>(item: T) => ({ ...item, ...this.added });
    for (const action of readAction(this.#statement(type, name, spec.options, body), this.context))
      actions.push(
        mark({
          ...action,
          arguments: action.arguments.map(mark),
          metadata: action.metadata.map(mark),
        }),
      );
  }

  #fields(section: string, statement: Bound): void {
    const { fields } = this.draft;
    for (const field of readFields(section, statement, this.context))
      if (!byName(fields, field.name)) fields.push({ ...field, ...this.added });
  }

  #statements(entity: string, all: Record<string, Values> = {}): Bound[] {
    return Object.entries(all).map(([name, options]) => this.#statement(entity, name, options));
  }

  #statement(entity: string, name: string, options: Values = {}, body?: Bound[]): Bound {
    const { statement } = this.cause;
    const { nameAt } = statement;
    const given = [nameOption(atom(name, nameAt)), ...entriesOf(toKeywords(options, nameAt))];
    return impliedStatement(entity, given, statement, body);
  }
}

function toKeywords(values: Values, at: Span): Term {
  return keywordList(
    Object.fromEntries(Object.entries(values).map(([key, v]) => [key, toTerm(v, at)])),
    at,
  );
}

function toTerm(value: OptionValue, at: Span): Term | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "string") return atom(value, at);
  if (typeof value === "boolean") return boolean(value, at);
  if (typeof value === "number") return { kind: "number", value, at };
  if (Array.isArray(value))
    return list(
      value.flatMap((item) => toTerm(item, at) ?? []),
      at,
    );
  return isTerm(value) ? value : toKeywords(value, at);
}

function isTerm(value: Term | Values): value is Term {
  return "kind" in value && "at" in value;
}
