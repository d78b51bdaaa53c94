import { statSync } from "node:fs";
import { posix } from "node:path";
import { unique } from "../../../shared/src/collections";
import { holdsProject, isInScope } from "../features/check/scope";
import type { Codebase } from "../features/front-end/uses";
import { ScriptChecker } from "../script-checker/script-checker";
import { isInside, nodeFileSystem, normalizePath } from "../workspace/file-system";
import { loadParser } from "../workspace/load-parser";
import type { FileRange } from "../workspace/positions";
import { Workspace } from "../workspace/workspace";

export const EXIT = { fine: 0, errorsFound: 1, wrongCall: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Thrown for a wrong call or unreadable input. The user sees its message, with no stack. */
export class UsageError extends Error {}

export interface CommonOptions {
  env?: string;
  manifest?: string;
  ashTypescript?: string;
  ashKotlin?: string;
}

/** The projects at the PATHs of a command. */
export class CommandContext implements Codebase {
  readonly frontEnd = new ScriptChecker();

  private constructor(
    readonly workspace: Workspace,
    /** Absolute. Each is a file or a folder. */
    readonly paths: string[],
    /** The folder that printed paths are relative to: that of a single PATH, or else the current folder. */
    readonly base: string,
  ) {}

  static async open(
    given: string | string[],
    options: CommonOptions,
    fileSystem = nodeFileSystem,
  ): Promise<CommandContext> {
    const targets = [given].flat().map((name) => {
      const stats = statSync(name, { throwIfNoEntry: false });
      if (!stats) throw new UsageError(`${name} does not exist.`);
      const path = normalizePath(name);
      const isFile = stats.isFile();
      return { name, path, isFile, folder: isFile ? posix.dirname(path) : path };
    });
    const manifest = options.manifest === undefined ? undefined : normalizePath(options.manifest);
    const workspace = new Workspace(fileSystem, await loadParser());
    if (manifest && !workspace.files.onDisk(manifest))
      throw new UsageError(`The manifest dump ${options.manifest ?? ""} cannot be read.`);

    const { env, ashTypescript, ashKotlin } = options;
    workspace.settings.set({ env, manifest, ashTypescript, ashKotlin });
    workspace.folders.set(
      unique(
        targets.map(({ path, isFile, folder }) => (isFile && workspace.rootAbove(path)) || folder),
      ),
    );
    if (workspace.projects().length === 0)
      throw new UsageError(
        `There is no mix.exs at, below or above ${targets.map(({ name }) => name).join(", ")}.`,
      );
    for (const { name, path } of targets)
      if (!workspace.projectOf(path) && !holdsProject(workspace, path))
        print(`${name} is in no mix project, so it is left out.`, process.stderr);
    for (const { file = "", message } of workspace.storedSettingsProblems())
      print(`${fromCurrentFolder(file)}: ${message}`, process.stderr);
    const [first, second] = targets;
    const base = first && !second ? first.folder : normalizePath(".");
    const paths = targets.map(({ path }) => path);
    return new CommandContext(workspace, paths, base);
  }

  /** The whole project around a folder: inside an umbrella's application, that is the umbrella. */
  static async around(
    path: string,
    options: CommonOptions,
    fileSystem = nodeFileSystem,
  ): Promise<CommandContext> {
    const context = await CommandContext.open(path, options, fileSystem);
    const { workspace, base } = context;
    const root = workspace.rootAbove(`${base}/mix.exs`);
    if (root !== undefined) workspace.folders.set([root]);
    return context;
  }

  /** When the PATHs are only part of a project, the rest is read but not reported on. */
  covers(file: string): boolean {
    return isInScope(this.workspace, this.paths, file);
  }

  note(message: string): void {
    print(message, process.stderr);
  }

  relative(file: string): string {
    return posix.relative(this.base, file) || ".";
  }

  /** A place as JSON reports give it: with a relative path, and with lines and columns that count from 1. */
  place({ file, range: { start, end } }: FileRange) {
    return {
      file: this.relative(file),
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    };
  }
}

/** A path that is relative to the current folder if it lies inside, so that terminals can link to it. */
export function fromCurrentFolder(file: string): string {
  const here = normalizePath(".");
  return isInside(here, file) ? posix.relative(here, file) : file;
}

/** Users' text may hold control characters, which a terminal would act on. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd")}\n`);
}

export function printJson(
  value: unknown,
  replacer?: (key: string, value: unknown) => unknown,
): void {
  process.stdout.write(`${JSON.stringify(value, replacer, 2)}\n`);
}
