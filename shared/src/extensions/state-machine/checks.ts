import { byName, unique } from "../../collections";
import {
  atomOf,
  atomsOf,
  booleanOf,
  isFullyKnown,
  isKnown,
  keyword,
  type Term,
} from "../../elixir/term";
import type { Attribute, Resource } from "../../model/model";
import { optionOf, sectionOf, type Options } from "../../model/options";
import type { Project } from "../../model/project";
import { builtInName } from "../../model/type-ref";
import { code, listOf } from "../../prose";
import { entitiesOf, type Breach, type Checks } from "../checks";

interface Machine {
  section: Options;
  transitions: Options[];
  /** The states, without those in `deprecated_states`. */
  states: string[];
}

/** The values that an attribute's type allows, `false` for a type that has no fixed set, or `undefined`. */
function valuesOf(project: Project, { type }: Attribute): Term | false | undefined {
  if (type.kind !== "named") return type.kind === "array" ? false : undefined;
  const name = builtInName(type.module);
  if (name) return name === "atom" && (keyword(type.constraints, "one_of") ?? false);
  return project.typeDefinition(type.module)?.values;
}

function ofAttribute(project: Project, resource: Resource, { section, states }: Machine): Breach[] {
  const attribute = byName(resource.fields, section.atom("state_attribute")?.name ?? "state");
  if (attribute?.kind !== "attribute" || attribute.addedBy) return [];
  const refused = (why: string, option?: string, value = ""): Breach[] => [
    {
      at: attribute.nameAt,
      fails: true,
      message: `${code(attribute.name)} holds the state, so ${why}.`,
      ...(option && { remedy: { of: resource, on: attribute, option, value } }),
    },
  ];
  const values = valuesOf(project, attribute);
  if (values === false)
    return refused(`it has to be an enum, or an ${code(":atom")} with ${code("one_of")}`);
  if (attribute.allowNil)
    return refused(`it needs ${code("allow_nil? false")}`, "allow_nil?", "false");
  const initial = section.atom("default_initial_state")?.name;
  const isComparable = !attribute.default || attribute.default.kind === "atom";
  if (
    initial &&
    states.includes(initial) &&
    isComparable &&
    atomOf(attribute.default)?.name !== initial
  )
    return refused(`its default has to be ${code(`:${initial}`)}`, "default", `:${initial}`);
  if (values?.kind !== "list" || !values.items.every(({ kind }) => kind === "atom")) return [];
  const has = atomsOf(values).map(({ name }) => name);
  const wanted = [...states, ...section.names("deprecated_states")];
  const missing = wanted.filter((one) => !has.includes(one));
  const surplus = has.filter((one) => !wanted.includes(one));
  if (missing.length > 0) return refused(`its values have to include ${listOf(missing.map(code))}`);
  return surplus.length > 0
    ? refused(
        `${listOf(surplus.map(code))} has to be in a transition or in ${code("extra_states")}`,
      )
    : [];
}

function ofTransition(resource: Resource, transition: Options, { states }: Machine): Breach[] {
  const named = transition.atom("action");
  const action = byName(resource.actions, named?.name);
  if (!named || action?.type !== "create") return [];
  if (!booleanOf(optionOf(action, "upsert?"))) {
    const message = `${code(named.name)} creates a record, so it has no state to leave. A transition takes an update or an upsert.`;
    return [{ at: named.at, message }];
  }
  const from = transition.names("from");
  return from.includes("*") || states.every((state) => from.includes(state))
    ? []
    : [{ at: named.at, message: `The transition of an upsert has to be ${code("from: :*")}.` }];
}

/** A `transition_state` that no transition allows fails on every record. */
function ofChanges(resource: Resource, { section, transitions, states }: Machine): Breach[] {
  const covers = (one: Options, option: string, name: string) =>
    one.names(option).some((other) => other === name || other === "*");
  // A misspelt action has a finding of its own.
  const isMisspelt = (name: string) => name !== "*" && !byName(resource.actions, name);
  if (transitions.some((one) => one.names("action").some(isMisspelt))) return [];
  return resource.actions.flatMap((action) =>
    action.steps.flatMap(({ does }) => {
      const target =
        does.kind === "call" && does.name === "transition_state" ? atomOf(does.args[0]) : undefined;
      if (!target || !states.includes(target.name)) return [];
      const { name, at } = target;
      if (action.type === "create") {
        if (optionOf(action, "upsert?") || section.names("initial_states").includes(name))
          return [];
        return {
          at,
          message: `${code(name)} is not an initial state, so a create cannot start in it.`,
        };
      }
      const allows = (one: Options) =>
        covers(one, "action", action.name) && covers(one, "to", name);
      if (action.type !== "update" || transitions.some(allows)) return [];
      return { at, message: `No transition lets ${code(action.name)} go to ${code(name)}.` };
    }),
  );
}

export const stateMachineChecks: Checks = {
  resource: {
    extension: "AshStateMachine",
    check(resource, { project }) {
      const section = sectionOf(resource, "state_machine");
      const transitions = entitiesOf(section, "transitions");
      const isRead = ({ statement: { given, inline } }: Options) =>
        given.every(({ value }) => isFullyKnown(value)) && (!inline || isKnown(inline));
      if (!section?.term("initial_states") || ![section, ...transitions].every(isRead)) return [];
      const states = unique([
        ...transitions.flatMap((one) => [...one.names("from"), ...one.names("to")]),
        ...section.names("initial_states"),
        ...section.names("extra_states"),
      ]).filter((name) => name !== "*");
      const machine = { section, transitions, states };
      return [
        ...ofAttribute(project, resource, machine),
        ...transitions.flatMap((transition) => ofTransition(resource, transition, machine)),
        ...ofChanges(resource, machine),
      ];
    },
  },
};
