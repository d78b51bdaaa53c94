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
import type { ActionType, Declared, DslModule, Field, Identity } from "./model";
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

/** A resource under construction, to which extensions add in the words of the DSL. */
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

  /** Like the transformers of most extensions, it leaves alone what the user has declared. */
  addField(section: string, entity: string, name: string, options: Values, cause: Options): void {
    if (!byName(this.fields, name)) this.#read(section, statementOf(entity, name, options, cause));
  }

  addCalculation(name: string, spec: Omit<ActionSpec, "metadata">, cause: Options): void {
    const body = statementsOf("argument", spec.arguments, cause);
    this.#read("calculations", statementOf("calculate", name, spec.options ?? {}, cause, body));
  }

  addIdentity(name: string, keys: string[], options: Values, cause: Options): void {
    const declared = new Options(statementOf("identity", name, options, cause)).declared();
    if (declared && !byName(this.identities, name))
      this.identities.push({ ...declared, keys, ...this.#added });
  }

  /** A module as the value of an option. */
  module(name: string): Term {
    return { kind: "module", name, at: this.dsl.useAt };
  }

  /** A default that a function gives, such as `DateTime.utc_now`. */
  computed(functionName: string): Term {
    return call(functionName, [], this.dsl.useAt);
  }

  #read(section: string, statement: Bound): void {
    for (const field of readFields(section, statement, this.context))
      if (!byName(this.fields, field.name)) this.fields.push({ ...field, ...this.#added });
  }

  addAttribute(name: string, options: Values, cause: Options): void {
    this.addField("attributes", "attribute", name, options, cause);
  }

  addAction(type: ActionType, name: string, spec: ActionSpec, cause: Options): void {
    if (byName(this.actions, name)) return;
    const body = [
      ...statementsOf("argument", spec.arguments, cause),
      ...statementsOf("metadata", spec.metadata, cause),
    ];
    const statement = statementOf(type, name, spec.options ?? {}, cause, body);
    const mark = <T>(item: T) => ({ ...item, ...this.#added });
    for (const action of readAction(statement, this.context))
      this.actions.push(
        mark({
          ...action,
          arguments: action.arguments.map(mark),
          metadata: action.metadata.map(mark),
        }),
      );
  }

  /** The type of one of the resource's fields, for an argument that mirrors it. */
  typeOf(name: string): OptionValue {
    const field = byName(this.fields, name);
    if (field?.kind !== "attribute" || field.type.kind !== "named") return "string";
    return { kind: "module", name: field.type.module, at: field.nameAt };
  }
}

function statementsOf(
  entity: string,
  all: Record<string, Values> | undefined,
  cause: Options,
): Bound[] {
  return Object.entries(all ?? {}).map(([name, options]) =>
    statementOf(entity, name, options, cause),
  );
}

function statementOf(
  entity: string,
  name: string,
  options: Values,
  { statement }: Options,
  body?: Bound[],
): Bound {
  const { nameAt } = statement;
  const given = [nameOption(atom(name, nameAt)), ...entriesOf(toKeywords(options, nameAt))];
  return impliedStatement(entity, given, statement, body);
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
