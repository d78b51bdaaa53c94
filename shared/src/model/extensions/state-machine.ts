import { uniqueBy } from "../../collections";
import type { Extension } from "./draft";

export const stateMachine: Extension = {
  module: "AshStateMachine",
  add(draft) {
    const section = draft.section("state_machine");
    const initial = section.atoms("initial_states");
    const states = [
      ...section
        .nested("transitions")
        .flatMap((transitions) => transitions.nested("transition", ["action"]))
        .flatMap((transition) => [...transition.atoms("from"), ...transition.atoms("to")]),
      ...initial,
      ...section.atoms("extra_states"),
      ...section.atoms("deprecated_states"),
    ].filter(({ name }) => name !== "*");

    draft.addAttribute(
      section.atom("state_attribute")?.name ?? "state",
      {
        type: "atom",
        "public?": true,
        "allow_nil?": false,
        default:
          section.atom("default_initial_state") ?? (initial.length === 1 ? initial[0] : undefined),
        constraints: { one_of: uniqueBy(states, ({ name }) => name) },
      },
      section,
    );
  },
};
