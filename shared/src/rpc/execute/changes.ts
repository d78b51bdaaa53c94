import {
  atom,
  atomOf,
  booleanOf,
  call,
  keyword,
  numberOf,
  type Symbolic,
  type Term,
} from "../../elixir/term";
import { modelled } from "../../extensions";
import { findField } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import { notFound, problem } from "../errors";
import { cannotRun, Compiler } from "../expressions/compile";
import { add } from "../expressions/functions";
import { toText } from "../values/value";
import type { Changeset, RelatedWrites } from "./changeset";
import { cascadeDestroy, manageRelationship } from "./manage-relationship";

type ChangeImplementation = (
  subject: Changeset,
  name: string,
  written: Symbolic,
  writer: RelatedWrites,
) => void;

function increment(subject: Changeset, name: string, amount: number): void {
  subject.set(name, add([subject.data?.[name] ?? subject.attribute(name), amount]));
}

const setToExpression: ChangeImplementation = (subject, name, { args }) =>
  subject.set(name, subject.evaluate(args[1]));

/** A change that one of the resource's extensions provides, such as `transition_state`. */
function extensionChange({ extensions }: Resource, name: string): ChangeImplementation | undefined {
  const run = modelled(extensions).flatMap(({ changes }) => changes?.[name] ?? [])[0];
  if (!run) return undefined;
  return (subject, target) => {
    const { resource, action, data } = subject;
    const outcome = run({
      resource,
      action,
      target,
      stored: (key) => data && toText(data[key] ?? null),
    });
    if ("value" in outcome) return subject.set(outcome.attribute, outcome.value);
    const fields = [subject.clientName(outcome.attribute)];
    subject.problems.push(problem(outcome.error.type, outcome.error.message, { fields }));
  };
}

const CHANGES = new Map(
  Object.entries<ChangeImplementation>({
    set_attribute(subject, name, { args: [, term, options] }) {
      const value = subject.evaluate(term);
      if (booleanOf(keyword(options, "new?")) && name in subject.changes) return;
      if (value !== null || booleanOf(keyword(options, "set_when_nil?")) !== false)
        subject.set(name, value);
    },
    set_new_attribute(subject, name, { args }) {
      if (!(name in subject.changes)) subject.set(name, subject.evaluate(args[1]));
    },
    atomic_update: setToExpression,
    atomic_set: setToExpression,
    increment: (subject, name, { args }) =>
      increment(subject, name, numberOf(keyword(args[1], "amount")) ?? 1),
    optimistic_lock: (subject, name) => increment(subject, name, 1),
    prevent_change(subject, name) {
      if (subject.isChanging(name)) subject.problems.push(subject.fault(name, "cannot be changed"));
    },
    relate_actor(subject, name, written) {
      const relationship = findField(subject.resource, name);
      if (relationship?.kind !== "relationship" || relationship.relation !== "belongs_to")
        return cannotRun(written);
      const { at } = written;
      subject.set(
        relationship.sourceAttribute,
        subject.evaluate(call("actor", [atom(relationship.destinationAttribute, at)], at)),
      );
    },
    filter({ records, resource, data, args }, _name, written) {
      const filter = new Compiler(records.context, resource).filter(written.args[0] ?? written);
      if (data && !records.matches(filter, records.scope(data, { args }))) notFound();
    },
    manage_relationship: manageRelationship,
    cascade_destroy: cascadeDestroy,
  }),
);

/** These changes have no effect that a client could see. */
const WITHOUT_EFFECT = [
  "load",
  "select",
  "ensure_selected",
  "set_context",
  "debug_log",
  "get_and_lock",
  "get_and_lock_for_update",
];

/** Throws `NeedsElixir` for a change that is not built in. */
export function change(subject: Changeset, term: Term, writer: RelatedWrites): void {
  if (term.kind !== "call" || term.receiver) return cannotRun(term);
  if (WITHOUT_EFFECT.includes(term.name)) return;
  const run =
    CHANGES.get(term.name) ?? extensionChange(subject.resource, term.name) ?? cannotRun(term);
  run(subject, atomOf(term.args[0])?.name ?? "", term, writer);
}
