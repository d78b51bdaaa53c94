import { setImmediate as nextTurn } from "node:timers/promises";
import isEqual from "fast-deep-equal";
import { DiagnosticSeverity, type Diagnostic as LspDiagnostic } from "vscode-languageserver/node";
import { groupBy, plural } from "../../../shared/src/collections";
import type { Project } from "../../../shared/src/model/project";
import { describeVersion } from "../../../shared/src/model/version";
import type { Notifications, Status } from "../../../shared/src/protocol";
import { prepareCheck } from "../../../shared/src/rules/run";
import { unreadableSource } from "../../../shared/src/rules/unreadable-source";
import {
  allDiagnostics,
  firstDiagnostics,
  ruleFailures,
  type Diagnostic,
} from "../features/diagnostics";
import { locatedUnknowns } from "../features/unknowns";
import { guarded, type Session } from "./session";

export const SEVERITY = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export const SOURCE = "Ash Lens";
const SLICE_MS = 50;
/** With fewer, all of the diagnostics come hardly later than the first would. */
const MANY_FILES = 50;

export function toLspDiagnostic(
  { uris }: Session,
  { finding, range, severity, related }: Diagnostic,
): LspDiagnostic {
  return {
    range,
    severity:
      SEVERITY[
        finding.code === unreadableSource.code &&
        finding.at.file.endsWith(".ex") &&
        severity === "error"
          ? "information"
          : severity
      ],
    code: finding.code,
    source: SOURCE,
    message: finding.message,
    ...(related.length > 0 && {
      relatedInformation: related.map((other) => ({
        location: uris.locationOf(other),
        message: other.message,
      })),
    }),
  };
}

/** Keeps the client up to date: diagnostics for the files where they changed, and the status. */
export class Publisher {
  readonly #published = new Map<string, LspDiagnostic[]>();
  /** Where each file's diagnostics went. Its URI changes when it is opened through a link. */
  readonly #sentTo = new Map<string, string>();
  readonly #edited = new Set<string>();
  readonly #logged = new Set<string>();
  #status: Status | undefined;
  #state: "indexing" | "idle" | "scheduled" = "indexing";

  /** Called after each round, for what depends on the model too. */
  onPublish: (() => void) | undefined;

  constructor(private readonly session: Session) {}

  /** Reads the workspace in slices, so that progress shows and requests are answered meanwhile. */
  async index(): Promise<void> {
    const { workspace, connection } = this.session;
    const started = performance.now();
    const all = <T>(listOf: (project: Project) => T[]) =>
      guarded(this.session, "Finding projects", () => workspace.projects().flatMap(listOf)) ?? [];
    const files = all(({ index }) => index.dslFiles().map((file) => () => index.modulesIn(file)));
    const isLarge = files.length > MANY_FILES;
    await this.#inSlices(files, isLarge, (share) => share / 2);
    const modules = all((project) =>
      [...project.resourceNames(), ...project.domainNames()].map(
        (name) => () => prepareCheck(project, name),
      ),
    );
    await this.#inSlices(modules, isLarge, (share) => (1 + share) / 2);
    this.#publish();
    for (const project of workspace.projects())
      connection.console.info(
        `${project.sources.root}: ${plural(project.resourceNames().length, "resource")}, ${plural(project.domainNames().length, "domain")}`,
      );
    connection.console.info(
      `Read ${plural(workspace.projects().length, "mix project")} in ${Math.round(performance.now() - started)} ms.`,
    );
  }

  async #inSlices(
    steps: (() => unknown)[],
    isLarge: boolean,
    progress: (share: number) => number,
  ): Promise<void> {
    let sliceEnd = 0;
    for (const [index, step] of steps.entries()) {
      if (performance.now() >= sliceEnd) {
        const indexing = { done: Math.floor(100 * progress(index / steps.length)), total: 100 };
        this.#notify("ashLens/status", { indexing, resources: 0, projects: [], unknowns: [] });
        await nextTurn();
        if (isLarge) await this.#publishFirstErrors();
        sliceEnd = performance.now() + SLICE_MS;
      }
      guarded(this.session, "Reading", step);
    }
  }

  /** The open files go first. They stay among the edited, so all of their diagnostics follow. */
  async #publishFirstErrors(): Promise<void> {
    for (const file of this.#edited) {
      const found =
        guarded(this.session, "Checking", () => firstDiagnostics(this.session.workspace, file)) ??
        [];
      const diagnostics = found.map((one) => toLspDiagnostic(this.session, one));
      if (!isEqual(diagnostics, this.#published.get(file) ?? []))
        await this.#send(file, diagnostics);
    }
  }

  #send(file: string, diagnostics: LspDiagnostic[]): Promise<void> {
    const { connection, documents, uris } = this.session;
    if (diagnostics.length > 0) this.#published.set(file, diagnostics);
    else this.#published.delete(file);
    const [uri, earlier = uri] = [uris.uriOf(file), this.#sentTo.get(file)];
    this.#sentTo.set(file, uri);
    if (earlier !== uri) void connection.sendDiagnostics({ uri: earlier, diagnostics: [] });
    return connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
  }

  /** An edited file is always published again, so that the client sees its new version. */
  schedule(edited?: string): void {
    if (edited) this.#edited.add(edited);
    if (this.#state !== "idle") return;
    this.#state = "scheduled";
    setImmediate(() => {
      this.#publish();
    });
  }

  #publish(): void {
    this.#state = "idle";
    guarded(this.session, "Checking", () => {
      this.#publishDiagnostics();
      this.#notify("ashLens/changed", null);
      this.#publishStatus();
      this.onPublish?.();
    });
  }

  #publishDiagnostics(): void {
    const { workspace, connection } = this.session;
    const byFile = groupBy(allDiagnostics(workspace), ({ file }) => file);
    for (const file of new Set([...this.#edited, ...byFile.keys(), ...this.#published.keys()])) {
      const diagnostics = [
        ...this.#staleNote(file),
        ...(byFile.get(file) ?? []).map((one) => toLspDiagnostic(this.session, one)),
      ];
      if (!this.#edited.has(file) && isEqual(diagnostics, this.#published.get(file))) continue;
      void this.#send(file, diagnostics);
    }
    this.#edited.clear();

    for (const failure of ruleFailures(workspace))
      if (this.#logged.size < this.#logged.add(failure).size) connection.console.error(failure);
  }

  /** A hint only: an Elixir language server, if there is one, shows the syntax error itself. */
  #staleNote(file: string): LspDiagnostic[] {
    const { files, positions } = this.session.workspace;
    const problem = files.staleBecause(file);
    if (!problem || !this.session.workspace.projectOf(file)?.index.dslFiles().includes(file))
      return [];
    const start = positions.lines(file).positionAt(problem.at.start);
    const message = `${problem.message} Ash Lens goes by the last version that parsed.`;
    return [
      {
        range: { start, end: start },
        severity: DiagnosticSeverity.Hint,
        code: unreadableSource.code,
        source: SOURCE,
        message,
      },
    ];
  }

  #publishStatus(): void {
    const { workspace, uris } = this.session;
    const projects = workspace.projects();
    const status: Status = {
      resources: projects.reduce((sum, project) => sum + project.resourceNames().length, 0),
      projects: projects.map(({ sources, version, hasTypescriptClient }) => ({
        uri: uris.uriOf(sources.root),
        env: sources.mixEnv,
        ashTypescript: hasTypescriptClient()
          ? { version: version().number, description: describeVersion(version()) }
          : undefined,
        manifestUri: uris.uriOf(sources.manifestFile()),
      })),
      unknowns: locatedUnknowns(workspace).map(({ subject, reason, ...place }) => ({
        subject,
        reason,
        location: uris.locationOf(place),
      })),
    };
    if (!isEqual(status, this.#status)) this.#notify("ashLens/status", (this.#status = status));
  }

  #notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    void this.session.connection.sendNotification(method, params);
  }
}
