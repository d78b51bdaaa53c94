import isEqual from "fast-deep-equal";
import { DiagnosticTag } from "vscode-languageserver/node";
import { groupBy } from "../../../shared/src/collections";
import type { Project } from "../../../shared/src/model/project";
import type { Diagnostic } from "../features/diagnostics";
import { findUnused, unusedHints, type SuspectId } from "../features/unused/index";
import { logFailure, type Session } from "./session";

/** The search reads every file, so it waits until the typing has stopped. */
const PAUSE_MS = 1500;

/** Fades the unused declarations in open files. Between searches, each hint moves with its declaration. */
export class UnusedHints {
  #timer: NodeJS.Timeout | undefined;
  #running: AbortController | undefined;
  #found = new Map<Project, SuspectId[]>();

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  diagnostics(): Diagnostic[] {
    const { workspace } = this.session;
    return workspace.projects().flatMap((project) => {
      const ids = this.#found.get(project) ?? [];
      return ids.length > 0 ? unusedHints(workspace, project, ids) : [];
    });
  }

  schedule(): void {
    const { tagSupport } = this.session.capabilities.textDocument?.publishDiagnostics ?? {};
    if (!tagSupport?.valueSet.includes(DiagnosticTag.Unnecessary)) return;
    clearTimeout(this.#timer);
    this.#running?.abort();
    this.#timer = setTimeout(() => {
      this.#search((this.#running = new AbortController()).signal).catch((error: unknown) =>
        logFailure(this.session, "Finding unused declarations", error),
      );
    }, PAUSE_MS).unref();
  }

  async #search(signal: AbortSignal): Promise<void> {
    const { workspace } = this.session;
    const open = workspace.files.openFiles.get().filter((file) => file.endsWith(".ex"));
    // While a file does not parse, the model's places are not those of its text.
    if (open.some((file) => workspace.files.staleBecause(file))) return;
    const found = new Map<Project, SuspectId[]>();
    for (const [project, files] of groupBy(open, (file) => workspace.projectOf(file)))
      if (project)
        found.set(project, await findUnused({ ...this.session, signal }, project, files));
    if (signal.aborted) return;
    const isSame = isEqual([...found.values()].flat(), [...this.#found.values()].flat());
    this.#found = found;
    if (!isSame) this.onChange();
  }
}
