import { unique } from "../collections";
import { modelled } from "../extensions";
import { queryFor, queryForBy, stableQueryBy } from "../memo";
import type { Resource } from "../model/model";
import { possibleAdditions, unboundedGaps } from "../model/possible-additions";
import type { Project } from "../model/project";

/**
 * Whether the model holds every name of a resource or domain. In a `nearly` complete module, an
 * extension may add a few names, and `absenceOf` tells which.
 */
export type Completeness = "complete" | "nearly" | "incomplete";

/** The reasons why a resource or domain may declare arbitrary names that the model lacks. */
export const whyIncomplete = queryForBy((project: Project, name): string[] => {
  const [module, dsl] = [project.resource(name) ?? project.domain(name), project.dsl(name)];
  if (!module || !dsl) return ["its source was not found"];
  if (!project.packages.hasKnownAsh()) return ["the DSL of Ash 2 is not known"];
  const unread = dsl.vocabulary.extensions.filter(
    (extension) => project.extensionEffect(extension).kind === "unknown",
  );
  return unique([
    ...unboundedGaps(module, project.extensionEffect).map(({ reason }) => reason),
    ...unread.map((extension) => `the extension ${extension} may add fields or actions`),
    ...(dsl.mayDeclareMore ? ["it has a statement that may be a macro"] : []),
  ]);
}, stableQueryBy);

export const completenessOf = queryForBy((project: Project, name): Completeness => {
  if (whyIncomplete(project, name).length > 0) return "incomplete";
  const isChanged = project
    .dsl(name)
    ?.vocabulary.extensions.some((one) => project.extensionEffect(one).kind !== "none");
  return isChanged ? "nearly" : "complete";
}, stableQueryBy);

export function isComplete(project: Project, module: Pick<Resource, "name">): boolean {
  return completenessOf(project, module.name) === "complete";
}

export interface PartlyChecked {
  resource: string;
  reasons: string[];
}

/** The resources with declarations that cannot be read. Only near misses are reported on them. */
export const partlyChecked = queryFor((project: Project): PartlyChecked[] =>
  project
    .resourceNames()
    .map((resource) => ({ resource, reasons: whyIncomplete(project, resource) }))
    .filter(({ reasons }) => reasons.length > 0),
);

const extensionsOf = queryForBy(
  (project: Project, name) => project.dsl(name)?.vocabulary.extensions ?? [],
  stableQueryBy,
);

/** Whether a resource is incomplete only because of extensions that add nothing but fields. */
const hidesOnlyFields = queryForBy((project: Project, name) => {
  const effects = extensionsOf(project, name)
    .map((one) => project.extensionEffect(one))
    .filter(({ kind }) => kind !== "none");
  return (
    effects.length > 0 &&
    effects.every((effect) => effect.kind === "unknown" && effect.addsOnlyFields) &&
    whyIncomplete(project, name).length === effects.length
  );
}, stableQueryBy);

/**
 * How sure it is that a resource lacks a name which its model does not have. The absence is `unproven`
 * if the resource is only partly read, so that only a near miss is worth reporting. The result is
 * `undefined` if an extension may add that very name, or if the resource's file does not parse.
 */
export function absenceOf(
  project: Project,
  resource: Resource,
  name: string,
  mayBeField = true,
): "certain" | "unproven" | undefined {
  if (modelled(resource.extensions).some((one) => one.mayAdd?.(name))) return undefined;
  if (!mayBeField && hidesOnlyFields(project, resource.name)) return "certain";
  if (completenessOf(project, resource.name) === "incomplete")
    return project.signature(resource.name)?.syntax.damaged ? undefined : "unproven";
  const mayBeAdded = possibleAdditions(
    resource,
    project.extensionEffect,
    extensionsOf(project, resource.name),
  );
  return mayBeAdded(name) ? undefined : "certain";
}
