import { isUtf8 } from "node:buffer";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { plural, unique } from "../../../shared/src/collections";
import { contractsByName } from "../../../shared/src/contract/contract";
import type { Project } from "../../../shared/src/model/project";
import { Backend } from "../../../shared/src/rpc/backend";
import { handlerFaults } from "../../../shared/src/rpc/check-handlers";
import type { UserHandlers } from "../../../shared/src/rpc/handlers";
import { sampleTenants } from "../../../shared/src/rpc/store/sample-rows";
import { SIDES, type Side } from "../../../shared/src/sides/index";
import { diagnosticsOf } from "../features/diagnostics";
import { plantSeed } from "../features/requests/seeded-stores";
import type { Allowed } from "../mock/guards";
import { createMockServer, routesOf } from "../mock/server";
import type { WatchedPlaces } from "../workspace/watch";
import { WatchSet } from "../workspace/watch-set";
import { CommandContext, print, UsageError, type CommonOptions } from "./context";
import { loadModule } from "./load-module";
import { warnOfSkippedDump } from "./skipped-input";
import { messageOf } from "../thrown";

interface MockFlags extends CommonOptions, Allowed {
  port: number;
  seed?: string;
  sample?: number;
  handlers?: string;
  target?: Side;
  policies?: boolean;
}

/** Saving a file, or switching branches, arrives as several events. */
const SETTLE_MS = 100;
const MAX_FAULTS_SHOWN = 20;

const log = (line: string) => print(line, process.stderr);

/** Reads the project into a new workspace, so that a broken edit cannot harm the model that is being served. */
async function openProject(
  path: string,
  options: MockFlags,
): Promise<{ project: Project; places: WatchedPlaces }> {
  const context = await CommandContext.open(path, options);
  const { workspace } = context;
  const sides = options.target ? [options.target] : SIDES;
  for (const file of workspace.projects().flatMap(({ index }) => index.dslFiles())) {
    const problem = workspace.files.summary(file)?.problem;
    if (problem)
      throw new UsageError(`${context.relative(file)} cannot be read. ${problem.message}`);
  }
  const serving = workspace
    .projects()
    .filter((one) => sides.some((side) => contractsByName(one, side).size > 0));
  const [project, another] = serving;
  if (!project)
    throw new UsageError(
      "There is nothing to serve: no domain in `ash_domains` has an `rpc_action`.",
    );
  if (another)
    throw new UsageError(
      `The mock serves one project, and there are several: ${serving.map(({ sources }) => context.relative(sources.root)).join(", ")}.`,
    );
  warnOfSkippedDump(context);
  const errors = diagnosticsOf(workspace, project).filter(({ severity }) => severity === "error");
  if (errors.length > 0)
    log(`The source has ${plural(errors.length, "error")}, which \`ash-lens check\` lists.`);
  return { project, places: workspace.watchedPlaces() };
}

function refuseFaults(file: string, faults: string[]): void {
  if (faults.length === 0) return;
  const more =
    faults.length > MAX_FAULTS_SHOWN ? [`and ${faults.length - MAX_FAULTS_SHOWN} more.`] : [];
  throw new UsageError(
    [`${file} cannot be used.`, ...faults.slice(0, MAX_FAULTS_SHOWN), ...more].join("\n  "),
  );
}

async function loadHandlers(file: string, project: Project): Promise<UserHandlers> {
  const exported = await loadModule(file);
  refuseFaults(file, handlerFaults(project, exported));
  return exported as UserHandlers;
}

async function loadSeed(file: string, backend: Backend): Promise<void> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`There is no seed file ${file}.`);
  const bytes = readFileSync(file);
  if (!isUtf8(bytes) || bytes.includes(0))
    refuseFaults(file, ["It is not UTF-8. Save it with that encoding."]);
  refuseFaults(file, await plantSeed(backend, bytes));
}

function followSource(path: string, options: MockFlags, backend: Backend): WatchSet {
  const reload = async () => {
    const { project, places } = await openProject(path, options);
    void watchers.cover(places);
    const aside = await backend.reload(project);
    if (options.sample) await backend.sample(options.sample);
    const notes = [...aside].map(
      ([name, count]) => `${name}: ${plural(count, "row")} set aside until they fit again.`,
    );
    log(["Reloaded.", ...notes].join("\n  "));
  };
  const keepServing = (error: unknown) => log(`Not reloaded. ${messageOf(error)}`);
  let timer: NodeJS.Timeout | undefined;
  let last = Promise.resolve();
  const watchers = new WatchSet(({ path: file }) => {
    const isRead =
      file === backend.project.sources.manifestFile() ||
      /\/(ash-lens|\.vscode\/settings)\.json$/.test(file);
    if (file.endsWith(".json") && !isRead) return;
    clearTimeout(timer);
    timer = setTimeout(() => void (last = last.then(reload).catch(keepServing)), SETTLE_MS);
  }, log);
  return watchers;
}

export async function mock(path: string, options: MockFlags): Promise<void> {
  const { project, places } = await openProject(path, options);
  const handlers =
    options.handlers === undefined ? undefined : await loadHandlers(options.handlers, project);
  const backend = new Backend(project, handlers);
  if (options.seed !== undefined) await loadSeed(options.seed, backend);
  if (options.sample) await backend.sample(options.sample);

  const server = createMockServer(backend, { ...options, log }).listen(options.port, "127.0.0.1");
  await once(server, "listening").catch((error: unknown) => {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw isTaken
      ? new UsageError(`Port ${options.port} is in use. Pass --port with another, or 0 for any.`)
      : error;
  });
  await followSource(path, options, backend).cover(places, { areUnread: true });
  print(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  log(
    `Serving ${unique(routesOf(backend, options.target).map((route) => route.path)).join(" and ")}. Ctrl+C stops it.`,
  );
  if (options.policies && !handlers?.authorize)
    log("Policies are enforced with no actor, since no `authorize` handler gives one.");
  const tenants = options.sample ? sampleTenants(project, backend.store) : [];
  if (tenants.length > 0) log(`The sample rows belong to the tenant ${tenants.join(" or ")}.`);
}
