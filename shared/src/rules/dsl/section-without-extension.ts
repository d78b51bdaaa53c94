import { uniqueBy } from "../../collections";
import { optionListing } from "../../dsl/known";
import { nearMiss } from "../../dsl/near-miss";
import { addExtension } from "../exposure/fixes/extension";
import type { Rule } from "../rule";
import { code } from "../support/wording";

export const sectionWithoutExtension: Rule = {
  code: "section-without-extension",
  severity: "error",
  documentation: `A section is written in a module that does not list the extension, authorizer, notifier or data layer that has it.`,
  example: { resource: `policies do\n  policy always() do\n    authorize_if always()\n  end\nend` },

  module(name, project) {
    const dsl = project.dsl(name);
    return uniqueBy(dsl?.misspellings ?? [], ({ word }) => word).flatMap(({ word, at, needs }) => {
      // A misspelt extension has a finding of its own.
      if (!dsl || !needs || nearMiss(needs, dsl.vocabulary.extensions)) return [];
      const option = optionListing(needs);
      return {
        at,
        message: `The ${code(word)} section needs ${needs} in ${code(option)}.`,
        fixes() {
          const change = addExtension(project, dsl.module, needs, option);
          return [
            change && {
              title: `Add ${needs}`,
              preferred: option === "extensions",
              changes: [change],
            },
          ];
        },
      };
    });
  },
};
