import type { Project } from "../model/project";
import { SIDES, type Side } from "../sides/index";
import { apiOf } from "./api";
import type { ApiChange } from "./change";
import { Comparer } from "./comparer";
import { loadChanges } from "./loads";
import type { ApiPart } from "./parts";
import { channelsAndRoutes } from "./typescript/channels-and-routes";

/** The parts that only one library's clients have. */
const OWN_PARTS: Partial<Record<Side, (project: Project) => ApiPart[]>> = {
  typescript: channelsAndRoutes,
};

/** The changes that a client generated for `old` would notice in `now`. An unreadable part counts as unchanged. */
export function apiChanges(old: Project | undefined, now: Project | undefined): ApiChange[] {
  const whole = (project: Project | undefined, side: Side) => ({
    parts: project ? [...apiOf(project, side), ...(OWN_PARTS[side]?.(project) ?? [])] : [],
    incomplete: project ? !project.domainsAreComplete() : false,
  });
  return SIDES.flatMap((side) => {
    const comparer = new Comparer(side);
    const before = whole(old, side);
    comparer.parts([], before, whole(now, side));
    return [...comparer.changes, ...(old && now ? loadChanges(old, now, side, before.parts) : [])];
  });
}
