import type { Position } from "../../../../shared/src/protocol";
import type { Workspace } from "../../workspace/workspace";
import type { Completion } from "../requests/completion";
import { clientDslCompletions } from "./client-dsl";
import { cursorAt } from "./cursor";
import { schemaCompletions } from "./from-schema";

/** The words and names that can stand at a place in the DSL. */
export function dslCompletions(
  workspace: Workspace,
  file: string,
  position: Position,
): Completion[] {
  const project = file.endsWith(".ex") ? workspace.projectOf(file) : undefined;
  const lines = workspace.positions.lines(file);
  const [text, typed] = [lines.getText(), lines.offsetAt(position)];
  const cursor = project && cursorAt(text, typed);
  if (!cursor) return [];
  const typing = {
    file,
    text,
    typed,
    cursor,
    offset: workspace.positions.offsetOf(file, position),
  };
  // The client libraries' options know more than the schema: what is public, and which names are free.
  return clientDslCompletions(project, typing) ?? schemaCompletions(workspace, project, typing);
}
