import { LIBRARIES } from "../../sides/index";
import { typeNameFix } from "../names/fixes/type-name";
import type { Rule } from "../rule";
import { fixWith } from "../support/fixes";
import { code } from "../support/wording";
import { addExtension, withExtension } from "./fixes/extension";

const { resourceExtension } = LIBRARIES.typescript;

export const missingExtension: Rule = {
  code: "missing-extension",
  severity: "error",
  since: "requiredExtension",
  documentation: `\`typescript_rpc\` lists a resource that does not have the \`AshTypescript.Resource\` extension.`,
  example: {
    files: {
      "lib/item.ex": `defmodule App.Item do\n  use Ash.Resource, domain: App.Domain\n\n  attributes do\n    uuid_primary_key :id\n  end\nend\n`,
    },
    rpc: "",
  },

  domain: (domain, project) =>
    domain.exposed.typescript.flatMap(({ name, nameAt }) => {
      const resource = project.resource(name);
      // An extension that cannot be read may add other extensions.
      if (!resource || resource.clients.typescript.hasExtension || resource.gaps.length > 0)
        return [];
      return {
        at: nameAt,
        message: `${name} is exposed, and lacks the ${resourceExtension} extension. Add it, with a ${code("type_name")} in a ${code("typescript")} section.`,
        related: [{ at: resource.useAt, message: "Its extensions are listed here." }],
        fixes() {
          if (resource.clients.typescript.typeName) {
            const change = addExtension(project, resource, resourceExtension);
            return [fixWith(`Add ${resourceExtension}`, change, true)];
          }
          const naming = typeNameFix(project, resource, "typescript");
          return [withExtension(project, resource, "typescript", naming)];
        },
      };
    }),
};
