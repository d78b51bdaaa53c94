import { unique } from "../collections";
import type { Statement } from "../elixir/expand";
import {
  atomsOf,
  booleanOf,
  isNil,
  keyword,
  moduleOf,
  type Symbolic,
  type Term,
} from "../elixir/term";
import { resourceAlong } from "../introspection/fields";
import { comparedQueryBy, queryFor, queryForBy } from "../memo";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";

/** These built-ins take a relationship, or a path of relationships, that leads to the actor. */
export const RELATES_TO_ACTOR = ["relate_actor", "relates_to_actor_via", "relating_to_actor"];

function withNested(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...withNested(statement.body)]);
}

function callsWithin(term: Term): Symbolic[] {
  if (term.kind === "call") return [term, ...term.args.flatMap(callsWithin)];
  return "items" in term ? term.items.flatMap(callsWithin) : [];
}

/** The arguments of every statement in some DSL sections, at any depth. */
export function valuesIn(sections: Statement[]): Term[] {
  return withNested(sections).flatMap(({ args }) => args);
}

function relatedAsActor(project: Project, resource: Resource): string[] {
  const calls = valuesIn(resource.sections).flatMap(callsWithin);
  return calls.flatMap(({ name, args: [path, options] }) => {
    // With `field: :team`, the relationship leads to the actor's team and not to the actor.
    if (!RELATES_TO_ACTOR.includes(name) || !isNil(keyword(options, "field"))) return [];
    const steps = atomsOf(path).map((step) => step.name);
    const isWhole =
      steps.length > 0 && (path?.kind !== "list" || steps.length === path.items.length);
    return (isWhole && resourceAlong(project, resource, steps)?.name) || [];
  });
}

/** AshPaperTrail has `belongs_to_actor :user, App.User`, and AshAdmin `actor? true`. */
function declaredAsActor(resource: Resource): string[] {
  return withNested(resource.sections).flatMap(({ name, args }) => {
    if (name === "belongs_to_actor") return moduleOf(args[1]) ?? [];
    return name === "actor?" && booleanOf(args[0]) ? resource.name : [];
  });
}

const actorsShownBy = queryForBy((project: Project, name): string[] => {
  const resource = project.resource(name);
  if (!resource) return [];
  return unique([
    ...(resource.extensions.includes("AshAuthentication") ? [name] : []),
    ...relatedAsActor(project, resource),
    ...declaredAsActor(resource),
  ]);
}, comparedQueryBy);

/**
 * The resources that the DSL shows to be actors. The list is never known to be complete: a caller may
 * pass any record, struct or map as `actor:`.
 */
export const actorNames = queryFor((project: Project) =>
  unique(project.resourceNames().flatMap((name) => actorsShownBy(project, name))),
);

export function actorResources(project: Project): Resource[] {
  return actorNames(project).flatMap((name) => project.resource(name) ?? []);
}
