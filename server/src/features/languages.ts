import { queryFor, stableQuery } from "../../../shared/src/memo";
import type { Project } from "../../../shared/src/model/project";
import { LIBRARIES, SIDES, type Side } from "../../../shared/src/sides/index";
import type { Workspace } from "../workspace/workspace";

function uses(project: Project, side: Side): boolean {
  const { app } = LIBRARIES[side];
  return (
    project.sources.mixProjects().some(({ dependencies }) => dependencies.includes(app)) ||
    project.config().apps.has(app) ||
    project.domainNames().some((name) => project.domain(name)?.exposed[side].length)
  );
}

const usedLanguages = queryFor(
  (project: Project) => SIDES.filter((side) => uses(project, side)),
  stableQuery,
);

/** The client languages of hover and lenses: those that the user chose, or else those that the project uses. */
export function shownLanguages(workspace: Workspace, project: Project): Side[] {
  return workspace.settingsFor(project.sources.root).languages ?? usedLanguages(project);
}
