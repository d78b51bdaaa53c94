/** What the npm package exports: the core, the pipeline, the built-in generators and a way to open projects. */
import type { Project } from "../../shared/src/model/project";
import { nodeFileSystem, normalizePath } from "./workspace/file-system";
import { loadParser } from "./workspace/load-parser";
import { Workspace } from "./workspace/workspace";

export * from "../../shared/src/api/index";
export * from "../../shared/src/api/pipeline";
export { kotlinGenerator } from "../../shared/src/generators/kotlin/index";
export { swiftGenerator } from "../../shared/src/generators/swift/index";
export { typescriptGenerator } from "../../shared/src/generators/typescript/index";

/** Reads the mix projects at or below a folder. */
export async function openProjects(
  folder: string,
  settings: { env?: string; manifest?: string; ashTypescript?: string; ashKotlin?: string } = {},
): Promise<Project[]> {
  const workspace = new Workspace(nodeFileSystem, await loadParser());
  workspace.settings.set(settings);
  workspace.folders.set([normalizePath(folder)]);
  return workspace.projects();
}
