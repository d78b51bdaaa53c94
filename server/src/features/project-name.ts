import type { Project } from "../../../shared/src/model/project";
import type { Workspace } from "../workspace/workspace";

/**
 * The shortest suffix of a project's path that no other project of the workspace has, such as `shop` or
 * `shop/backend`. The only project of a workspace needs no name.
 */
export function projectName(workspace: Workspace, { sources }: Project): string | undefined {
  const others = workspace
    .projects()
    .map((project) => project.sources.root)
    .filter((root) => root !== sources.root);
  if (others.length === 0) return undefined;
  const folders = sources.root.split("/");
  const ends = folders.map((_, index) => folders.slice(-index - 1).join("/"));
  return ends.find((end) => !others.some((root) => root.endsWith(`/${end}`))) ?? sources.root;
}
