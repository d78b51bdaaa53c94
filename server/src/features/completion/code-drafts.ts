import type { Node } from "../../../../shared/src/elixir/syntax";
import type { Project } from "../../../../shared/src/model/project";
import type { CodeSite } from "../../../../shared/src/references/code/code-site";
import { sitesInCode, sitesInDraft } from "../../../../shared/src/references/code/sites";
import type { Workspace } from "../../workspace/workspace";
import { focusedOn } from "./focus";
import type { Draft } from "./typing";

/** A draft of the file that is being typed, with the sites in its functions. */
export interface ParsedDraft {
  text: string;
  body: Node[];
  sites: () => CodeSite[];
}

export function holdsDsl({ index }: Project, file: string): boolean {
  return index.dslFiles().includes(file) || index.typeFiles().includes(file);
}

/** The text to make drafts from, and the cursor's offset. A DSL file stays whole, since the model reads it. */
export function textToDraft({ files }: Workspace, project: Project, file: string, offset: number) {
  const text = files.text(file) ?? "";
  return holdsDsl(project, file) ? { text, offset } : focusedOn(text, offset);
}

/** Calls `use` if the draft parses. A draft of plain Elixir bypasses the model, so that no rule runs again. */
export function withDraft<T>(
  { files }: Workspace,
  project: Project,
  file: string,
  { text, body, problem }: Draft,
  use: (reading: ParsedDraft) => T,
): T | undefined {
  if (problem) return undefined;
  if (!holdsDsl(project, file))
    return use({ text, body, sites: () => sitesInDraft(project, file, body) });
  return files.tentatively((setText) => {
    if (files.summary(file)?.text !== text) setText(file, text);
    return use({ text, body, sites: () => sitesInCode(project, file) });
  });
}
