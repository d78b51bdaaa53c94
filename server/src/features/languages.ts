import { GENERATORS } from "../../../shared/src/generators";
import { type PreviewedGenerator, sideCalled } from "../../../shared/src/generators/generator";
import { queryFor, stableQuery } from "../../../shared/src/memo";
import type { Project } from "../../../shared/src/model/project";
import { isBuiltInSide, LIBRARIES, SIDES, type Side } from "../../../shared/src/sides/index";
import type { Workspace } from "../workspace/workspace";

function uses(project: Project, side: Side): boolean {
  const { app } = LIBRARIES[side];
  return (
    project.sources.mixProjects().some(({ dependencies }) => dependencies.includes(app)) ||
    project.config().apps.has(app) ||
    project.domainNames().some((name) => project.domain(name)?.exposed[side].length)
  );
}

const usedSides = queryFor(
  (project: Project) => SIDES.filter((side) => uses(project, side)),
  stableQuery,
);

function isInUse(workspace: Workspace, project: Project, generator: PreviewedGenerator): boolean {
  const sides = usedSides(project);
  const { id, fileEnding } = generator;
  if (!fileEnding) return sides.some((side: string) => side === id);
  return (
    sides.includes(sideCalled(project, generator)) && workspace.fileEndings().includes(fileEnding)
  );
}

/** The built-in languages for hover and lenses: those in the settings, or else those that the project uses. */
export function shownLanguages(workspace: Workspace, project: Project): PreviewedGenerator[] {
  const { languages } = workspace.settingsFor(project.sources.root);
  return GENERATORS.filter(
    (one) => languages?.includes(one.id) ?? isInUse(workspace, project, one),
  );
}

/** The sides in which an action can be exposed. A generator's own side counts whenever the project uses it. */
export function shownSides(workspace: Workspace, project: Project): Side[] {
  const { languages } = workspace.settingsFor(project.sources.root);
  const used = usedSides(project);
  if (!languages) return used;
  const chosen = shownLanguages(workspace, project).map(
    (one) => SIDES.find((side: string) => side === one.id) ?? sideCalled(project, one),
  );
  return SIDES.filter((side) => (isBuiltInSide(side) ? chosen : used).includes(side));
}
