import { uniqueBy } from "../../collections";
import { byDefault, followed, named } from "../../dsl/meaning";
import { family } from "../../dsl/meanings/built-ins";
import type { Atom } from "../../elixir/syntax";
import type { DslModule } from "../../model/model";
import { sectionOf, type Options } from "../../model/options";
import type { ChangeCall, ChangeOutcome, Extension, Package } from "../package";
import words from "./words.json";

const machineOf = (resource: DslModule) => sectionOf(resource, "state_machine");

const stateAttribute = (resource: DslModule) =>
  machineOf(resource)?.atom("state_attribute")?.name ?? "state";

const initialStates = (resource: DslModule) => machineOf(resource)?.atoms("initial_states") ?? [];

function transitionsIn(section: Options | undefined): Options[] {
  const groups = section?.nested("transitions") ?? [];
  return groups.flatMap((group) => group.nested("transition"));
}

function statesIn(section: Options | undefined): Atom[] {
  const states = [
    ...transitionsIn(section).flatMap((one) => [...one.atoms("from"), ...one.atoms("to")]),
    ...["initial_states", "extra_states", "deprecated_states"].flatMap(
      (option) => section?.atoms(option) ?? [],
    ),
  ];
  return uniqueBy(states, ({ name }) => name).filter(({ name }) => name !== "*");
}

function transitionState({ resource, action, target, stored }: ChangeCall): ChangeOutcome {
  const attribute = stateAttribute(resource);
  const from = stored(attribute);
  const covers = (names: string[], name: string) => names.includes(name) || names.includes("*");
  const isAllowed =
    from === undefined
      ? initialStates(resource).some(({ name }) => name === target)
      : transitionsIn(machineOf(resource)).some(
          (one) =>
            covers(one.names("action"), action.name) &&
            covers(one.names("from"), from) &&
            covers(one.names("to"), target),
        );
  if (isAllowed) return { attribute, value: target };
  const message = `\`${action.name}\` has no transition from ${from ?? "the start"} to ${target}.`;
  return { attribute, error: { type: "no_matching_transition", message } };
}

const extension: Extension = {
  module: "AshStateMachine",
  add(draft) {
    const section = draft.section("state_machine");
    const initial = section.atoms("initial_states");
    draft.additionsBy(section).attribute(section.atom("state_attribute")?.name ?? "state", {
      type: "atom",
      "public?": true,
      "allow_nil?": false,
      default:
        section.atom("default_initial_state") ?? (initial.length === 1 ? initial[0] : undefined),
      constraints: { one_of: statesIn(section) },
    });
  },
  names: { state: (resource) => statesIn(machineOf(resource)), "initial state": initialStates },
  changes: { transition_state: transitionState },
};

export const stateMachine: Package = {
  app: "ash_state_machine",
  namespace: "AshStateMachine",
  words,
  meanings: {
    state_machine: {
      action: named(["update action", "create action"], { besides: ["*"] }),
      state_attribute: byDefault("attribute", "state"),
      default_initial_state: named("initial state"),
      initial_states: followed("state"),
      from: followed("state"),
      to: followed("state"),
    },
  },
  builtIns: family("change", { transition_state: "state", next_state: "" }, extension.module),
  extensions: [extension],
};
