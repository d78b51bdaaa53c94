import { byName } from "../../collections";
import type { Term } from "../../elixir/term";
import { findAttribute } from "../../introspection/fields";
import type { Action, Resource } from "../../model/model";
import type { ActionTarget } from "../../policies/requirement";
import { fieldProblem, NeedsElixir, type Fault } from "../errors";
import { compile } from "../expressions/compile";
import { evaluate } from "../expressions/evaluate";
import type { Hop } from "../expressions/expression";
import { dictionary, type JsonObject } from "../json";
import type { CastInput } from "../parse/input";
import { attributeAt, Caster } from "../values/cast";
import { equal, toJson, type Fields, type Value } from "../values/value";
import type { Attempt, Managed } from "./guard";
import type { Records } from "./records";

/** An action's input on its way through changes and validations. Reads and generic actions have one too. */
export class Changeset implements Attempt {
  readonly resource: Resource;
  readonly action: Action;
  readonly args: Fields;
  readonly changes: Fields;
  readonly defaults = dictionary<Value>();
  readonly invalid: Set<string>;
  readonly problems: Fault[];
  readonly beforeSave: (() => void)[] = [];
  readonly afterSave: ((row: Fields) => void)[] = [];
  /** Attributes that a step in `beforeSave` will set. */
  readonly promised = new Set<string>();
  readonly managed = new Map<string, Managed>();
  skippedChange = false;

  constructor(
    readonly records: Records,
    { resource, action }: ActionTarget,
    input: CastInput,
    /** The record before an update or destroy. */
    readonly data?: Fields,
  ) {
    this.resource = resource;
    this.action = action;
    this.args = input.args;
    this.changes = input.attributes;
    this.invalid = input.invalid;
    this.problems = input.problems;
  }

  get row(): Fields {
    return Object.assign(dictionary<Value>(), this.data, this.defaults, this.changes);
  }

  isArgument(name: string): boolean {
    return byName(this.action.arguments, name) !== undefined;
  }

  attribute(name: string): Value {
    return this.row[name] ?? null;
  }

  /** The value of the argument with this name, or else of the attribute. */
  get(name: string): Value {
    return this.isArgument(name) ? (this.args[name] ?? null) : this.attribute(name);
  }

  isChanging(name: string): boolean {
    return name in this.changes && !equal(this.changes[name] ?? null, this.data?.[name] ?? null);
  }

  set(name: string, value: Value): void {
    const attribute = findAttribute(this.resource, name);
    if (!attribute) throw new NeedsElixir(`\`${name}\` is not an attribute that Ash Lens knows`);
    const caster = new Caster(this.records.context);
    const cast = caster.cast(attribute.type, toJson(value), attributeAt(this.clientName(name)));
    if (cast === undefined) this.invalid.add(name);
    else this.changes[name] = cast;
    this.problems.push(...caster.problems);
  }

  /** A field in the term has its value from before the action. In a create, it has its current value. */
  evaluate(term: Term | undefined): Value {
    const { records } = this;
    return evaluate(
      compile(records.context, this.resource, term),
      records.scope(this.data ?? this.row, { args: this.args }),
    );
  }

  clientName(name: string): string {
    const { names } = this.records.context;
    return this.isArgument(name)
      ? names.argument(this.resource, this.action, name)
      : names.field(this.resource, name);
  }

  fault(name: string, message: string, vars: JsonObject = {}, type = "invalid_attribute"): Fault {
    return fieldProblem(type, message, [this.clientName(name)], { vars });
  }
}

export interface WriteOptions {
  /** Ignores inputs that the action does not take, as forms and managed relationships do. */
  lenient?: boolean;
  /** The relationship by which a record is written. Policies apply only if the hop has an `access`. */
  through?: Hop;
}

/** How a change writes the related records that it manages. */
export interface RelatedWrites {
  create(target: ActionTarget, json: JsonObject, preset?: Fields, options?: WriteOptions): Fields;
  update(target: ActionTarget, json: JsonObject, data: Fields, options?: WriteOptions): Fields;
}
