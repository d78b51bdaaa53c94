import { unique } from "../../collections";
import { gatherQuery, perOwner } from "../../memo";
import type { Project } from "../../model/project";
import { type Problem, type Rule } from "../rule";

const problemsOf = perOwner((project: Project) => {
  const { sources, index } = project;
  const mixFiles = () => sources.mixProjects().map(({ root }) => `${root}/mix.exs`);
  return gatherQuery(
    () =>
      unique([...mixFiles(), ...project.config().files, ...index.dslFiles(), ...index.typeFiles()]),
    (file): Problem[] => {
      const problem = sources.summary(file)?.problem;
      const severity = problem?.kind === "unfinished" ? "information" : undefined;
      return problem ? [{ at: problem.at, message: problem.message, severity }] : [];
    },
  );
});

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

  project: (project) => problemsOf(project)(),
};
