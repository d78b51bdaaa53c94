import type { Generator } from "../../../../shared/src/generators/generator";
import type { Position, Range } from "../../../../shared/src/protocol";
import type { Workspace } from "../../workspace/workspace";
import { shownLanguages } from "../languages";
import { nameAt } from "../name-at";
import { describeSubject } from "./ash-side";
import { clientSides, languageBlock, type OnFailure } from "./client-sides";
import { describeWord } from "./words";

export { frontEndHover } from "./ash-side";
export { failedBlock } from "./client-sides";

/** The name at a position. `subject` is absent if the name is ambiguous. */
function hoveredAt(workspace: Workspace, file: string, position: Position) {
  const project = workspace.projectOf(file);
  const name = project && nameAt(project, file, workspace.positions.offsetOf(file, position));
  const subject = name?.subjects.length === 1 ? name.subjects[0] : undefined;
  return name && { ...name, project, subject };
}

/** The Ash part, then each client's part. With `onFailure`, a generator that throws loses only its own part. */
export function hover(
  workspace: Workspace,
  file: string,
  position: Position,
  onFailure?: OnFailure,
): { markdown: string; range: Range } | undefined {
  const name = hoveredAt(workspace, file, position);
  const range = name && workspace.positions.locate(name.at)?.range;
  if (!range) return undefined;
  const { project, subject, word } = name;
  const parts = subject
    ? [
        describeSubject(project, subject),
        ...clientSides(project, subject, shownLanguages(workspace, project), onFailure),
      ]
    : [];
  const ofWord = word && describeWord(project, word);
  if (ofWord) parts.push(ofWord);
  return parts.length > 0 ? { markdown: parts.join("\n\n---\n\n"), range } : undefined;
}

/** One generator's part of a hover. */
export function hoverIn(
  workspace: Workspace,
  file: string,
  position: Position,
  generator: Generator,
): string | undefined {
  const name = hoveredAt(workspace, file, position);
  return name?.subject && name.subject.kind !== "identity"
    ? languageBlock(name.project, name.subject, generator)
    : undefined;
}
