import type { Rule } from "../../../shared/src/rules/rule";
import { createChecker } from "../../../shared/src/rules/run";
import { unreadableSource } from "../../../shared/src/rules/setup/unreadable-source";
import { unusableManifest } from "../../../shared/src/rules/setup/unusable-manifest";
import { diagnosticsOf } from "../features/diagnostics";
import type { CommandContext } from "./context";
import { asText } from "./report";

function warnOf(context: CommandContext, rule: Rule): void {
  const { workspace } = context;
  for (const project of workspace.projects()) {
    const result = createChecker(project, [rule]).all();
    for (const diagnostic of diagnosticsOf(workspace, project, result))
      context.note(asText(context, diagnostic));
  }
}

/** Warns of an unusable manifest dump. A command that reports unreadable source itself needs only this. */
export function warnOfSkippedDump(context: CommandContext): void {
  warnOf(context, unusableManifest);
}

/** Warns of unreadable source and of an unusable dump, so that a partial result is not mistaken for complete. */
export function warnOfSkippedInput(context: CommandContext): void {
  warnOf(context, unreadableSource);
  warnOfSkippedDump(context);
}
