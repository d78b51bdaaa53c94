import isEqual from "fast-deep-equal";
import { outlineOf } from "../../../../shared/src/elixir/outline";
import type { Project } from "../../../../shared/src/model/project";
import type { Position } from "../../../../shared/src/protocol";
import type { Workspace } from "../../workspace/workspace";
import type { Completion } from "../requests/completion";
import { ELIXIR } from "../uses/files";
import { clientDslCompletions } from "./client-dsl";
import { holdsDsl, textToDraft } from "./code-drafts";
import { isInDefinition } from "./focus";
import { schemaCompletions } from "./from-schema";
import { codeCompletions } from "./in-code";
import { moduleSnippets } from "./module-snippets";
import { draftsOf, keywordAt, typingAt, type TypingMode } from "./typing";
import { useCompletions } from "./use";

function typingIn(
  workspace: Workspace,
  project: Project,
  file: string,
  position: Position,
  language: TypingMode,
) {
  const offset = workspace.positions.lines(file).offsetAt(position);
  const focus = textToDraft(workspace, project, file, offset);
  const typing = typingAt(workspace.files.parse, file, focus.text, focus.offset, language);
  if (!typing) return undefined;
  // A completion replaces the word in the whole file, and not in the focused text.
  const shift = offset - focus.offset;
  return { ...typing, word: { start: typing.word.start + shift, end: typing.word.end + shift } };
}

/** The words and names that can stand at a place in an `.ex` file. */
export function dslCompletions(
  workspace: Workspace,
  file: string,
  position: Position,
): Completion[] {
  const { files } = workspace;
  const project = file.endsWith(".ex") ? workspace.projectOf(file) : undefined;
  const typing = project && typingIn(workspace, project, file, position, "dsl");
  // With a list open, the Enter after `end` would accept an item such as `error_handler`.
  if (!typing || typing.written === keywordAt(typing.cursor)) return [];
  const withoutModel = moduleSnippets(project, typing) ?? useCompletions(project, typing);
  if (withoutModel) return withoutModel;

  return files.tentatively((setText) => {
    // While a file does not parse, the model keeps its last good text, which in a new file has no `use` yet.
    const text = typing.before + typing.after;
    const hasNewUse = () => !isEqual(outlineOf(text).uses, files.outline(file)?.uses);
    if (files.staleBecause(file) && hasNewUse()) setText(file, text);
    if (!holdsDsl(project, file)) return [];
    const drafts = draftsOf(files.parse, typing).map((draft) => draft.text);
    if (!drafts[0]) return [];
    setText(file, drafts[0]);
    // These come first, because unlike the schema they know what is public and which client names are free.
    return (
      clientDslCompletions(project, typing) ??
      schemaCompletions(project, typing, drafts, (draft) => setText(file, draft))
    );
  });
}

/** The completions of the DSL at a position, or else those for a call of Ash in a function. */
export function completionsAt(
  workspace: Workspace,
  file: string,
  position: Position,
): Completion[] {
  const project = ELIXIR.test(file) ? workspace.projectOf(file) : undefined;
  if (!project) return [];
  const lines = workspace.positions.lines(file);
  const isPlain =
    !holdsDsl(project, file) && isInDefinition(lines.getText(), lines.offsetAt(position));
  const ofDsl = isPlain ? [] : dslCompletions(workspace, file, position);
  if (ofDsl.length > 0) return ofDsl;
  const typing = typingIn(workspace, project, file, position, "code");
  return typing ? codeCompletions(workspace, project, typing) : [];
}

/** Whether a client should ask again at the next key, because the word may become `do` or `end`. */
export function mayBecomeKeyword(written: string): boolean {
  return ["d", "e", "en"].includes(written);
}
