import type { Rule } from "../../../shared/src/rules/rule";
import { createChecker } from "../../../shared/src/rules/run";
import { unreadableSource } from "../../../shared/src/rules/setup/unreadable-source";
import { unusableManifest } from "../../../shared/src/rules/setup/unusable-manifest";
import { diagnosticsOf } from "../features/diagnostics";
import { print, type CommandContext } from "./context";
import { asText } from "./report";

function warnOf(context: CommandContext, rule: Rule): void {
  const { workspace } = context;
  for (const project of workspace.projects())
    for (const diagnostic of diagnosticsOf(
      workspace,
      project,
      createChecker(project, [rule]).all(),
    ))
      print(asText(context, diagnostic), process.stderr);
}

/** For a command that stops at unreadable source by itself. */
export function warnOfSkippedDump(context: CommandContext): void {
  warnOf(context, unusableManifest);
}

/** A result that leaves a file out must not pass for the whole. */
export function warnOfSkippedInput(context: CommandContext): void {
  warnOf(context, unreadableSource);
  warnOfSkippedDump(context);
}
