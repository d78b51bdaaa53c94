import { sectionOf } from "../../model/options";
import { code } from "../../prose";
import type { Breach, CheckContext, Checks } from "../checks";
import type { Resource } from "../../model/model";

function unlistedVersions(resource: Resource, { project }: CheckContext): Breach[] {
  const section = sectionOf(resource, "paper_trail");
  const domain = project.domain(resource.domain ?? "");
  if (!domain || domain.gaps.length > 0 || section?.term("version_resource")) return [];
  const [listing, version] = [sectionOf(domain, "resources"), `${resource.name}.Version`];
  // Any extension of the domain may list the versions, as AshPaperTrail.Domain does.
  const mayBeListed =
    domain.resources.includes(version) ||
    !domain.resources.includes(resource.name) ||
    domain.extensions.some(
      (name) => !/^Ash(Typescript|Graphql|JsonApi|Admin|Phoenix|\.Policy)\b/.test(name),
    ) ||
    !!(listing?.term("allow") ?? listing?.term("allow_unregistered?"));
  const message = `${domain.name} has to list ${version}, or have the extension AshPaperTrail.Domain.`;
  return mayBeListed ? [] : [{ at: section?.statement.nameAt ?? resource.nameAt, message }];
}

function requiredActors(resource: Resource): Breach[] {
  const actors = sectionOf(resource, "paper_trail")?.nested("belongs_to_actor") ?? [];
  return (actors.length > 1 ? actors : [])
    .filter((actor) => !actor.flag("allow_nil?", true))
    .map(({ statement }) => ({
      at: statement.nameAt,
      fails: true,
      message: `A version has only one of its actors, so each ${code("belongs_to_actor")} has to allow nil.`,
    }));
}

export const paperTrailChecks: Checks = {
  resource: {
    extension: "AshPaperTrail.Resource",
    check: (resource, context) => [
      ...unlistedVersions(resource, context),
      ...requiredActors(resource),
    ],
  },
};
