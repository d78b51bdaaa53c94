import { isPresent } from "../collections";
import type { Atom } from "../elixir/syntax";
import { atomOf, atomsOf, itemsOf, keyword, moduleOf, type Term } from "../elixir/term";
import { queryForBy } from "../memo";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { actorResources, RELATES_TO_ACTOR, valuesIn } from "./actors";
import { resourceBehind } from "./sites/names";
import { fieldSymbol, type Named } from "./symbols";

/** The key, or list of keys, that a term reads from the actor: `:role` in `actor(:role)`. */
function readFromActor(term: Term): Term | undefined {
  if (term.kind === "tuple") {
    const [tag, value] = term.items;
    if (atomOf(tag)?.name === "_actor") return value;
    const isCheck = moduleOf(tag) === "Ash.Policy.Check.ActorAttributeEquals";
    return isCheck ? keyword(value, "attribute") : undefined;
  }
  if (term.kind !== "call") return undefined;
  if (term.receiver && !moduleOf(term.receiver)?.startsWith("Ash.")) return undefined;
  if (term.name === "actor" || term.name === "actor_attribute_equals") return term.args[0];
  return RELATES_TO_ACTOR.includes(term.name) ? keyword(term.args[1], "field") : undefined;
}

/** The paths that a value reads from the actor, such as `[:team, :plan]` in `^actor([:team, :plan])`. */
export function actorPathsIn(term: Term): Atom[][] {
  const path = readFromActor(term);
  const parts = term.kind === "call" ? term.args : "items" in term ? term.items : [];
  const steps = itemsOf(path);
  const computed = steps.findIndex(({ kind }) => kind !== "atom");
  const known = atomsOf(path).slice(0, computed < 0 ? undefined : computed);
  return [...(known.length > 0 ? [known] : []), ...parts.flatMap(actorPathsIn)];
}

/** The paths that the DSL of a resource or a domain reads from the actor. */
export function actorPathsOf(project: Project, module: string): Atom[][] {
  const sections = (project.resource(module) ?? project.domain(module))?.sections ?? [];
  return valuesIn(sections).flatMap(actorPathsIn);
}

function fieldsNamed(resources: (Resource | undefined)[], name: string): Named[] {
  return resources.map((resource) => fieldSymbol(resource, name)).filter(isPresent);
}

const fieldsOfAnyResource = queryForBy((project: Project, name) =>
  fieldsNamed(
    project.resourceNames().map((resource) => project.resource(resource)),
    name,
  ),
);

/**
 * The fields that each key of a path may be. The first key is proved if exactly one known actor has the
 * field. If no known actor has it, the actor may be any resource that does.
 */
export function fieldsOnActor<Key extends { name: string }>(
  project: Project,
  path: Key[],
): { key: Key; symbols: Named[]; isProved: boolean }[] {
  const first = path[0]?.name ?? "";
  const known = fieldsNamed(actorResources(project), first);
  let symbols = known.length > 0 ? known : fieldsOfAnyResource(project, first);
  const behind = (one: Named) =>
    one.kind === "field" ? resourceBehind(project, one.declared) : undefined;
  return path.map((key, index) => {
    if (index > 0) symbols = fieldsNamed(symbols.map(behind), key.name);
    return { key, symbols, isProved: known.length === 1 };
  });
}
