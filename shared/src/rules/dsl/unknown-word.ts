import type { Misspelling } from "../../dsl/spelling";
import type { Project } from "../../model/project";
import type { Problem, Rule } from "../rule";
import { suggest } from "../support/did-you-mean";
import { howToMakeSure } from "../support/doubted-word";
import { code } from "../support/wording";
import { walkedProblems } from "./walked";

function problemOf(
  project: Project,
  { word, at, block, meant, belongsIn, isCorrected, lacks, mayBeOf }: Misspelling,
): Problem {
  if (lacks) {
    const { fix } = suggest({ name: word, at }, `${lacks} ${word}`);
    const message = `${code(word)} has no effect by itself. Write ${code(lacks)} before it.`;
    return { at, severity: "warning", message, fixes: () => [fix] };
  }
  const { hint, fix } = suggest({ name: word, at }, meant);
  const what = block.parent ? `a word that ${code(block.name)} takes` : "a section";
  const home = belongsIn && !isCorrected ? ` It belongs in ${code(belongsIn.name)}.` : "";
  const doubt = mayBeOf ? howToMakeSure(project, mayBeOf) : "";
  const message = `${code(word)} is not ${what}.${hint}${home}${doubt}`;
  return { at, severity: mayBeOf ? "warning" : undefined, message, fixes: () => [fix] };
}

export const unknownWord: Rule = {
  code: "unknown-word",
  severity: "error",
  documentation: `A section, entity, option, type, constraint, built-in or fixed value is not one that Ash or its extensions have in that
place. Where Ash compiles it all the same, as with a function in \`expr\`, it is a warning. So is a word that no known version has,
where the project's version is newer and \`deps/\` is absent, and any word of a dependency from git. [The DSL](dsl.md) says which
words are known.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :title, :string, allow_nul?: false\nend`,
  },

  module: (name, project) => [
    ...(project.dsl(name)?.misspellings ?? [])
      .filter(({ needs }) => !needs)
      .map((one) => problemOf(project, one)),
    ...walkedProblems(project, name, "word"),
  ],
};
