import { unique } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { findSourceFiles, isGenerated } from "../../script-checker/files";
import type { Workspace } from "../../workspace/workspace";
import { textOfScript } from "../front-end/script-text";
import { frontEndOf } from "../front-end/uses";

export const ELIXIR = /\.exs?$/;
export const ELIXIR_OR_TEMPLATE = /\.(exs?|h?eex|leex|sface)$/;
/** Files that use client names, and that the TypeScript checker does not read. */
export const UNCHECKED = /\.(astro|mdx|kts?|swift|ashrpc)$/;
/** Migrations record the past, so their names stay. */
const HISTORY = /\/priv\/[^/]+\/(\w+_)?migrations\/.*\.exs?$|\/mix\.exs$/;

/** The hand-written files of a project whose names match a pattern, each with its present text. */
export function writtenFiles(
  workspace: Workspace,
  project: Project,
  pattern: RegExp,
): { file: string; text: string }[] {
  const { files, fileSystem } = workspace;
  const found = findSourceFiles(fileSystem, frontEndOf(project), pattern);
  const known = project.sources.files();
  return unique([
    ...found.map((file) => workspace.knownPath(file)),
    ...known.filter((file) => pattern.test(file)),
  ])
    .filter((file) => !HISTORY.test(file) && (workspace.projectOf(file) ?? project) === project)
    .map((file) => ({
      file,
      text: ELIXIR.test(file) ? (files.text(file) ?? "") : textOfScript(workspace, file),
    }))
    .filter(({ text }) => !isGenerated(text));
}
