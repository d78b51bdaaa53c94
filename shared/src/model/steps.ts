import type { Statement } from "../elixir/expand";
import { atomsOf, keyword, list, pair } from "../elixir/term";
import type { Action, DslModule, Resource, Step } from "./model";
import { mergedSection, Options } from "./options";

const KINDS = ["change", "validate", "prepare", "filter"] as const;

export function readSteps(body: readonly Statement[]): Step[] {
  return body.flatMap((statement) => {
    const kind = KINDS.find((known) => known === statement.name);
    const [does, ...args] = statement.args;
    if (!kind || !does) return [];
    // A step that cannot be read hides no field or action, so it leaves no gap in the model.
    const { entries } = new Options({ ...statement, args }, [], []);
    const options = list(
      entries.map(({ key, value }) => pair(key, value)),
      statement.at,
    );
    return [{ kind, does, options }];
  });
}

/** A section that only matters when an action runs, and so is not read with the rest of the model. */
export function runtimeSection(module: DslModule, name: string): Options | undefined {
  const section = mergedSection(module.sections, name);
  return section && new Options(section, [], []);
}

/** An action's own steps, and those that the resource has for every action of its type. */
export function stepsOf(resource: Resource, action: Action): Step[] {
  const shared = (section: string, byDefault: string[]) =>
    readSteps(runtimeSection(resource, section)?.statement.body ?? []).filter(({ options }) => {
      const on = keyword(options, "on");
      const types = on ? atomsOf(on).map(({ name }) => name) : byDefault;
      return types.includes(action.type);
    });
  return [
    ...shared("preparations", ["read"]),
    ...action.steps,
    ...shared("changes", ["create", "update"]),
    ...shared("validations", ["create", "update"]),
  ];
}
