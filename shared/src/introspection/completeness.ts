import { queryForBy, stableQueryBy } from "../memo";
import { modelled } from "../extensions";
import { mayTransform } from "../model/unmodelled-extensions";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { isPlainModule } from "../model/vocabulary";

/** Whether a name that a resource or domain does not show is surely not there. */
export type Completeness = "complete" | "nearly" | "incomplete";

export const completenessOf = queryForBy((project: Project, name): Completeness => {
  const [module, dsl] = [project.resource(name) ?? project.domain(name), project.dsl(name)];
  if (!module || !dsl || module.gaps.length > 0 || dsl.mayDeclareMore) return "incomplete";
  const { extensions } = dsl.vocabulary;
  const mayAddNames = (extension: string) =>
    mayTransform(extension, project.signature) && !isPlainModule(project.signature(extension));
  if (!project.packages.hasKnownAsh() || extensions.some(mayAddNames)) return "incomplete";
  const isPartial = modelled(extensions).some((one) => one.isPartial);
  return isPartial ? "nearly" : "complete";
}, stableQueryBy);

export function isComplete(project: Project, module: Pick<Resource, "name">): boolean {
  return completenessOf(project, module.name) === "complete";
}
