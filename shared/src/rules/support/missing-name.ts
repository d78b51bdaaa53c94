import { absenceOf } from "../../introspection/completeness";
import type { Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { nearMissAmong } from "./did-you-mean";

/** The level of a finding about a name that is not among a resource's `candidates`, or `undefined` to stay silent. */
export function severityOfMissing(
  project: Project,
  resource: Resource,
  name: string,
  candidates: { name: string }[],
): "error" | "warning" | undefined {
  const absence = absenceOf(project, resource, name);
  if (!absence) return undefined;
  if (absence === "certain" || resource.gaps.length === 0) return "error";
  return nearMissAmong(name, candidates) ? "warning" : undefined;
}
