/** Answers each tool call with its feature, after catching up with the disk. */
import { posix } from "node:path";
import { plural } from "../../../shared/src/collections";
import { RenameRefused } from "../../../shared/src/rename/consequence";
import { changesSince } from "../features/api-changes/index";
import { reportOf } from "../features/api-changes/report";
import { BaselineError } from "../features/check/baseline-file";
import { startOf } from "../features/places";
import { search, unparsedFiles } from "../features/questions/catalogue";
import { checkInBrief } from "../features/questions/check";
import {
  describedText,
  explanationNamed,
  mermaidNamed,
  previewNamed,
} from "../features/questions/describe";
import { referencesNamed, referencesText } from "../features/questions/references";
import { planRename, refusalText, renameNotes, renameTally } from "../features/questions/rename";
import { labelOf, UnresolvedName, unresolvedText, type Asker } from "../features/questions/resolve";
import { runNamed } from "../features/questions/run";
import { Playground } from "../features/requests/playground";
import { messageOf, stackOf } from "../thrown";
import type { FollowedFileSystem } from "../workspace/followed-file-system";
import { RevisionError } from "../workspace/git";
import { pagesOf, pageText } from "./pages";
import type { ToolAnswerer, Arguments, ToolReply, ToolName } from "./tools";

type ToolHandlers = {
  [Name in ToolName]: (
    asker: Asker,
    args: Arguments<Name>,
    playground: Playground,
  ) => string | Promise<string>;
};

const HANDLERS: ToolHandlers = {
  list: ({ workspace, base }, { match, kind }) =>
    search(workspace, match, kind)
      .map(({ kind, name, at }) => {
        const line = startOf(workspace, at).range.start.line + 1;
        return `${kind} ${name} ${posix.relative(base, at.file)}:${line}`;
      })
      .join("\n") || "Nothing matches.",
  describe: async (asker, { name, diagram }) =>
    diagram ? mermaidNamed(asker, name) : describedText(asker, await explanationNamed(asker, name)),
  references: async (asker, { name }) => referencesText(asker, await referencesNamed(asker, name)),
  check: (asker, { paths = [], frontEnd }) => checkInBrief(asker, paths, frontEnd),
  preview: (asker, { name, language }) => previewNamed(asker, name, language),
  run: runNamed,
  async diff(asker, { against = "HEAD" }) {
    const lines = reportOf(await changesSince(asker, against), (place) => labelOf(asker, place));
    return lines.map(({ text }) => text).join("\n");
  },
  async plan_rename(asker, { name, newName }) {
    const plan = await planRename(asker, name, newName, 1);
    const advice = plan.obstacle
      ? `Do not apply the diff by itself. ${plan.obstacle}`
      : "Nothing was written. `ash-lens rename NAME NEW --write` applies the diff.";
    return [`${renameTally(plan)} ${advice}`, ...renameNotes(asker, plan), plan.diff].join("\n\n");
  },
};

function failureText(asker: Asker, error: unknown): string {
  if (error instanceof UnresolvedName) return unresolvedText(asker, error);
  if (error instanceof RenameRefused) return refusalText(asker, error);
  if (error instanceof RevisionError || error instanceof BaselineError) return error.message;
  if (!asker.signal?.aborted) process.stderr.write(`${stackOf(error)}\n`);
  return `Ash Lens failed: ${messageOf(error)}`;
}

export class ToolAnswers implements ToolAnswerer {
  readonly #playground: Playground;
  /** The last reply. Later pages come from here, so that they match the first and a request is not run twice. */
  #last: { call: string; pages: string[]; isError: boolean } | undefined;
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: Asker,
    private readonly disk: FollowedFileSystem,
  ) {
    this.#playground = new Playground(context.workspace);
  }

  /** Calls run one at a time, so that the model does not change during a call. */
  answer<Name extends ToolName>(
    tool: Name,
    args: Arguments<Name>,
    signal: AbortSignal,
  ): Promise<ToolReply> {
    const turn = this.#lastTurn.then(() => this.#page(tool, args, signal));
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  async #page<Name extends ToolName>(
    tool: Name,
    args: Arguments<Name>,
    signal: AbortSignal,
  ): Promise<ToolReply> {
    signal.throwIfAborted();
    const { page = 1 } = args;
    const call = JSON.stringify([tool, { ...args, page: undefined }]);
    if (page === 1 || this.#last?.call !== call) {
      if (page > 1 && tool === "run")
        return { text: "A later page of `run` must directly follow its first.", isError: true };
      const { text, isError } = await this.#whole(tool, args, signal);
      this.#last = { call, pages: pagesOf(text), isError };
    }
    const { pages, isError } = this.#last;
    const text = pageText(pages, page);
    return text === undefined
      ? { text: `The reply has only ${plural(pages.length, "page")}.`, isError: true }
      : { text, isError };
  }

  async #whole<Name extends ToolName>(
    tool: Name,
    args: Arguments<Name>,
    signal: AbortSignal,
  ): Promise<ToolReply> {
    const { workspace, frontEnd, base } = this.context;
    const notes: string[] = [];
    const asker = { workspace, frontEnd, base, signal, note: (text: string) => notes.push(text) };
    const reply = (text: string, isError: boolean) => ({
      text: [...notes, text].join("\n"),
      isError,
    });
    try {
      this.disk.catchUp(workspace);
      if (workspace.projects().length === 0)
        return reply(`There is no mix.exs in ${base} any more.`, true);
      for (const file of tool === "check" ? [] : unparsedFiles(workspace))
        notes.push(
          `⚠ ${posix.relative(base, file)} does not parse, so the answer may be incomplete.`,
        );
      return reply(await HANDLERS[tool](asker, args, this.#playground), false);
    } catch (error) {
      return reply(failureText(asker, error), true);
    }
  }
}
