import { Option, type Command, type Help } from "@commander-js/extra-typings";
import { plural } from "../../../shared/src/collections";
import { SEVERITIES, type Severity } from "../../../shared/src/rules/rule";
import { RULE_SUMMARIES, type RuleSummary } from "../../../shared/src/rules/summaries";
import { BASELINE_FILE } from "../features/check/baseline-file";
import { reachesLevel, runCheck, type CheckReport } from "../features/check/index";
import { fixAll } from "../features/fixes";
import { normalizePath } from "../workspace/file-system";
import { PROJECT_SETTINGS_FILE } from "../workspace/settings-files";
import { isReadOnly, writeSources } from "../workspace/write-files";
import { baselinesAsJson, noteUnneededEntries, writeBaselines } from "./baseline";
import {
  CommandContext,
  EXIT,
  fromCurrentFolder,
  print,
  printJson,
  UsageError,
  type CommonOptions,
  type ExitStatus,
} from "./context";
import { commandWithProjectOptions, formatOption } from "./options";
import { partlyCheckedIn, partlyCheckedLines } from "./partly-checked";
import { asAnnotation, asJson, asText, tally } from "./report";
import { asSarif } from "./sarif";

const FORMATS = ["text", "json", "github", "sarif"] as const;

interface CheckOptions extends CommonOptions {
  format: (typeof FORMATS)[number];
  failOn: Severity;
  fix?: boolean;
  frontEnd?: boolean;
  baseline?: string | false;
  writeBaseline?: boolean;
  pruneBaseline?: boolean;
}

function applyFixes(context: CommandContext, { ashTypescript }: CheckOptions): void {
  const { workspace } = context;
  for (const project of workspace.projects()) {
    const isExcluded = (file: string) => workspace.isExcluded(project, file);
    const { texts, count, locked } = fixAll(
      workspace,
      project,
      (file) => context.covers(file),
      (file) => isReadOnly(file) || isExcluded(file),
    );
    writeSources(workspace, texts);
    if (count > 0)
      context.note(`Fixed ${plural(count, "problem")} in ${plural(texts.size, "file")}.`);
    for (const file of locked)
      context.note(
        `${fromCurrentFolder(file)} is ${isExcluded(file) ? "excluded" : "read-only"}, so the fixes that change it were left out.`,
      );
  }
  if (ashTypescript)
    context.note(
      `If mix.exs does not yet ask for ash_typescript ${ashTypescript}, change it and run mix deps.update ash_typescript.`,
    );
}

function printReport(context: CommandContext, report: CheckReport, { format }: CheckOptions): void {
  const { diagnostics, baselines, failures } = report;
  for (const failure of failures) context.note(`ash-lens: ${failure}`);
  noteUnneededEntries(context, baselines);
  if (format === "sarif") return printJson(asSarif(context, report));
  if (format === "json")
    return printJson({
      diagnostics: diagnostics.map((diagnostic) => asJson(context, diagnostic)),
      baseline: baselinesAsJson(context, baselines),
      partlyChecked: partlyCheckedIn(context),
    });
  for (const diagnostic of diagnostics)
    print((format === "github" ? asAnnotation : asText)(context, diagnostic));
  const resources = context.workspace.projects().flatMap((project) => project.resourceNames());
  const accepted = baselines.flatMap((one) => one.accepted).length;
  const aside = accepted > 0 ? ` The baseline accepts ${plural(accepted, "older finding")}.` : "";
  print(`${tally(diagnostics)} in ${plural(resources.length, "resource")}.${aside}`);
  for (const line of partlyCheckedLines(context)) print(line);
}

async function check(context: CommandContext, options: CheckOptions): Promise<ExitStatus> {
  const { fix, frontEnd, failOn, writeBaseline = false, pruneBaseline } = options;
  const baseline = options.baseline && normalizePath(options.baseline);
  const updatesBaseline = writeBaseline || pruneBaseline;
  if (baseline === false && updatesBaseline)
    throw new UsageError("--no-baseline leaves no baseline to write or prune.");
  if (baseline === "") throw new UsageError("--baseline needs the name of a file.");
  if (baseline && !writeBaseline && !context.workspace.files.onDisk(baseline))
    throw new UsageError(
      `There is no baseline ${fromCurrentFolder(baseline)}. Add --write-baseline to make it.`,
    );

  if (fix) applyFixes(context, options);
  const run = () => runCheck(context, { paths: context.paths, frontEnd, baseline });
  if (updatesBaseline)
    writeBaselines(context, (await run()).baselines, { acceptsNew: writeBaseline });
  const report = await run();
  printReport(context, report, options);
  return reachesLevel(report.diagnostics, failOn) ? EXIT.errorsFound : EXIT.fine;
}

const HELP_WIDTH = 76;

/** Lists the rules from `RULE_SUMMARIES`, so that the help cannot go out of date. */
function rulesHelp(help: Help): string {
  function section(heading: string, isListed: (rule: RuleSummary) => boolean): string[] {
    const codes = RULE_SUMMARIES.filter(isListed).map(({ code }) => code);
    const lines = help.boxWrap(codes.sort().join(", "), HELP_WIDTH).replace(/^/gm, "  ");
    return codes.length > 0 ? [`${heading}:\n${lines}`] : [];
  }
  return [
    `\nRule levels and paths to leave out are read from ${PROJECT_SETTINGS_FILE}.\nThe exit status is 0 if the check passes, 1 if it fails, and 2 for a wrong call.`,
    ...SEVERITIES.flatMap((level) =>
      section(
        `Rules whose usual level is ${level}`,
        (rule) => rule.severity === level && !rule.isOnCalls,
      ),
    ),
    ...section("Warnings of --front-end", (rule) => rule.isOnCalls),
  ].join("\n\n");
}

export function addCheckCommand(program: Command): void {
  commandWithProjectOptions(
    program,
    "check",
    "Reports what Ash, its extensions or a client library would refuse, and what compiles but goes wrong: misspelt names, faults in resources, domains and policies, and broken clients. It reads the source, and needs no Elixir.",
  )
    .summary("report mistakes in Ash resources, domains, policies and their clients")
    .argument("[paths...]", "projects, or the files and folders in them to report on", ["."])
    .addOption(formatOption(FORMATS))
    .addOption(
      new Option("--fail-on <level>", "exit 1 for a finding of this level or a more severe one")
        .choices(SEVERITIES)
        .default("error" as const),
    )
    .option("--fix", "apply the preferred fixes")
    .option("--front-end", "also check the calls in the project's TypeScript")
    .option(
      "--baseline <file>",
      `report only what this baseline does not accept (default: the nearest ${BASELINE_FILE})`,
    )
    .option("--no-baseline", "report what the baseline accepts too")
    .option("--write-baseline", "accept today's findings, so that only new ones are reported")
    .addOption(
      new Option("--prune-baseline", "remove the entries that are no longer needed").conflicts(
        "writeBaseline",
      ),
    )
    .addHelpText("after", () => rulesHelp(program.createHelp()))
    .action(async (paths, options) => {
      process.exitCode = await check(await CommandContext.open(paths, options), options);
    });
}
