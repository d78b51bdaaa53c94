import { isInside } from "../../workspace/file-system";
import type { Workspace } from "../../workspace/workspace";

export function holdsProject(workspace: Workspace, folder: string): boolean {
  return workspace.projects().some(({ sources }) => isInside(folder, sources.root));
}

/**
 * Whether a command with these paths reports on a file. A path that holds a whole project also covers the
 * files that the project reads from outside its folder, such as its umbrella's config.
 */
export function isInScope(workspace: Workspace, paths: string[], file: string): boolean {
  return (
    paths.some((path) => isInside(path, file)) ||
    (!workspace.projectOf(file) && paths.some((path) => holdsProject(workspace, path)))
  );
}
