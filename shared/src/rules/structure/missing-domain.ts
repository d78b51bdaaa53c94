import type { Rule } from "../rule";
import { code } from "../support/wording";
import { useOptionFix } from "./fixes/declare";
import { isComplete } from "../../introspection/completeness";
import { useOption } from "../../model/dsl-module";

export const missingDomain: Rule = {
  code: "missing-domain",
  severity: "warning",
  documentation: `A resource that is not embedded does not name its \`domain\`. One that belongs to several says \`domain: nil\`.`,
  example: {
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource\n\n  attributes do\n    uuid_primary_key :id\n  end\nend\n`,
    },
  },

  resource(resource, project) {
    const dsl = project.dsl(resource.name);
    if (!dsl || resource.embedded || useOption(dsl, "domain") || !isComplete(project, resource))
      return [];
    return [
      {
        at: resource.nameAt,
        message: `${resource.name} does not name its ${code("domain")}.`,
        fixes: () =>
          project
            .domainNames()
            .filter((name) => project.domain(name)?.resources.includes(resource.name))
            .map((name, _, all) => useOptionFix(resource, "domain", name, all.length === 1)),
      },
    ];
  },
};
