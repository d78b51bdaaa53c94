import { posix } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Fix } from "../../../../shared/src/editing/change";
import type { Project } from "../../../../shared/src/model/project";
import { spellingsOf } from "../../../../shared/src/references/spellings";
import { RenameRefused } from "../../../../shared/src/rename/consequence";
import { SCRIPT_FILE } from "../../script-checker/files";
import { Cancelled } from "../../script-checker/script-checker";
import type { Codebase } from "../front-end/uses";
import { ELIXIR_OR_TEMPLATE, UNCHECKED, writtenFiles } from "../uses/files";

const ANY_SOURCE = new RegExp(
  [ELIXIR_OR_TEMPLATE, SCRIPT_FILE, UNCHECKED].map(({ source }) => source).join("|"),
);

export function changedMeanwhile(file: string): RenameRefused {
  return new RenameRefused(
    `${posix.basename(file)} changed while its uses were being found. Try again.`,
  );
}

/** The Elixir names and client names that a rename changes. */
export function namesChangedBy(project: Project, { renames = [] }: Pick<Fix, "renames">): string[] {
  return renames.flatMap(({ symbol }) => [symbol.declared.name, ...spellingsOf(project, symbol)]);
}

/** Detects edits that the user makes during a rename, in any file that has or gains one of the names. */
export class ConcurrentEdits {
  readonly #edited: Map<string, string | undefined>;
  readonly #mentioning: Map<string, string>;

  constructor(
    private readonly codebase: Codebase,
    private readonly project: Project,
    private readonly names: string[],
    editedFiles: Iterable<string>,
  ) {
    const { files } = codebase.workspace;
    this.#edited = new Map([...editedFiles].map((file) => [file, files.text(file)]));
    this.#mentioning = this.#filesWithName();
  }

  #filesWithName(): Map<string, string> {
    return new Map(
      writtenFiles(this.codebase.workspace, this.project, ANY_SOURCE, { allElixir: true })
        .filter(({ text }) => this.names.some((name) => text.includes(name)))
        .map(({ file, text }) => [file, text]),
    );
  }

  /** Lets the server handle edits and cancellations. Throws if a file that the rename edits in the DSL has changed. */
  async pause(): Promise<void> {
    await nextTurn();
    if (this.codebase.signal?.aborted) throw new Cancelled();
    for (const [file, text] of this.#edited)
      if (this.codebase.workspace.files.text(file) !== text) throw changedMeanwhile(file);
  }

  /** Throws if a use may have been added, moved or removed since the rename began. */
  async refuseIfAny(): Promise<void> {
    await this.pause();
    const now = this.#filesWithName();
    for (const file of [...now.keys(), ...this.#mentioning.keys()])
      if (now.get(file) !== this.#mentioning.get(file)) throw changedMeanwhile(file);
  }
}
