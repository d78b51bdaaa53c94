import { statSync } from "node:fs";
import { posix } from "node:path";
import type { Range } from "../../../shared/src/protocol";
import type { Codebase } from "../features/front-end/uses";
import { ScriptChecker } from "../script-checker/script-checker";
import { isInside, nodeFileSystem, normalizePath } from "../workspace/file-system";
import { loadParser } from "../workspace/load-parser";
import { Workspace } from "../workspace/workspace";

export const EXIT = { fine: 0, errorsFound: 1, wrongCall: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** A wrong call or unreadable input. Its message is all that the user sees. */
export class UsageError extends Error {}

export interface CommonOptions {
  env?: string;
  manifest?: string;
  ashTypescript?: string;
  ashKotlin?: string;
}

/** The projects at PATH, and PATH itself as the base of the names that are printed. */
export class CommandContext implements Codebase {
  readonly base: string;
  readonly frontEnd = new ScriptChecker();

  private constructor(
    readonly workspace: Workspace,
    readonly target: string,
    isFile: boolean,
  ) {
    this.base = isFile ? posix.dirname(target) : target;
  }

  static async open(path: string, options: CommonOptions): Promise<CommandContext> {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new UsageError(`${path} does not exist.`);
    const manifest = options.manifest === undefined ? undefined : normalizePath(options.manifest);
    const workspace = new Workspace(nodeFileSystem, await loadParser());
    if (manifest && !workspace.files.onDisk(manifest))
      throw new UsageError(`The manifest dump ${options.manifest ?? ""} cannot be read.`);

    const context = new CommandContext(workspace, normalizePath(path), stats.isFile());
    const { env, ashTypescript, ashKotlin } = options;
    workspace.settings.set({ env, manifest, ashTypescript, ashKotlin });
    workspace.folders.set([context.base]);
    if (workspace.projects().length === 0)
      throw new UsageError(`There is no mix.exs at, below or above ${path}.`);
    for (const { file = "", message } of workspace.storedSettingsProblems())
      print(`${fromCurrentFolder(file)}: ${message}`, process.stderr);
    return context;
  }

  /** When PATH is only part of a project, the rest is read but not reported on. */
  covers(file: string): boolean {
    const holdsProject = this.workspace
      .projects()
      .some(({ sources }) => isInside(this.target, sources.root));
    return holdsProject || isInside(this.target, file);
  }

  note(message: string): void {
    print(message, process.stderr);
  }

  relative(file: string): string {
    return posix.relative(this.base, file) || ".";
  }

  /** As the command line counts: from 1. */
  place(file: string, { start, end }: Range) {
    return {
      file: this.relative(file),
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    };
  }
}

/** A path as the shell that ran us would name it, so that terminals can link to it. */
export function fromCurrentFolder(file: string): string {
  const here = normalizePath(".");
  return isInside(here, file) ? posix.relative(here, file) : file;
}

/** Users' text may hold control characters, which a terminal would act on. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd")}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}
