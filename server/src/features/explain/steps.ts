import type { Bound } from "../../../../shared/src/dsl/binding";
import { encloses, innermost, type Span } from "../../../../shared/src/elixir/span";
import { booleanOf, itemsOf, keyword, type Term } from "../../../../shared/src/elixir/term";
import type { Action, Resource, Step } from "../../../../shared/src/model/model";
import { optionOf } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";
import { stepsOf } from "../../../../shared/src/model/steps";
import { PHASES, type ExplainedStep } from "./explanation";
import { termSource } from "./source-text";

const ORIGINS: Partial<Record<string, ExplainedStep["origin"]>> = {
  actions: "action",
  pipelines: "pipeline",
  changes: "global",
  validations: "global",
  preparations: "global",
};

function statementWith(statements: readonly Bound[], does: Term): Bound | undefined {
  for (const statement of statements) {
    const found = statement.args[0] === does ? statement : statementWith(statement.body, does);
    if (found) return found;
  }
  return undefined;
}

/** The statement that declares a step. An extension's step has none. */
function declarationOf(resource: Resource, { does }: Step) {
  for (const section of resource.sections) {
    const origin = ORIGINS[section.name];
    const statement = origin && statementWith(section.body, does);
    if (statement) return { origin, at: statement.at };
  }
  return { origin: does.kind === "unknown" ? "pipeline" : "extension", at: does.at } as const;
}

function foreignModuleAt(project: Project, resource: Resource, at: Span): string | undefined {
  if (encloses(resource.at, at)) return undefined;
  return innermost(project.sources.summary(at.file)?.modules ?? [], at.file, at.start)?.name;
}

/** A hook such as `after_action(fn)`, and a delayed validation, run later than they are declared. */
function phaseOf(action: Action, step: Step, isGlobal: boolean): ExplainedStep["phase"] {
  const { kind, does, options } = step;
  if (kind === "filter") return "filter";
  if (kind === "validate") {
    const isDelayed = isGlobal && booleanOf(optionOf(action, "delay_global_validations?"));
    return isDelayed || booleanOf(keyword(options, "before_action?")) ? "before_action" : "prepare";
  }
  const word = does.kind === "call" && !does.receiver ? does.name : "";
  return PHASES.find((phase) => phase === word && phase.includes("_")) ?? "prepare";
}

/** The step that replaces the data layer: the `run` of a generic action, or a `manual`. */
function implementationOf(project: Project, resource: Resource, action: Action): ExplainedStep[] {
  return ["run", "manual"].flatMap((word) => {
    const term = optionOf(action, word);
    if (!term) return [];
    return {
      source: `${word} ${termSource(project, term)}`,
      at: term.at,
      phase: "run",
      origin: "action",
      writtenIn: foreignModuleAt(project, resource, term.at),
      where: [],
      onlyWhenValid: false,
    };
  });
}

/** An action's preparations, changes and validations, in the order in which they run. */
export function explainSteps(project: Project, resource: Resource, action: Action) {
  const steps = stepsOf(resource, action).map((step): ExplainedStep => {
    const { origin, at } = declarationOf(resource, step);
    return {
      source: `${step.kind} ${termSource(project, step.does)}`,
      at,
      phase: phaseOf(action, step, origin === "global"),
      origin,
      writtenIn: foreignModuleAt(project, resource, at),
      where: itemsOf(keyword(step.options, "where")).map((one) => termSource(project, one)),
      onlyWhenValid: booleanOf(keyword(step.options, "only_when_valid?")) === true,
    };
  });
  return [...steps, ...implementationOf(project, resource, action)].sort(
    (a, b) => PHASES.indexOf(a.phase) - PHASES.indexOf(b.phase),
  );
}
