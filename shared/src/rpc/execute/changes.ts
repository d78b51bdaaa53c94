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
import { findField } from "../../introspection/fields";
import { runtimeSection } from "../../model/steps";
import { notFound, problem } from "../errors";
import { cannotRun, Compiler } from "../expressions/compile";
import { add } from "../expressions/functions";
import { toText } from "../values/value";
import type { Changeset, RelatedWrites } from "./changeset";
import { cascadeDestroy, manageRelationship } from "./manage-relationship";

type Change = (subject: Changeset, name: string, written: Symbolic, writer: RelatedWrites) => void;

function increment(subject: Changeset, name: string, amount: number): void {
  subject.set(
    name,
    add([subject.data?.[name] ?? subject.attribute(name), amount], subject.records.context),
  );
}

const setToExpression: Change = (subject, name, { args }) =>
  subject.set(name, subject.evaluate(args[1]));

/** AshStateMachine's change. */
const transitionState: Change = (subject, target) => {
  const machine = runtimeSection(subject.resource, "state_machine");
  const attribute = machine?.atom("state_attribute")?.name ?? "state";
  const from = subject.data && toText(subject.data[attribute] ?? null);
  const covers = (names: string[], name: string) => names.includes(name) || names.includes("*");
  const isAllowed =
    from === undefined
      ? machine?.names("initial_states").includes(target)
      : machine
          ?.nested("transitions")
          .flatMap((transitions) => transitions.nested("transition", ["action"]))
          .some(
            (one) =>
              covers(one.names("action"), subject.action.name) &&
              covers(one.names("from"), from) &&
              covers(one.names("to"), target),
          );
  if (isAllowed) return subject.set(attribute, target);
  const message = `\`${subject.action.name}\` has no transition from ${from ?? "the start"} to ${target}.`;
  subject.problems.push(
    problem("no_matching_transition", message, { fields: [subject.clientName(attribute)] }),
  );
};

const CHANGES = new Map(
  Object.entries<Change>({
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
    transition_state: transitionState,
    manage_relationship: manageRelationship,
    cascade_destroy: cascadeDestroy,
  }),
);

/** These change nothing that a client could see. */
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
  (CHANGES.get(term.name) ?? cannotRun(term))(
    subject,
    atomOf(term.args[0])?.name ?? "",
    term,
    writer,
  );
}
