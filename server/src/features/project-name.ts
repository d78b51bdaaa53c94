import type { Project } from "../../../shared/src/model/project";
import type { Workspace } from "../workspace/workspace";

/**
 * The shortest end of a project's path that tells it from the workspace's other projects, such as
 * `shop` or `shop/backend`. The only project of a workspace needs no name.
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
