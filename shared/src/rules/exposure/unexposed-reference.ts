import { uniqueBy } from "../../collections";
import { isExposed } from "../../introspection/actions";
import { discovery, resourcesWithin } from "../../introspection/discovery";
import { clientFields, isValueField } from "../../introspection/fields";
import type { Rule } from "../rule";
import { code, declaredHere } from "../support/wording";
import { exposeFix } from "./fixes/expose";

export const unexposedReference: Rule = {
  code: "unexposed-reference",
  severity: "warning",
  documentation: `The type of a field that a client sees holds a resource that is neither embedded nor in \`typescript_rpc\`.
Relationships do not count: those are just left out. \`config :ash_typescript, warn_on_non_rpc_references: false\`
turns this off, here as there.`,
  example: {
    resource: `attributes do\n  attribute :spare, :struct, public?: true, constraints: [instance_of: App.Part]\nend`,
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource, domain: App.Domain\nend\n`,
    },
  },

  resource(resource, project) {
    if (!discovery(project).isScanned(resource.name)) return [];
    if (!project.flag("ash_typescript", "warn_on_non_rpc_references", true)) return [];
    const isUnexposed = (name: string) =>
      !isExposed(project, "typescript", name) &&
      !project.resource(name)?.embedded &&
      project.domainsAreComplete();
    return clientFields(resource)
      .filter(isValueField)
      .flatMap((field) =>
        uniqueBy(resourcesWithin(project, field.type), ({ name }) => name)
          .filter(({ name }) => isUnexposed(name))
          .map((held) => ({
            at: field.nameAt,
            message: `${code(field.name)} holds ${held.name}, which no domain lists in ${code("typescript_rpc")}, so the client has no type for it.`,
            related: declaredHere(held),
            fixes: () => [exposeFix(project, held, false)],
          })),
      );
  },
};
