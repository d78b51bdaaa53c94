/** Answers each kind of check for a request. */
import { atomsOf, booleanOf, entriesOf, type Term } from "../../elixir/term";
import { findField, primaryKeyOf } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { CheckAnswer } from "../../policies/decision";
import { mentionsActor } from "../../policies/expression";
import type { AttributeChange, Check } from "../../policies/policy";
import { answerFor } from "../../policies/requirement";
import { NeedsElixir } from "../errors";
import { runsAtomically } from "../execute/atomic";
import type { Records } from "../execute/records";
import { Compiler } from "../expressions/compile";
import { evaluate } from "../expressions/evaluate";
import { apply, constant, hopAlong, type Expression, type Hop } from "../expressions/expression";
import { isTruthy } from "../expressions/functions";
import { dictionary, isObject } from "../json";
import { equal, getPath, toJson, type Fields, type Value } from "../values/value";
import { actionContext, type PolicySubject } from "./subject";

type CheckOf<Kind> = Extract<Check, { kind: Kind }>;

export interface CheckEnvironment {
  /** The records without a guard, since a check sees every record. */
  records: Records;
  /** The Ash context that the `context` handler returned. */
  context: Fields;
  /** Whether the config has `no_filter_static_forbidden_reads?: false`. */
  isQuiet: boolean;
  /** The answer of a handler that stands in for a custom check. */
  standIn(name: string, subject: PolicySubject, options: Value): CheckAnswer<Fields> | undefined;
}

/** The options of a custom check as data. A module becomes its name, and an unreadable term becomes null. */
function plain(term: Term | undefined): Value {
  if (term?.kind === "string" || term?.kind === "number") return term.value;
  if (term?.kind === "module") return term.name;
  if (term?.kind === "atom")
    return ["true", "false", "nil"].includes(term.name) ? (booleanOf(term) ?? null) : term.name;
  if (!term || !("items" in term)) return null;
  const entries = entriesOf(term);
  return entries.length > 0 || term.kind === "map"
    ? dictionary(entries.map(({ key, value }) => [key.name, plain(value)]))
    : term.items.map(plain);
}

function readsRecord(expression: Expression): boolean {
  if (expression.kind === "call") return expression.args.some(readsRecord);
  return expression.kind !== "value" && expression.kind !== "argument";
}

function fieldsIn(expression: Expression): string[] {
  if (expression.kind === "call") return expression.args.flatMap(fieldsIn);
  if (expression.kind !== "field") return [];
  return [[...expression.path.map((hop) => hop.relationship.name), expression.field.name].join()];
}

export class CheckAnswerer {
  readonly #compiler: Compiler;

  constructor(
    private readonly environment: CheckEnvironment,
    private readonly subject: PolicySubject,
  ) {
    const { context } = environment.records;
    this.#compiler = new Compiler(context, subject.resource, undefined, (term) => {
      const path = atomsOf(term.args[0]).map(({ name }) => name);
      if (term.name === "context") return constant(this.#context(path));
      const changed = term.name === "atomic_ref" ? this.#newValue(path[0] ?? "") : undefined;
      return changed === undefined ? undefined : constant(changed);
    });
  }

  readonly answer = (check: Check): CheckAnswer<Fields> => {
    try {
      return answerFor(this.subject, check) ?? this.#ask(check);
    } catch (error) {
      if (error instanceof NeedsElixir) return "unknown";
      throw error;
    }
  };

  #ask(check: Check): CheckAnswer<Fields> {
    const { records, standIn } = this.environment;
    const { context } = records;
    const { attempt, through, request, action, isForFields } = this.subject;
    switch (check.kind) {
      case "actor_present":
      case "actor_absent":
        return !!context.actor === (check.kind === "actor_present");
      case "actor_attribute":
        return (
          !!context.actor &&
          equal(context.actorField([check.attribute.name]), this.#value(check.value))
        );
      case "context":
        return equal(this.#context(check.path), this.#value(check.value));
      case "just_created":
        return !!isForFields && action.type === "create" && action.name === check.action;
      case "accessing_from":
        return (
          through?.from.name === check.resource && through.relationship.name === check.relationship
        );
      case "relates_to_actor":
        return !!context.actor && this.#relatesToActor(check);
      case "relating_to_actor":
        return !!context.actor && this.#relatingToActor(check.relationship);
      case "changing_attributes":
        return this.#changing(check.changes);
      case "changing_relationships":
        return check.names.some((name) => attempt?.managed.has(name));
      case "selecting":
      case "loading":
        return this.#selects(check.path, check.kind === "selecting");
      case "filtering_on":
        return !!request?.filters.flatMap(fieldsIn).includes(check.path.join());
      case "expression":
        if (!context.actor && mentionsActor(check.expression)) return false;
        return this.#filter(this.#compiler.filter(check.expression));
      case "custom":
        return standIn(check.name, this.subject, plain(check.options)) ?? "unknown";
      default:
        return "unknown";
    }
  }

  #scope(row?: Fields) {
    return this.environment.records.scope(row, { args: this.subject.attempt?.args });
  }

  #value(term: Term): Value {
    return evaluate(this.#compiler.expression(term), this.#scope());
  }

  #context(path: string[]): Value {
    const { records, context } = this.environment;
    // Only Elixir writes the private context, so a library's own flag is never set in a request.
    return path[0] === "private"
      ? null
      : getPath(actionContext(records, this.subject, context), path);
  }

  /** The value of an expression that is the same for every record, or else `undefined`. */
  #settled(expression: Expression): Value | undefined {
    if (!readsRecord(expression)) return evaluate(expression, this.#scope());
    if (expression.kind !== "call" || !["and", "or", "not"].includes(expression.name))
      return undefined;
    const operands = expression.args.map((operand) => this.#settled(operand));
    if (expression.name === "or" && operands.some((one) => one !== undefined && isTruthy(one)))
      return true;
    if (expression.name === "and" && operands.some((one) => one !== undefined && !isTruthy(one)))
      return false;
    return operands.every((one) => one !== undefined)
      ? evaluate(apply(expression.name, ...operands.map(constant)), this.#scope())
      : undefined;
  }

  #filter(expression: Expression): CheckAnswer<Fields> {
    const { records, isQuiet } = this.environment;
    const { action, isForFields } = this.subject;
    const settled = this.#settled(expression);
    // With `isQuiet`, a read leaves even a constant null to the data layer. Other actions take null
    // as false.
    if (settled === null && isQuiet && action.type === "read" && !isForFields) return () => null;
    if (settled !== undefined) return isTruthy(settled);
    const opposite = apply("not", expression);
    return (row) =>
      records.matches(expression, this.#scope(row)) ||
      (records.matches(opposite, this.#scope(row)) ? false : null);
  }

  #hop(from: Resource, name: string): Hop {
    const hop = hopAlong(this.environment.records.context.project, from, findField(from, name));
    if (!hop) throw new NeedsElixir();
    return hop;
  }

  #relatesToActor({ path, field }: CheckOf<"relates_to_actor">): CheckAnswer<Fields> {
    const { records } = this.environment;
    const hops: Hop[] = [];
    for (const name of path) hops.push(this.#hop(hops.at(-1)?.to ?? this.subject.resource, name));
    const keys = primaryKeyOf(hops.at(-1)?.to ?? this.subject.resource).map(({ name }) => ({
      name,
      wanted: field
        ? (records.context.actorField([field.name, name]) ??
          records.context.actorField([`${field.name}_${name}`]))
        : records.context.actorField([name]),
    }));
    if (keys.length === 0) throw new NeedsElixir();
    const isActor = (row: Fields) =>
      keys.every(({ name, wanted }) => wanted !== null && equal(row[name] ?? null, wanted));
    return (row) =>
      hops
        .reduce((rows, hop) => rows.flatMap((one) => records.related(hop, one)), [row])
        .some(isActor);
  }

  /** The new value of an attribute, or `undefined` if the action does not change the attribute. */
  #newValue(name: string): Value | undefined {
    const { attempt, action } = this.subject;
    if (!attempt) return undefined;
    const isChanging =
      action.type === "create"
        ? name in attempt.changes || (attempt.defaults[name] ?? null) !== null
        : runsAtomically(attempt)
          ? name in attempt.changes
          : attempt.isChanging(name);
    return isChanging ? (attempt.row[name] ?? null) : undefined;
  }

  #relatingToActor(name: string): boolean {
    const { context } = this.environment.records;
    const { relationship, to } = this.#hop(this.subject.resource, name);
    const key = relationship.destinationAttribute;
    const wanted = context.actorField([key]);
    if (wanted === null) return false;
    const changed = this.#newValue(relationship.sourceAttribute);
    if (changed !== undefined) return equal(changed, wanted);
    const { inputs = [], relates = false } = this.subject.attempt?.managed.get(name) ?? {};
    const [input = null] = inputs;
    const given = isObject(input) ? (input[context.names.field(to, key)] ?? input[key]) : input;
    return relates && inputs.length === 1 && equal(given ?? null, toJson(wanted));
  }

  #changing(changes: AttributeChange[]): CheckAnswer<Fields> {
    const { actor } = this.environment.records.context;
    const parts = changes.flatMap(({ name, from, to }) => {
      const value = this.#newValue(name);
      if (value === undefined) return constant(false);
      if (!actor && [from, to].some((one) => one && mentionsActor(one))) return constant(false);
      const { expression } = this.#compiler;
      return [
        to && apply("==", constant(value), expression(to)),
        from && apply("==", expression({ kind: "variable", name, at: from.at }), expression(from)),
      ].filter((part) => part !== undefined);
    });
    return this.#filter(apply("and", ...parts));
  }

  /** A request that names no attribute selects them all. */
  #selects(path: string[], isAttribute: boolean): CheckAnswer<Fields> {
    const { request, resource } = this.subject;
    if (!request) return "unknown";
    const names = request.template.map(({ declared }) => declared.name);
    const hasAttribute = (name = "") => findField(resource, name)?.kind === "attribute";
    if (isAttribute) return !names.some(hasAttribute) || path.every((one) => names.includes(one));
    let { template } = request;
    for (const name of path) {
      const field = template.find(({ declared }) => declared.name === name);
      if (!field) return false;
      template = field.nested ?? [];
    }
    return !hasAttribute(path[0]);
  }
}
