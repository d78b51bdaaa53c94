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
/** Migrations describe the past and `mix.exs` has no Ash names, so a rename leaves both alone. */
const HISTORY = /\/priv\/[^/]+\/(\w+_)?migrations\/.*\.exs?$|\/mix\.exs$/;

/** The files of a project whose names match a pattern. */
export function filesMatching(workspace: Workspace, project: Project, pattern: RegExp): string[] {
  const found = findSourceFiles(workspace.fileSystem, frontEndOf(project), pattern);
  return unique([
    ...found.map((file) => workspace.knownPath(file)),
    ...project.sources.files().filter((file) => pattern.test(file)),
  ]).filter((file) => (workspace.projectOf(file) ?? project) === project);
}

/**
 * The hand-written files of a project whose names match a pattern, each with its present text. `allElixir`
 * adds migrations and generated Elixir, since a function that they call has to exist today.
 */
export function writtenFiles(
  workspace: Workspace,
  project: Project,
  pattern: RegExp,
  { allElixir = false } = {},
): { file: string; text: string }[] {
  return filesMatching(workspace, project, pattern)
    .filter((file) => allElixir || !HISTORY.test(file))
    .map((file) => ({
      file,
      text: ELIXIR.test(file) ? (workspace.files.text(file) ?? "") : textOfScript(workspace, file),
    }))
    .filter(({ file, text }) => (allElixir && ELIXIR.test(file)) || !isGenerated(text));
}
