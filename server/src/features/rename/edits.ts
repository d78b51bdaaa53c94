import { propertyKey } from "../../../../shared/src/generators/typescript/syntax";
import type { Project } from "../../../../shared/src/model/project";
import { respellings } from "../../../../shared/src/references/spellings";
import type { Renaming } from "../../../../shared/src/references/symbols";
import type { FileRange } from "../../workspace/positions";
import type { Use } from "../uses/use";

export interface Edit extends FileRange {
  newText: string;
}

/** An edit that a person has to confirm. */
export interface ProbableEdit extends Edit {
  reason: string;
  /** A policy reads the name from the actor, so leaving the place may change who is let in. */
  readsActor?: boolean;
}

export interface RenamePlan {
  edits: Edit[];
  /** The likeliest first. */
  probable: ProbableEdit[];
  /** The other places that have the word, with nothing to say whose name it is. */
  bare: FileRange[];
  warnings: string[];
}

/**
 * The new text of a use, if it changes. A local variable keeps its name, so `{ dueOn }` becomes
 * `{ deadline: dueOn }`. An import keeps its local name too, if the file already has the new one.
 */
export function rewritten(
  project: Project,
  { name, form, isClientName }: Use,
  { symbol, to: elixirName }: Renaming,
  text: string,
): string | undefined {
  const to = isClientName ? respellings(project, symbol, elixirName).get(name) : elixirName;
  if (to === undefined || to === name) return undefined;
  const isTaken = () => text.split(/[^\p{ID_Continue}$]+/u).includes(to);
  switch (form) {
    case "key shorthand":
      return `${propertyKey(to)}: ${name}`;
    case "value shorthand":
      return isTaken() ? undefined : `${name}: ${to}`;
    case "import":
      return isTaken() ? `${to} as ${name}` : to;
    case "imported":
      return isTaken() ? undefined : to;
    case "plain":
      return to;
  }
}
