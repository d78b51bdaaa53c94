import type { Change } from "../../../editing/change";
import type { KeywordEntry } from "../../../elixir/term";
import type { Project } from "../../../model/project";

const APP = "ash_typescript";

export function statementsOfLibrary(project: Project, library = APP) {
  return project.config().statements.filter(({ app }) => app === library);
}

/** Sets a key of an application's config for every environment. */
export function addSetting(project: Project, key: string, value: string, app = APP): Change {
  const [{ configFile: file }] = project.sources.mixProjects();
  const text = project.sources.summary(file)?.text;
  const line = `config :${app}, ${key}: ${value}\n`;
  const start = { file, start: 0, end: 0 };
  if (text === undefined)
    return { kind: "create-file", at: start, text: `import Config\n\n${line}` };
  const own = statementsOfLibrary(project, app).find(
    ({ at, takesMore }) => at.file === file && takesMore,
  );
  if (own) return { kind: "add-option", at: own.at, name: key, value };

  // The setting goes before `import_config`, so that the imported file can still override it.
  const imports = text.search(/^(#.*\r?\n)*import_config\b/m);
  const offset = imports < 0 ? text.length : imports;
  const placed = imports >= 0 ? `${line}\n` : `${text.endsWith("\n") ? "" : "\n"}\n${line}`;
  return { kind: "replace", at: { file, start: offset, end: offset }, text: placed };
}

/** Removes settings, and also a `config` call that would be left without keys. */
export function removeSettings(project: Project, gone: KeywordEntry[]): Change[] {
  const isGone = ({ key }: KeywordEntry) => gone.some((entry) => entry.key === key);
  return statementsOfLibrary(project).flatMap(({ at, entries }): Change[] =>
    entries.length > 0 && entries.every(isGone)
      ? [{ kind: "remove", at }]
      : entries.filter(isGone).map(({ key }) => ({ kind: "remove", at: key.at })),
  );
}
