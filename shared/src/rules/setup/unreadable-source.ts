import { isPresent, unique } from "../../collections";
import { queryFor, queryForBy, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";
import { typedModuleNames } from "../../model/typescript/typed-modules";
import { type Rule } from "../rule";

const filesToRead = queryFor((project: Project) => {
  const { sources, index, config } = project;
  const typed = typedModuleNames(project).flatMap(
    (name) => project.module(name)?.syntax.at.file ?? [],
  );
  const mixFiles = sources.mixProjects().map(({ root }) => `${root}/mix.exs`);
  return unique([
    ...mixFiles,
    ...config().files,
    ...index.dslFiles(),
    ...index.typeFiles(),
    ...index.typedModuleFiles(),
    ...typed,
  ]);
});

/** This query is a barrier, so a keystroke that leaves a file parsing does not recheck every file. */
const problemIn = queryForBy(
  (project: Project, file) => project.sources.summary(file)?.problem,
  stableQueryBy,
);

export const unreadableSource: Rule = {
  code: "unreadable-source",
  severity: "error",
  documentation: `A file that declares or configures something for Ash does not parse, or passes one of the
limits. Nothing else is reported in it, and rules that would need what it declares stay silent. In the
editor this is information only, since an Elixir language server reports syntax errors better, and the
last version of the open file that did parse stays in force.`,
  example: {
    resource: `attributes do\n  attribute :size, :atom, constraints: [one_of: [:small]\nend`,
    remedy: "Close the bracket.",
  },

  project: (project) =>
    filesToRead(project)
      .map((file) => problemIn(project, file))
      .filter(isPresent)
      .map(({ kind, at, message }) => ({
        at,
        message,
        severity: kind === "unfinished" ? "information" : undefined,
      })),
};
