import type { Project } from "../../../shared/src/model/project";
import { checkFunctions } from "../../../shared/src/rules/functions/check";
import type { CheckResult } from "../../../shared/src/rules/run";
import { DIRECTIVE } from "../../../shared/src/rules/silencing";
import { filesWithFunctions, type FunctionResults } from "../features/function-checks";
import { guarded, type Session } from "./session";

/** A keystroke that arrives during a slice waits for no longer than this, and for one file. */
const SLICE_MS = 10;
/** The closed files wait until typing pauses. */
const PAUSE_MS = 150;

const isEmpty = (result: CheckResult | undefined) =>
  !result || result.findings.length + result.failures.length === 0;

/** Checks the functions of closed files in slices, and has their last results at hand meanwhile. */
export class BackgroundChecks {
  readonly #results = new WeakMap<Project, Map<string, CheckResult>>();
  #timer: NodeJS.Timeout | undefined;
  #hasNews = false;

  constructor(
    private readonly session: Session,
    private readonly onNews: () => void,
  ) {}

  #resultsOf(project: Project): Map<string, CheckResult> {
    let results = this.#results.get(project);
    if (!results) this.#results.set(project, (results = new Map<string, CheckResult>()));
    return results;
  }

  /** Up to date for the open files. For a closed file it is what was last found, if it has been read. */
  current(project: Project): FunctionResults {
    const { workspace } = this.session;
    const [results, files] = [this.#resultsOf(project), filesWithFunctions(workspace, project)];
    for (const file of results.keys()) if (!files.has(file)) results.delete(file);
    for (const file of workspace.files.openFiles.get())
      if (files.has(file)) results.set(file, checkFunctions(project, file));
    this.#hasNews = false;
    return results;
  }

  /** Goes through all files again. One that no edit has reached costs a look-up. */
  restart(): void {
    const rest = this.#steps();
    const slice = () => {
      const end = performance.now() + SLICE_MS;
      let isDone = false;
      while (!isDone && performance.now() < end)
        isDone = guarded(this.session, "Checking", () => rest.next().done) ?? true;
      if (!isDone) this.#after(0, slice);
      else if (this.#hasNews) this.onNews();
    };
    this.#after(PAUSE_MS, slice);
  }

  #after(delay: number, run: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(run, delay).unref();
  }

  *#steps(): Generator<void> {
    const { workspace } = this.session;
    for (const project of workspace.projects()) {
      const results = this.#resultsOf(project);
      for (const file of filesWithFunctions(workspace, project)) {
        const [before, now] = [results.get(file), checkFunctions(project, file)];
        results.set(file, now);
        // Only once a file is read is it known that an ignore comment in it silences nothing.
        const mayHint = !before && !!workspace.files.text(file)?.includes(DIRECTIVE);
        this.#hasNews ||= mayHint || (before !== now && !(isEmpty(before) && isEmpty(now)));
        yield;
      }
    }
  }
}
