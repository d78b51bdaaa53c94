import type { Position } from "../../../../shared/src/protocol";
import type { Workspace } from "../../workspace/workspace";
import type { Completion } from "../requests/completion";
import { ELIXIR } from "../uses/files";
import { clientDslCompletions } from "./client-dsl";
import { schemaCompletions } from "./from-schema";
import { codeCompletions, mayBeNameInCode } from "./in-code";
import { moduleSnippets } from "./module-snippets";
import { draftsOf, keywordAt, MODULE_HOLE, typingAt } from "./typing";
import { useCompletions } from "./use";

/** The words and names that can stand at a place in an `.ex` file. */
export function dslCompletions(
  workspace: Workspace,
  file: string,
  position: Position,
): Completion[] {
  const { files, positions } = workspace;
  const project = file.endsWith(".ex") ? workspace.projectOf(file) : undefined;
  const lines = positions.lines(file);
  const typing = project && typingAt(files.parse, file, lines.getText(), lines.offsetAt(position));
  // With a list open, the Enter after `end` would accept an item such as `error_handler`.
  if (!typing || typing.written === keywordAt(typing.cursor)) return [];
  const withoutModel = moduleSnippets(project, typing) ?? useCompletions(project, typing);
  if (withoutModel) return withoutModel;

  return files.tentatively((setText) => {
    // An older text stands in for one that does not parse, and in a new file that text has no `use`.
    if (files.staleBecause(file)) setText(file, typing.before + typing.after);
    if (![...project.index.dslFiles(), ...project.index.typeFiles()].includes(file)) return [];
    const drafts = draftsOf(files.parse, typing);
    if (!drafts[0]) return [];
    setText(file, drafts[0]);
    // The client libraries' options know more than the schema: what is public, and which names are free.
    return (
      clientDslCompletions(project, typing) ??
      schemaCompletions(project, typing, drafts, (draft) => setText(file, draft))
    );
  });
}

function completionsInCode(workspace: Workspace, file: string, position: Position): Completion[] {
  const { files, positions } = workspace;
  const project = ELIXIR.test(file) ? workspace.projectOf(file) : undefined;
  const lines = positions.lines(file);
  const typing =
    project && typingAt(files.parse, file, lines.getText(), lines.offsetAt(position), "code");
  if (!typing || !mayBeNameInCode(typing)) return [];
  const drafts = draftsOf(files.parse, typing).filter((draft) => !draft.includes(MODULE_HOLE));
  return files.tentatively((setText) =>
    codeCompletions(project, typing, drafts, (draft) => setText(file, draft)),
  );
}

/** What the DSL takes at a place in an Elixir file, or else what a call of Ash takes. */
export function completionsAt(
  workspace: Workspace,
  file: string,
  position: Position,
): Completion[] {
  const ofDsl = dslCompletions(workspace, file, position);
  return ofDsl.length > 0 ? ofDsl : completionsInCode(workspace, file, position);
}

/** Whether a client should ask again at the next key, because the word may become `do` or `end`. */
export function mayBecomeKeyword(written: string): boolean {
  return ["d", "e", "en"].includes(written);
}
