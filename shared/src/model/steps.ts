import type { Bound } from "../dsl/binding";
import {
  atomOf,
  atomsOf,
  booleanOf,
  itemsOf,
  keyword,
  keywordList,
  list,
  mergeKeywords,
  pair,
  unknown,
} from "../elixir/term";
import type { Action, Resource, Step } from "./model";
import { optionOf, sectionOf } from "./options";

const KINDS = ["change", "validate", "prepare", "filter", "pipe_through"] as const;

/** A `pipe_through` is kept in its place as a step, until `stepsOf` puts the pipeline there. */
export function readSteps(body: readonly Bound[]): Step[] {
  return body.flatMap((statement) => {
    const kind = KINDS.find((known) => known === statement.name);
    const [does] = statement.args;
    if (!kind || !does) return [];
    const given = statement.given.filter(({ form }) => form !== "argument");
    const options = list(
      given.map(({ key, value }) => pair(key, value)),
      statement.at,
    );
    return [{ kind, does, options }];
  });
}

/** The steps that a `pipe_through` stands for. Its `where` conditions come before those of each step. */
function pipedSteps(resource: Resource, action: Action, { does, options }: Step): Step[] {
  const first = action.type === "read" || action.type === "action" ? "prepare" : "change";
  const pipelines = sectionOf(resource, "pipelines")?.statement.body ?? [];
  return itemsOf(does).flatMap((name): Step[] => {
    const pipeline = pipelines.find(
      ({ args }) => atomOf(name) && atomOf(args[0])?.name === atomOf(name)?.name,
    );
    if (!pipeline)
      return [{ kind: first, does: unknown("its pipeline was not found", name.at), options }];
    const steps = readSteps(pipeline.body);
    return [first, "validate"]
      .flatMap((kind) => steps.filter((step) => step.kind === kind))
      .map((step) => {
        const where = [options, step.options].flatMap((one) => itemsOf(keyword(one, "where")));
        const merged = where.length > 0 && keywordList({ where: list(where, does.at) }, does.at);
        return merged ? { ...step, options: mergeKeywords(step.options, merged) ?? merged } : step;
      });
  });
}

/** An action's own steps, and those that the resource has for every action of its type. */
export function stepsOf(resource: Resource, action: Action): Step[] {
  const shared = (section: string, byDefault: string[]) =>
    readSteps(sectionOf(resource, section)?.statement.body ?? []).filter(({ options }) => {
      const on = keyword(options, "on");
      const types = on ? atomsOf(on).map(({ name }) => name) : byDefault;
      return types.includes(action.type);
    });
  const skipsShared = booleanOf(optionOf(action, "skip_global_validations?"));
  return [
    ...shared("preparations", ["read"]),
    ...action.steps.flatMap((step) =>
      step.kind === "pipe_through" ? pipedSteps(resource, action, step) : step,
    ),
    ...shared("changes", ["create", "update"]),
    ...(skipsShared ? [] : shared("validations", ["create", "update"])),
  ];
}
