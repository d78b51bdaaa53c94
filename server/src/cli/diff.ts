import { changesSince, reportOf } from "../features/api-changes";
import { RevisionError } from "../workspace/git";
import {
  EXIT,
  print,
  printJson,
  UsageError,
  type CommandContext,
  type ExitStatus,
} from "./context";
import { placeLabel } from "./report";
import { warnOfSkippedInput } from "./skipped-input";

export interface DiffOptions {
  against: string;
  format: "text" | "json";
}

export async function diff(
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
        callSites: callSites.map(({ file, range }) => context.place(file, range)),
      })),
    });
  else for (const { text } of reportOf(changes, against, placeLabel)) print(text);
  return changes.some(({ breaking }) => breaking) ? EXIT.errorsFound : EXIT.fine;
}
