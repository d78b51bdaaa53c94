import { Option, type Command } from "@commander-js/extra-typings";
import {
  comparisonFails,
  failsAt,
  FAILURE_LEVELS,
  type ApiComparison,
  type FailureLevel,
} from "../features/api-changes/comparison";
import { changesSince } from "../features/api-changes/index";
import { apiNote, markdownOf, reportOf, summaryOf } from "../features/api-changes/report";
import type { FileRange } from "../workspace/positions";
import { CommandContext, EXIT, print, printJson, type ExitStatus } from "./context";
import { formatOption, projectCommand } from "./options";
import { fromRepositoryRoot, placeLabel, workflowCommand } from "./report";
import { warnOfSkippedInput } from "./skipped-input";

const FORMATS = ["text", "json", "github", "markdown"] as const;

interface DiffOptions {
  against: string;
  format: (typeof FORMATS)[number];
  failOn: FailureLevel;
}

function asJson(context: CommandContext, { changes, access, notCompared }: ApiComparison) {
  const placed = (place: FileRange | undefined) => place && context.place(place);
  return {
    changes: changes.map(({ place, callSites, ...change }) => ({
      ...change,
      ...placed(place),
      callSites: callSites.map((site) => ({ ...placed(site), likely: site.likely })),
    })),
    access: access.map(({ place, ...change }) => ({ ...change, ...placed(place) })),
    notCompared,
  };
}

/** GitHub shows only ten annotations of each level for a step, so the safe changes get none. */
function annotations(context: CommandContext, comparison: ApiComparison, failOn: FailureLevel) {
  const { changes, access, notCompared } = comparison;
  const noteOf = apiNote(comparison);
  const ofChanges = changes
    .filter(({ breaking }) => breaking)
    .flatMap((change) => {
      const { subject, place } = change;
      const message = `${subject}${noteOf(change)}: ${change.message}`;
      return [
        workflowCommand(context, "error", { title: "Breaking change", message, place }),
        ...change.callSites.map((site) => {
          const title = `${site.likely ? "Likely use" : "Use"} of a changed API`;
          return workflowCommand(context, "warning", { title, message, place: site });
        }),
      ];
    });
  const ofAccess = access.map((change) => {
    const { direction, subject, before, after, place } = change;
    const sentences = before && after ? `\nWas: ${before}\nNow: ${after}` : "";
    const usual = direction === "narrower" ? "notice" : "warning";
    return workflowCommand(context, failsAt(failOn, change) ? "error" : usual, {
      title: `Access is ${direction}`,
      message: `${subject}: ${change.message}${sentences}`,
      place,
    });
  });
  const message = notCompared.map((one) => one.message).join("\n");
  const ofRest = message && workflowCommand(context, "notice", { title: "Not compared", message });
  return [...ofChanges, ...ofAccess, ...(ofRest ? [ofRest] : []), summaryOf(comparison)];
}

async function diff(
  context: CommandContext,
  { against, format, failOn }: DiffOptions,
): Promise<ExitStatus> {
  const comparison = await changesSince(context, against);
  warnOfSkippedInput(context);
  const inRepository = ({ file, range }: FileRange) =>
    `${fromRepositoryRoot(context, file)}:${range.start.line + 1}`;
  if (format === "json") printJson(asJson(context, comparison));
  else if (format === "markdown") print(markdownOf(comparison, inRepository));
  else if (format === "github") print(annotations(context, comparison, failOn).join("\n"));
  else for (const { text } of reportOf(comparison, placeLabel)) print(text);
  return comparisonFails(comparison, failOn) ? EXIT.errorsFound : EXIT.fine;
}

export function addDiffCommand(program: Command): void {
  projectCommand(
    program,
    "diff",
    "list the changes to the API and to access since a git revision, and exit 1 on a breaking one",
  )
    .option(
      "--against <revision>",
      "a branch, tag or commit, or BRANCH...HEAD for the merge base with a branch",
      "HEAD",
    )
    .addOption(formatOption(FORMATS))
    .addOption(
      new Option(
        "--fail-on <level>",
        "also exit 1 for a change that may let more actors in, or for any change to access",
      )
        .choices(FAILURE_LEVELS)
        .default("breaking" as const),
    )
    .action(async (path, options) => {
      process.exitCode = await diff(await CommandContext.open(path, options), options);
    });
}
