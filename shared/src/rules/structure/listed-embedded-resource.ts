import { sectionOf } from "../../model/options";
import type { Rule } from "../rule";
import { removeFix } from "../support/fixes";

export const listedEmbeddedResource: Rule = {
  code: "listed-embedded-resource",
  severity: "warning",
  documentation: `A domain lists an embedded resource, which belongs to no domain.`,
  example: {
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource, data_layer: :embedded\n\n  attributes do\n    uuid_primary_key :id\n  end\nend\n`,
    },
  },

  domain: (domain, project) =>
    (sectionOf(domain, "resources")?.statement.body ?? []).flatMap(({ args: [listed], at }) => {
      if (listed?.kind !== "module" || !project.resource(listed.name)?.embedded) return [];
      return {
        at: listed.at,
        message: `${listed.name} is embedded, so no domain should list it.`,
        fixes: () => [removeFix(`${listed.name} from the domain`, at)],
      };
    }),
};
