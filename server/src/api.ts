/** What the npm package exports: the model, the introspection core, and what a generator needs. */
import type { Project } from "../../shared/src/model/project";
import { nodeFileSystem, normalizePath } from "./workspace/file-system";
import { loadParser } from "./workspace/load-parser";
import { Workspace } from "./workspace/workspace";

export type { Span } from "../../shared/src/elixir/span";
export type { Term } from "../../shared/src/elixir/term";
export type * from "../../shared/src/model/model";
export type { Subject } from "../../shared/src/references/symbols";
export type { Side } from "../../shared/src/sides/index";
export type { Project };

export * from "../../shared/src/contract/contract";
export * from "../../shared/src/introspection/actions";
export { discovery } from "../../shared/src/introspection/discovery";
export * from "../../shared/src/introspection/error-types";
export * from "../../shared/src/introspection/fields";
export { definitionsOf, membersIn, membersOf, partsOf } from "../../shared/src/introspection/shape";
export type {
  Container,
  Member,
  Scalar,
  Shape,
  ShapeOf,
} from "../../shared/src/introspection/shape";
export {
  itemShape,
  shapeOf,
  shapesWithin,
  typeTree,
  type TypeNode,
} from "../../shared/src/introspection/traversal";
export { clientNames, type ClientNames } from "../../shared/src/naming/client-names";
export { formatName, parseName, type Formatter } from "../../shared/src/naming/formatters";
export { endpointPath } from "../../shared/src/rpc/paths";

export {
  commentText,
  joinSnippets,
  marked,
  plain,
  SIGNATURE,
} from "../../shared/src/generators/generator";
export type {
  GeneratedClient,
  GeneratedFile,
  Generator,
  Mark,
  Origin,
  Placement,
  Snippet,
} from "../../shared/src/generators/generator";
export { kotlinGenerator } from "../../shared/src/generators/kotlin/index";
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
