import { baselineText } from "../features/check/baseline-file";
import { updatedEntries, type BaselineComparison } from "../features/check/index";
import { isReadOnly, writeFiles } from "../workspace/write-files";
import { fromCurrentFolder, UsageError, type CommandContext } from "./context";

const entries = (count: number) => `${count} ${count === 1 ? "entry" : "entries"}`;

/** Writes the baselines without their unneeded entries, and with the new findings if `acceptsNew` is set. */
export function writeBaselines(
  context: CommandContext,
  baselines: BaselineComparison[],
  options: { acceptsNew: boolean },
): void {
  // With several projects, no baseline is created for a project that has no findings.
  const wanted = baselines.filter(
    ({ exists, added }) =>
      exists || (options.acceptsNew && (added.length > 0 || baselines.length === 1)),
  );
  const locked = wanted.find(({ file }) => isReadOnly(file));
  if (locked) throw new UsageError(`The baseline ${fromCurrentFolder(locked.file)} is read-only.`);
  writeFiles(
    new Map(wanted.map((one) => [one.file, baselineText(one.file, updatedEntries(one, options))])),
  );
  context.workspace.changedOnDisk(wanted.map(({ file }) => ({ path: file, kind: "changed" })));
  for (const one of wanted) {
    const added = options.acceptsNew ? one.added.length : 0;
    context.note(
      `Wrote ${entries(updatedEntries(one, options).length)} to ${fromCurrentFolder(one.file)}: ${added} added, ${one.unneeded.length} removed.`,
    );
  }
  if (wanted.length === 0) context.note("There is no baseline to write.");
}

export function noteUnneededEntries(
  context: CommandContext,
  baselines: BaselineComparison[],
): void {
  for (const { file, unneeded } of baselines.filter((one) => one.unneeded.length > 0)) {
    const lines = unneeded.map(
      (entry) => `  ${fromCurrentFolder(entry.file)}: ${entry.code} ${entry.subject}`,
    );
    context.note(
      [
        `${fromCurrentFolder(file)} has ${entries(unneeded.length)} no longer needed, which --prune-baseline removes:`,
        ...lines,
      ].join("\n"),
    );
  }
}

/** The `baseline` part of the JSON report. It is absent where no project has a baseline. */
export function baselinesAsJson(context: CommandContext, baselines: BaselineComparison[]) {
  if (!baselines.some(({ exists }) => exists)) return undefined;
  return {
    accepted: baselines.flatMap(({ accepted }) => accepted).length,
    unneeded: baselines
      .flatMap(({ unneeded }) => unneeded)
      .map((entry) => ({ ...entry, file: context.relative(entry.file) })),
  };
}
