import { uniqueBy } from "../../collections";
import type { Atom } from "../../elixir/syntax";
import type { Options } from "../options";
import type { Extension } from "./draft";

export function stateMachineStates(section: Options): Atom[] {
  const states = [
    ...section
      .nested("transitions")
      .flatMap((transitions) => transitions.nested("transition", ["action"]))
      .flatMap((transition) => [...transition.atoms("from"), ...transition.atoms("to")]),
    ...section.atoms("initial_states"),
    ...section.atoms("extra_states"),
    ...section.atoms("deprecated_states"),
  ];
  return uniqueBy(states, ({ name }) => name).filter(({ name }) => name !== "*");
}

export const stateMachine: Extension = {
  module: "AshStateMachine",
  add(draft) {
    const section = draft.section("state_machine");
    const initial = section.atoms("initial_states");
    draft.addAttribute(
      section.atom("state_attribute")?.name ?? "state",
      {
        type: "atom",
        "public?": true,
        "allow_nil?": false,
        default:
          section.atom("default_initial_state") ?? (initial.length === 1 ? initial[0] : undefined),
        constraints: { one_of: stateMachineStates(section) },
      },
      section,
    );
  },
};
