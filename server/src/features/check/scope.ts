import { isInside } from "../../workspace/file-system";
import type { Workspace } from "../../workspace/workspace";

export function holdsProject(workspace: Workspace, folder: string): boolean {
  return workspace.projects().some(({ sources }) => isInside(folder, sources.root));
}

/**
 * Whether a command that was given these files and folders reports on a file. A whole project includes
 * what it reads from outside its folder, such as the config of its umbrella.
 */
export function isInScope(workspace: Workspace, paths: string[], file: string): boolean {
  return (
    paths.some((path) => isInside(path, file)) ||
    (!workspace.projectOf(file) && paths.some((path) => holdsProject(workspace, path)))
  );
}
