import { unique } from "../../../shared/src/collections";
import { perOwner } from "../../../shared/src/memo";
import type { Project } from "../../../shared/src/model/project";
import { checkFunctions } from "../../../shared/src/rules/functions/check";
import {
  checkedModules,
  checkModules,
  checkProject,
  hasFindings,
  modulesWithFindings,
  type CheckResult,
} from "../../../shared/src/rules/run";
import { DIRECTIVE } from "../../../shared/src/rules/silencing";
import { filesWithFunctions, type FunctionResults } from "../features/function-checks";
import { withUnusedIgnores } from "../features/unused-ignores";
import { MANY_FILES } from "./indexing";
import { guarded, type Session } from "./session";

/** The length of a slice. A keystroke waits at most this long, plus the check of one module or file. */
const SLICE_MS = 10;
/** The closed files wait until typing pauses. */
const PAUSE_MS = 150;

const isEmpty = (result: CheckResult | undefined) =>
  !result || result.findings.length + result.failures.length === 0;

/** Keeps the checks of closed files off the typing path, and runs them in slices once typing pauses. */
export class BackgroundChecks {
  readonly #functionResults = perOwner<Project, Map<string, CheckResult>>(() => new Map());
  /** The modules that had findings when all were last checked. */
  readonly #faultyModules = new WeakMap<Project, string[]>();
  readonly #checkedFiles = new WeakMap<Project, ReadonlySet<string>>();
  #timer: NodeJS.Timeout | undefined;
  #hasNews = false;

  constructor(
    private readonly session: Session,
    private readonly onNews: () => void,
  ) {}

  /** The findings to publish now. */
  current(project: Project, isTyping: boolean): CheckResult {
    const ofDsl = this.#inDsl(project, isTyping);
    return withUnusedIgnores(this.session.workspace, project, this.#inFunctions(project), ofDsl);
  }

  /**
   * An edit to a resource may affect every related resource. In a large project, a keystroke rechecks
   * only the open modules and the modules with findings. So no finding is stale, but a new finding may
   * come late.
   */
  #inDsl(project: Project, isTyping: boolean): CheckResult {
    if (project.index.dslFiles().length <= MANY_FILES) return checkProject(project);
    const faulty = this.#faultyModules.get(project);
    if (!isTyping || !faulty) {
      this.#faultyModules.set(project, modulesWithFindings(project));
      return checkProject(project);
    }
    const { workspace } = this.session;
    const open = workspace.files.openFiles.get().flatMap(project.index.modulesIn);
    return checkModules(project, unique([...faulty, ...open]));
  }

  /** Open files are checked now. A closed file keeps the result of its last check. */
  #inFunctions(project: Project): FunctionResults {
    const { workspace } = this.session;
    const results = this.#functionResults(project);
    const files = filesWithFunctions(workspace, project);
    if (files !== this.#checkedFiles.get(project))
      for (const file of results.keys()) if (!files.has(file)) results.delete(file);
    this.#checkedFiles.set(project, files);
    for (const file of workspace.files.openFiles.get())
      if (files.has(file)) results.set(file, checkFunctions(project, file));
    this.#hasNews = false;
    return results;
  }

  /** Checks all modules and files again. Where no edit has had an effect, the check is only a look-up. */
  restart(): void {
    const rest = this.#steps();
    const slice = () => {
      const end = performance.now() + SLICE_MS;
      let isDone = false;
      while (!isDone && performance.now() < end)
        isDone = guarded(this.session, "Checking", () => rest.next().done) ?? true;
      if (!isDone) this.#after(0, slice);
    };
    this.#after(PAUSE_MS, slice);
  }

  #after(delay: number, run: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(run, delay).unref();
  }

  *#steps(): Generator<void> {
    const projects = this.session.workspace.projects();
    for (const project of projects) yield* this.#checkModules(project);
    if (this.#hasNews) this.onNews();
    for (const project of projects) yield* this.#checkFunctions(project);
    if (this.#hasNews) this.onNews();
  }

  *#checkModules(project: Project): Generator<void> {
    const faulty = new Set(this.#faultyModules.get(project) ?? checkedModules(project));
    for (const module of checkedModules(project)) {
      if (hasFindings(project, module) && !faulty.has(module)) this.#hasNews = true;
      yield;
    }
  }

  *#checkFunctions(project: Project): Generator<void> {
    const { workspace } = this.session;
    const results = this.#functionResults(project);
    for (const file of filesWithFunctions(workspace, project)) {
      const [before, now] = [results.get(file), checkFunctions(project, file)];
      results.set(file, now);
      // An ignore comment is known to be unused only after the first check of its file.
      const mayHint = !before && !!workspace.files.text(file)?.includes(DIRECTIVE);
      this.#hasNews ||= mayHint || (before !== now && !(isEmpty(before) && isEmpty(now)));
      yield;
    }
  }
}
