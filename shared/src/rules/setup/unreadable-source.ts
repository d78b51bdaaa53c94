import { unique } from "../../collections";
import { type Rule } from "../rule";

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

  project({ sources, index, config }) {
    const mixFiles = sources.mixProjects().map(({ root }) => `${root}/mix.exs`);
    const files = [...mixFiles, ...config().files, ...index.dslFiles(), ...index.typeFiles()];
    return unique(files).flatMap((file) => {
      const problem = sources.summary(file)?.problem;
      const severity = problem?.kind === "unfinished" ? "information" : undefined;
      return problem ? [{ at: problem.at, message: problem.message, severity }] : [];
    });
  },
};
