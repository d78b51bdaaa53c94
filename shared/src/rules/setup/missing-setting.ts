import { gapIn } from "../../elixir/term";
import type { Project } from "../../model/project";
import { dependencyPlace } from "../../model/library-version";
import type { Problem, Rule } from "../rule";
import { code, listOf } from "../support/wording";
import { addSetting, statementsOfLibrary } from "./fixes/config";

/** The values are those that the installer writes. */
const FORMATTERS = { output_field_formatter: ":camel_case", input_field_formatter: ":camel_case" };
const ENDPOINTS = { run_endpoint: '"/rpc/run"', validate_endpoint: '"/rpc/validate"' };

export const missingSetting: Rule = {
  code: "missing-setting",
  severity: "error",
  since: "splitFiles",
  before: "manifestModule",
  sparesOurClient: true,
  documentation: `ash_typescript 0.16 and 0.17 have no defaults for their formatters and endpoints. Codegen fails without
\`output_field_formatter\`, and without the two endpoints unless it is given them as flags. Without
\`input_field_formatter\` it is requests that fail, so that is a warning. This is reported only where \`output_file\` is set
and all of the config can be read.`,
  example: {
    version: "0.17.3",
    config: `config :ash_typescript,\n  output_file: "assets/js/ash_rpc.ts",\n  input_field_formatter: :camel_case,\n  output_field_formatter: :camel_case`,
  },

  project(project) {
    const outputFile = statementsOfLibrary(project)
      .flatMap(({ entries }) => entries)
      .find(({ key }) => key.name === "output_file");
    const isWhole = project.hasWholeConfig() && !gapIn(project.config().apps.get("ash_typescript"));
    if (!outputFile || !isWhole || !project.hasTypescriptClient()) return [];
    const problem = (
      settings: [key: string, value: string][],
      outcome: string,
      severity?: "warning",
    ): Problem[] => {
      const unset = settings.filter(([key]) => !project.setting("ash_typescript", key));
      if (unset.length === 0) return [];
      const keys = listOf(unset.map(([key]) => code(key)));
      const message = `ash_typescript ${project.version().number} has no default for ${keys}, so ${outcome}.`;
      const changes = () => unset.map(([key, value]) => addSetting(project, key, value));
      const fixes = () => [{ title: `Set ${keys}`, preferred: true, changes: changes() }];
      return [{ at: outputFile.key.at, severity, message, fixes }];
    };
    const formatters = Object.entries(FORMATTERS);
    return [
      ...problem(formatters.slice(0, 1), "its codegen fails"),
      ...problem(formatters.slice(1), "its server cannot read a request", "warning"),
      ...(passesEndpoints(project)
        ? []
        : problem(Object.entries(ENDPOINTS), "its codegen fails unless a flag gives it one")),
    ];
  },
};

/** An alias in `mix.exs` may give codegen the endpoints. */
function passesEndpoints(project: Project): boolean {
  const mixFile = project.sources.summary(dependencyPlace(project.sources).file);
  return mixFile?.text.includes("--run-endpoint") ?? false;
}
