import { uniqueBy } from "../../collections";
import { optionListing } from "../../dsl/known";
import { nearMiss } from "../../dsl/near-miss";
import { itemsOf, keyword, moduleOf, isKnown } from "../../elixir/term";
import type { Dsl } from "../../model/dsl-module";
import { addExtension } from "../exposure/fixes/extension";
import type { Problem, Rule } from "../rule";
import { fixWith } from "../support/fixes";
import { code } from "../support/wording";

/** Under `extensions`, the policy authorizer gives a resource its sections, but authorizes nothing. */
function authorizerAmongExtensions(dsl: Dsl): Problem[] {
  const listedIn = (option: string) =>
    dsl.useOptions
      .flatMap((options) => itemsOf(keyword(options, option)))
      .find((item) => moduleOf(item) === "Ash.Policy.Authorizer" || !isKnown(item));
  const stray = listedIn("extensions");
  if (stray?.kind !== "module" || dsl.vocabulary.kind !== "Ash.Resource" || listedIn("authorizers"))
    return [];
  const message = `${stray.name} belongs in ${code("authorizers")}. Among the extensions, it enforces no policy.`;
  return [{ at: stray.at, severity: "warning", message }];
}

export const sectionWithoutExtension: Rule = {
  code: "section-without-extension",
  severity: "error",
  documentation: `A section is written in a module that does not list the extension, authorizer, notifier or data layer that has it. The policy authorizer listed under \`extensions\` is a warning.`,
  example: { resource: `policies do\n  policy always() do\n    authorize_if always()\n  end\nend` },

  module(name, project) {
    const dsl = project.dsl(name);
    if (!dsl) return [];
    const lacking = uniqueBy(dsl.misspellings, ({ word }) => word).flatMap(
      ({ word, at, needs }) => {
        // A misspelt extension has a finding of its own.
        if (!needs || nearMiss(needs, dsl.vocabulary.extensions)) return [];
        const option = optionListing(needs);
        return {
          at,
          message: `The ${code(word)} section needs ${needs} in ${code(option)}.`,
          fixes() {
            const change = addExtension(project, dsl.module, needs, option);
            return [fixWith(`Add ${needs}`, change, option === "extensions")];
          },
        };
      },
    );
    return [...lacking, ...authorizerAmongExtensions(dsl)];
  },
};
