import type { Command } from "@commander-js/extra-typings";
import { plural } from "../../../shared/src/collections";
import { allDiagnostics, ruleFailures } from "../features/diagnostics";
import { fixAll } from "../features/fixes";
import { checkCallSites } from "../features/front-end/call-checks";
import { isReadOnly, writeSources } from "../workspace/write-files";
import {
  EXIT,
  fromCurrentFolder,
  print,
  printJson,
  CommandContext,
  type CommonOptions,
  type ExitStatus,
} from "./context";
import { asAnnotation, asJson, asText, tally, type Reported } from "./report";
import { formatOption, projectCommand } from "./options";

interface CheckOptions extends CommonOptions {
  format: "text" | "json" | "github";
  fix?: boolean;
  frontEnd?: boolean;
}

function applyFixes(context: CommandContext): void {
  const { workspace } = context;
  for (const project of workspace.projects()) {
    const { texts, count, locked } = fixAll(
      workspace,
      project,
      (file) => context.covers(file),
      isReadOnly,
    );
    writeSources(workspace, texts);
    if (count > 0)
      print(`Fixed ${plural(count, "problem")} in ${plural(texts.size, "file")}.`, process.stderr);
    for (const file of locked)
      print(
        `${fromCurrentFolder(file)} is read-only, so the fixes that change it were left out.`,
        process.stderr,
      );
  }
}

async function callSiteDiagnostics(context: CommandContext): Promise<Reported[]> {
  const found: Reported[] = [];
  for (const project of context.workspace.projects())
    for (const { code, message, ...rest } of await checkCallSites(context, project))
      found.push({ ...rest, finding: { code, message }, related: [] });
  return found;
}

async function check(
  context: CommandContext,
  { format, fix, frontEnd, ashTypescript }: CheckOptions,
): Promise<ExitStatus> {
  const { workspace } = context;
  if (fix) applyFixes(context);
  const diagnostics = [
    ...allDiagnostics(workspace),
    ...(frontEnd ? await callSiteDiagnostics(context) : []),
  ].filter(({ file }) => context.covers(file));
  if (fix && ashTypescript)
    print(
      `If mix.exs does not yet ask for ash_typescript ${ashTypescript}, change it and run mix deps.update ash_typescript.`,
      process.stderr,
    );
  for (const failure of ruleFailures(workspace)) print(`ash-lens: ${failure}`, process.stderr);

  if (format === "json") {
    printJson({ diagnostics: diagnostics.map((diagnostic) => asJson(context, diagnostic)) });
  } else {
    for (const diagnostic of diagnostics)
      print((format === "github" ? asAnnotation : asText)(context, diagnostic));
    const resources = workspace.projects().flatMap((project) => project.resourceNames());
    print(`${tally(diagnostics)} in ${plural(resources.length, "resource")}.`);
  }
  return diagnostics.some(({ severity }) => severity === "error") ? EXIT.errorsFound : EXIT.fine;
}

export function addCheckCommand(program: Command): void {
  projectCommand(program, "check", "report what the Ash client libraries would refuse")
    .addOption(formatOption(["text", "json", "github"]))
    .option("--fix", "apply the preferred fixes")
    .option("--front-end", "also check the calls in the project's TypeScript")
    .action(async (path, options) => {
      process.exitCode = await check(await CommandContext.open(path, options), options);
    });
}
