import { isExposed } from "../../introspection/actions";
import type { Rule } from "../rule";
import { domainListing, exposeFix } from "./fixes/expose";

export const resourceNotExposed: Rule = {
  code: "resource-not-exposed",
  severity: "warning",
  documentation: `A resource of a configured domain has the \`AshTypescript.Resource\` extension, and no \`typescript_rpc\` lists
it, so it gets no types. \`config :ash_typescript, warn_on_missing_rpc_config: false\` turns this off, here as there.`,
  example: {
    files: {
      "lib/domain.ex": `defmodule App.Domain do\n  use Ash.Domain\n\n  resources do\n    resource App.Item\n  end\nend\n`,
    },
  },

  resource(resource, project) {
    if (!resource.clients.typescript.hasExtension || resource.embedded) return [];
    if (isExposed(project, "typescript", resource.name)) return [];
    const domain =
      project.flag("ash_typescript", "warn_on_missing_rpc_config", true) &&
      domainListing(project, resource);
    if (!domain || !project.domainsAreComplete()) return [];
    return [
      {
        at: resource.nameAt,
        message: `${resource.name} has the AshTypescript.Resource extension, and no domain lists it in \`typescript_rpc\`, so the client has no types for it.`,
        related: [{ at: domain.nameAt, message: "This is its domain." }],
        fixes: () => [exposeFix(project, resource, true), exposeFix(project, resource, false)],
      },
    ];
  },
};
