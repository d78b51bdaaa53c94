import { isPresent } from "../../collections";
import { keyword, type Term } from "../../elixir/term";
import { findField, isValueField } from "../../introspection/fields";
import type { Action, Resource, Step } from "../../model/model";
import { sectionOf } from "../../model/options";
import { stepsOf } from "../../model/steps";
import type { Context } from "../context";
import { cannotRun, Compiler } from "../expressions/compile";
import { apply, fieldOf, type Query } from "../expressions/expression";
import type { RowTest } from "./guard";

export function combine(...parts: (Partial<Query> | undefined)[]): Query {
  const queries = parts.filter(isPresent);
  return {
    filters: queries.flatMap(({ filters = [] }) => filters),
    sort: queries.flatMap(({ sort = [] }) => sort),
    limit: queries.find(({ limit }) => limit !== undefined)?.limit,
    offset: queries.find(({ offset }) => offset !== undefined)?.offset,
  };
}

/** The part of a query that policies add. */
export function allowedBy(test: RowTest | undefined): Pick<Query, "filters"> {
  return { filters: test ? [{ kind: "allowed", test }] : [] };
}

export function describeStep({ kind }: Step, resource: Resource, action: Action): string {
  const noun = {
    change: "change",
    validate: "validation",
    prepare: "preparation",
    filter: "filter",
    pipe_through: "pipeline",
  }[kind];
  return `a ${noun} of \`${action.name}\` in ${resource.name}`;
}

function prepared(compiler: Compiler, does: Term, hasOwnSort: boolean): Partial<Query> {
  if (does.kind === "call" && does.name === "set_context") return {};
  if (does.kind !== "call" || does.name !== "build") return cannotRun(does);
  const option = (key: string) => keyword(does.args[0], key);
  return combine(compiler.query(option), {
    sort: hasOwnSort ? [] : compiler.sort(option("default_sort")),
  });
}

/** A read action's own query: the base filter, its `get_by`, its filters and its `build` preparations. */
export function readingOf(
  context: Context,
  resource: Resource,
  action: Action | undefined,
  { hasOwnSort = false, applies = (step: Step) => !keyword(step.options, "where") } = {},
): Query {
  const compiler = new Compiler(context, resource);
  const base = sectionOf(resource, "resource")?.term("base_filter");
  const parts = [
    base &&
      context.attempt(`the base filter of ${resource.name}`, () => ({
        filters: [compiler.filter(base)],
      })),
  ];
  for (const name of action?.getBy ?? []) {
    const field = findField(resource, name);
    if (field && isValueField(field))
      parts.push({ filters: [apply("==", fieldOf(resource, field), { kind: "argument", name })] });
  }
  const steps = (action ? stepsOf(resource, action) : []).map((step) => {
    if (!action || step.kind === "validate") return undefined;
    return context.attempt(describeStep(step, resource, action), () => {
      if (!applies(step)) return undefined;
      return step.kind === "filter"
        ? { filters: [compiler.filter(step.does)] }
        : prepared(compiler, step.does, hasOwnSort);
    });
  });
  return combine(...parts, ...steps);
}
