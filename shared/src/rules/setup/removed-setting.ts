import type { Fix } from "../../editing/change";
import { isFullyKnown, keyword, showTerm, type KeywordEntry } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { removeSettings, statementsOfLibrary } from "./fixes/config";
import { moveOverridesFix, OVERRIDES } from "./fixes/move-overrides";

const DROPPED = new Map([
  ["input_field_formatter", "Requests use the names that `output_field_formatter` gives."],
  ["warn_on_missing_channel_returns", "A publication without `returns` is an error."],
]);

const MANIFEST_OPTIONS = ["typed_controllers", "typed_channels"];

export const removedSetting: Rule = {
  code: "removed-setting",
  severity: "warning",
  since: "manifestSettings",
  documentation: `A key of \`config :ash_typescript\` is no longer read. \`input_field_formatter\` and
\`warn_on_missing_channel_returns\` are gone. \`typed_controllers\` and \`typed_channels\` are options of the manifest
module, and the \`*_mapping_overrides\` are entries of its \`custom_types\`.`,
  example: {
    config: `config :ash_typescript, type_mapping_overrides: [{Mongo.ObjectId, "string"}]`,
  },

  project(project) {
    if (!project.hasTypescriptClient()) return [];
    const settings = statementsOfLibrary(project).flatMap(({ entries }) => entries);
    return settings.flatMap((entry) => check(project, entry, settings) ?? []);
  },
};

function check(
  project: Project,
  entry: KeywordEntry,
  settings: KeywordEntry[],
): Problem | undefined {
  const { name, at } = entry.key;
  const problem = (advice: string, fix: () => Fix | undefined): Problem => ({
    at,
    message: `ash_typescript ${project.version().number} does not read ${code(name)}. ${advice}`,
    fixes: () => [fix()],
  });
  const why = DROPPED.get(name);
  if (why)
    return problem(`${why} Remove it.`, () => ({
      title: `Remove ${code(name)}`,
      preferred: true,
      changes: removeSettings(project, [entry]),
    }));

  // The manifest module serves every environment, so a setting in `dev.exs` cannot move there.
  const isShared = ({ key }: KeywordEntry) =>
    key.at.file === project.sources.mixProjects()[0].configFile;
  const manifest = () => (isShared(entry) ? project.manifestModule() : undefined);
  if (OVERRIDES.has(name))
    return problem("Declare these types in `custom_types`, in the manifest module.", () => {
      const module = manifest();
      const overrides = settings.filter((one) => OVERRIDES.has(one.key.name) && isShared(one));
      return module && moveOverridesFix(project, module, overrides);
    });
  if (!MANIFEST_OPTIONS.includes(name)) return undefined;
  return problem("Pass it to `use AshTypescript.Manifest`.", () => {
    const module = manifest();
    if (!module || keyword(module.options, name) || !isFullyKnown(entry.value)) return undefined;
    return {
      title: `Move ${code(name)} to ${module.name}`,
      preferred: true,
      changes: [
        { kind: "add-option", at: module.useAt, name, value: showTerm(entry.value) },
        ...removeSettings(project, [entry]),
      ],
    };
  });
}
