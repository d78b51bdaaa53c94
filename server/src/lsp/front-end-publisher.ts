import isEqual from "fast-deep-equal";
import { groupBy } from "../../../shared/src/collections";
import { settingsOf } from "../../../shared/src/generators/typescript/settings";
import type { Clients, InitializationOptions } from "../../../shared/src/protocol";
import { errorsStopping } from "../features/codegen-errors";
import { checkCallSites } from "../features/front-end/call-checks";
import { driftOf } from "../features/front-end/drift";
import { projectOfScript, type Codebase } from "../features/front-end/uses";
import { plainDiagnostic } from "./diagnostics";
import { logFailure, notify, sendDiagnostics, type Session } from "./session";

/** The front end is checked once typing pauses, because the next keystroke would waste the work. */
const PAUSE_MS = 500;

/** Keeps the client up to date on the front end: warnings in its open files, and drift. */
export class FrontEndPublisher {
  #timer: NodeJS.Timeout | undefined;
  #running: AbortController | undefined;
  #warned = new Set<string>();
  #clients: Clients | undefined;

  constructor(
    private readonly session: Session,
    private readonly options: InitializationOptions,
  ) {}

  schedule(): void {
    clearTimeout(this.#timer);
    this.#running?.abort();
    this.#running = undefined;
    this.#timer = setTimeout(() => {
      const codebase = { ...this.session, signal: (this.#running = new AbortController()).signal };
      this.#publishWarnings(codebase).catch((error: unknown) =>
        logFailure(this.session, "Checking the front end", error),
      );
      this.#publishDrift(codebase).catch((error: unknown) =>
        logFailure(this.session, "Comparing the client", error),
      );
    }, PAUSE_MS);
  }

  async #publishWarnings(codebase: Codebase): Promise<void> {
    const { workspace, uris } = this.session;
    const open = workspace.files.openFiles.get();
    const problems = [];
    for (const [project, files] of groupBy(open, (file) => projectOfScript(workspace, file)))
      if (project) problems.push(...(await checkCallSites(codebase, project, files)));
    const byFile = groupBy(problems, ({ file }) => file);
    for (const file of new Set([...byFile.keys(), ...this.#warned])) {
      const diagnostics = (byFile.get(file) ?? []).map((one) => plainDiagnostic(one.range, one));
      void sendDiagnostics(this.session, uris.uriOf(file), diagnostics);
    }
    this.#warned = new Set(byFile.keys());
  }

  async #publishDrift(codebase: Codebase): Promise<void> {
    const { workspace, uris } = this.session;
    if (!this.options.drift) return;
    const clients: Clients = { outdated: [], notCompared: [] };
    for (const project of workspace.projects()) {
      const drift = await driftOf(codebase, project);
      if (!drift) continue;
      const { base, suitsMix } = settingsOf(project).place;
      const projectUri = uris.uriOf(project.sources.root);
      if ("message" in drift) clients.notCompared.push({ ...drift, projectUri });
      else
        clients.outdated.push({
          ...drift,
          projectUri,
          errors: errorsStopping(drift.writtenByAshLens ? "ash-lens" : "mix", workspace, project)
            .length,
          mixUri: suitsMix ? uris.uriOf(base) : undefined,
        });
    }
    if (isEqual(clients, this.#clients)) return;
    this.#clients = clients;
    notify(this.session, "ashLens/drift", clients);
  }
}
