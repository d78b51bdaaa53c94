import type { Command } from "@commander-js/extra-typings";
import { changesSince, reportOf } from "../features/api-changes";
import { RevisionError } from "../workspace/git";
import { EXIT, print, printJson, UsageError, CommandContext, type ExitStatus } from "./context";
import { placeLabel } from "./report";
import { warnOfSkippedInput } from "./skipped-input";
import { formatOption, projectCommand } from "./options";

interface DiffOptions {
  against: string;
  format: "text" | "json";
}

async function diff(
  context: CommandContext,
  { against, format }: DiffOptions,
): Promise<ExitStatus> {
  const changes = await changesSince(context, against).catch((error: unknown) => {
    throw error instanceof RevisionError ? new UsageError(error.message) : error;
  });
  warnOfSkippedInput(context);
  if (format === "json")
    printJson({
      changes: changes.map(({ place, callSites, ...change }) => ({
        ...change,
        ...(place && context.place(place.file, place.range)),
        callSites: callSites.map(({ file, range, likely }) => ({
          ...context.place(file, range),
          likely,
        })),
      })),
    });
  else for (const { text } of reportOf(changes, against, placeLabel)) print(text);
  return changes.some(({ breaking }) => breaking) ? EXIT.errorsFound : EXIT.fine;
}

export function addDiffCommand(program: Command): void {
  projectCommand(
    program,
    "diff",
    "list the API's changes since a git revision, and exit 1 on a breaking one",
  )
    .option("--against <revision>", "a branch, tag or commit", "HEAD")
    .addOption(formatOption(["text", "json"]))
    .action(async (path, options) => {
      process.exitCode = await diff(await CommandContext.open(path, options), options);
    });
}
