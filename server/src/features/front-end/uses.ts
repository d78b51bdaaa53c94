import { posix } from "node:path";
import { unique } from "../../../../shared/src/collections";
import { spanKey } from "../../../../shared/src/elixir/span";
import type { GeneratedFile } from "../../../../shared/src/generators/generator";
import { settingsOf } from "../../../../shared/src/generators/typescript/settings";
import { absolutePath, tracedClient } from "../../../../shared/src/generators/typescript/traced";
import { queryFor } from "../../../../shared/src/memo";
import type { Project } from "../../../../shared/src/model/project";
import { resolvePath } from "../../../../shared/src/paths";
import {
  allSymbols,
  canonical,
  symbolsByPlace,
} from "../../../../shared/src/references/declarations";
import { spellingsOf } from "../../../../shared/src/references/spellings";
import type { Named } from "../../../../shared/src/references/symbols";
import { findSourceFiles, SCRIPT_FILE, sourceFolders } from "../../script-checker/files";
import type {
  ClientDeclaration,
  TracedCall,
  TracedName,
  FrontEndPaths,
} from "../../script-checker/messages";
import type { ScriptChecker } from "../../script-checker/script-checker";
import { isInside } from "../../workspace/file-system";
import type { Workspace } from "../../workspace/workspace";

/** The context of the features that read both Elixir and the front end. */
export interface Codebase {
  workspace: Workspace;
  frontEnd: ScriptChecker;
  /** Fires when the result is no longer wanted. */
  signal?: AbortSignal | undefined;
  /** Tells the user why a result may be incomplete. */
  note?(message: string): void;
}

/** A client name in the front end. It stands for several symbols where they share a constant or a type. */
export interface ScriptUse extends TracedName {
  symbols: Named[];
}

export interface ScriptCall extends TracedCall {
  rpc: (Named & { kind: "rpc" })["declared"];
}

const clientWords = queryFor(
  (project: Project) => new Set(allSymbols(project).flatMap((one) => spellingsOf(project, one))),
);

export function isClientWord(project: Project, word: string): boolean {
  return clientWords(project).has(word);
}

export function frontEndOf(project: Project): FrontEndPaths {
  return {
    root: project.sources.root,
    clientFile: absolutePath(project, settingsOf(project).rpcFile),
  };
}

/** The path of the client's main file, as the user would name it. */
export function clientLabel(project: Project): string {
  const { root, clientFile } = frontEndOf(project);
  return posix.relative(root, clientFile);
}

/** The project whose client a script may use. */
export function projectOfScript(workspace: Workspace, file: string): Project | undefined {
  const holds = (project: Project) =>
    project.hasTypescriptClient() &&
    sourceFolders(workspace.fileSystem, frontEndOf(project)).some((folder) =>
      isInside(folder, file),
    );
  const own = workspace.projectOf(file);
  if (!SCRIPT_FILE.test(file) || posix.dirname(file).includes("/node_modules")) return undefined;
  return [...(own ? [own] : []), ...workspace.projects()].find(holds);
}

/** Maps a declaration of the client to its symbols. It reads the model now, before an edit can change it. */
function resolver(
  project: Project,
  files: GeneratedFile[],
): (target: ClientDeclaration, name: string) => Named[] {
  const declared = symbolsByPlace(project);
  const spellings = new Map(
    [...declared.values()].flat().map((symbol) => [symbol, spellingsOf(project, symbol)]),
  );
  const origins = new Map<string, Named[]>();
  function declaredAt({ file, offset }: ClientDeclaration): Named[] {
    const marks = files.find(({ path }) => path === file)?.marks;
    const mark = marks?.findLast(({ start, end }) => start <= offset && offset < end);
    return (mark && declared.get(spanKey(mark.origin.nameAt))) ?? [];
  }
  return (target, name) => {
    const key = `${target.file}:${target.offset}`;
    if (!origins.has(key)) origins.set(key, declaredAt(target));
    return (origins.get(key) ?? [])
      .filter((symbol) => spellings.get(symbol)?.includes(name))
      .filter(({ kind }) => (kind !== "rpc" && kind !== "route") || target.within === name)
      .map(canonical);
  };
}

/** The client of `project`, moved to the paths from which the front end of `host` imports its client. */
function clientFor(project: Project, host: Project): GeneratedFile[] {
  const [from, to] = [frontEndOf(project).clientFile, frontEndOf(host).clientFile];
  const moved = (path: string) =>
    path === from ? to : resolvePath(posix.dirname(to), posix.relative(posix.dirname(from), path));
  return tracedClient(project).map((file) => ({ ...file, path: moved(file.path) }));
}

export interface FrontEndTrace {
  uses: ScriptUse[];
  calls: ScriptCall[];
}

interface TraceOptions {
  /** Traces only the code of these files, and the values that it leads to. */
  only?: string[] | undefined;
  /** When an earlier revision is traced: the present project, whose front end is read. */
  host?: Project | undefined;
}

async function trace(
  { workspace, frontEnd, signal }: Codebase,
  project: Project,
  { only, host = project }: TraceOptions,
): Promise<FrontEndTrace> {
  const { files, fileSystem } = workspace;
  const buffers = files.openFiles
    .get()
    .filter((file) => projectOfScript(workspace, file) === host)
    .map((path) => ({ path, text: files.text(path) ?? "" }));
  const hasScripts =
    buffers.length > 0 || findSourceFiles(fileSystem, frontEndOf(host), SCRIPT_FILE).length > 0;
  if (!hasScripts) return { uses: [], calls: [] };
  const client = clientFor(project, host);
  const resolve = resolver(project, client);
  const request = {
    ...frontEndOf(host),
    client: client.map(({ path, text, keepBelow }) => ({ path, text, keepBelow })),
    names: [...clientWords(project)],
    buffers,
    only,
  };
  const { names, calls } = await frontEnd.run("trace", request, signal);
  return {
    uses: names
      .map((use) => ({
        ...use,
        symbols: unique(use.targets.flatMap((target) => resolve(target, use.name))),
      }))
      .filter(({ symbols, targets }) => symbols.length > 0 || targets.length === 0),
    calls: calls.flatMap((call) =>
      resolve(call.callee, call.callee.within).flatMap((symbol) =>
        symbol.kind === "rpc" ? [{ ...call, rpc: symbol.declared }] : [],
      ),
    ),
  };
}

/** Finds the client's names and calls in the front end. If there are none, it tells the user with a note. */
export async function traceFrontEnd(
  codebase: Codebase,
  project: Project,
  options: TraceOptions = {},
): Promise<FrontEndTrace> {
  if (!project.hasTypescriptClient()) return { uses: [], calls: [] };
  const host = options.host ?? project;
  const found = await trace(codebase, project, options);
  if (!options.only && !found.uses.some(({ symbols }) => symbols.length > 0))
    codebase.note?.(
      `No front end was found in ${host.sources.root}: no TypeScript or JavaScript file uses the client at ${clientLabel(host)}.`,
    );
  return found;
}
