import { isComplete } from "../../introspection/completeness";
import { stableQueryBy, queryForBy } from "../../memo";
import { sectionOf } from "../../model/options";
import type { Project } from "../../model/project";
import { addExtension } from "../exposure/fixes/extension";
import type { Rule } from "../rule";
import { fixWith } from "../support/fixes";

const AUTHORIZER = "Ash.Policy.Authorizer";

const lacksAuthorizer = queryForBy((project: Project, name) => {
  const dsl = project.dsl(name);
  return (
    !!dsl && isComplete(project, dsl.module) && !dsl.vocabulary.extensions.includes(AUTHORIZER)
  );
}, stableQueryBy);

export const unauthorizedResource: Rule = {
  code: "unauthorized-resource",
  severity: "warning",
  documentation: `A domain has policies, and lists a resource without the policy authorizer. They do not apply to that resource.`,
  example: {
    files: {
      "lib/item.ex": `defmodule App.Item do\n  use Ash.Resource, domain: App.Domain\n\n  attributes do\n    uuid_primary_key :id\n  end\nend\n`,
      "lib/domain.ex": `defmodule App.Domain do\n  use Ash.Domain, extensions: [Ash.Policy.Authorizer]\n\n  policies do\n    policy always() do\n      authorize_if actor_present()\n    end\n  end\n\n  resources do\n    resource App.Item\n  end\nend\n`,
    },
  },

  domain(domain, project) {
    if (!sectionOf(domain, "policies")?.statement.body.some(({ block }) => block?.parameters))
      return [];
    return (sectionOf(domain, "resources")?.statement.body ?? []).flatMap(({ args: [listed] }) => {
      if (listed?.kind !== "module" || !lacksAuthorizer(project, listed.name)) return [];
      return {
        at: listed.at,
        message: `${listed.name} lacks ${AUTHORIZER}, so the policies of this domain do not apply to it.`,
        fixes() {
          const resource = project.resource(listed.name);
          const change = resource && addExtension(project, resource, AUTHORIZER, "authorizers");
          return [fixWith(`Add ${AUTHORIZER} to ${listed.name}`, change)];
        },
      };
    });
  },
};
