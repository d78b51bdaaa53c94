import { groupBy, plural } from "../../../shared/src/collections";
import { partlyChecked } from "../../../shared/src/introspection/completeness";
import type { CommandContext } from "./context";

const REASONS_SHOWN = 5;

/** The resources on the command's paths in which only near misses could be reported. */
export function partlyCheckedIn(context: CommandContext) {
  return context.workspace.projects().flatMap((project) =>
    partlyChecked(project).filter(({ resource }) => {
      const file = project.resource(resource)?.nameAt.file;
      return file !== undefined && context.covers(file);
    }),
  );
}

/** The lines that follow the tally: how many resources were only partly checked, and the commonest reasons. */
export function partlyCheckedLines(context: CommandContext): string[] {
  const all = partlyCheckedIn(context);
  if (all.length === 0) return [];
  const causes = all.flatMap(({ resource, reasons }) =>
    reasons.map((reason) => ({ resource, reason })),
  );
  const groups = [...groupBy(causes, ({ reason }) => reason)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const more = groups.length - REASONS_SHOWN;
  return [
    `${plural(all.length, "resource")} ${all.length === 1 ? "was" : "were"} only partly checked:`,
    ...groups.slice(0, REASONS_SHOWN).map(([reason, [first, ...others]]) => {
      const rest = others.length > 0 ? ` and ${others.length} more` : "";
      return `  ${first?.resource ?? ""}${rest}: ${reason}.`;
    }),
    ...(more > 0 ? [`  --format json lists ${plural(more, "more reason")}.`] : []),
  ];
}
