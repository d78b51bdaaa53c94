import { isComplete } from "../../introspection/completeness";
import { queryForBy, stableQueryBy } from "../../memo";
import { sectionOf } from "../../model/options";
import type { Project } from "../../model/project";
import type { Rule } from "../rule";
import { fixWith } from "../support/fixes";
import { addToSection } from "./fixes/declare";

/**
 * The resources that a domain accepts, or `undefined` if it may accept others too. The query is a
 * barrier, so other edits to the domain recheck no resource.
 */
export const listedBy = queryForBy((project: Project, name) => {
  const domain = project.domain(name);
  if (!domain || !isComplete(project, domain)) return undefined;
  const section = sectionOf(domain, "resources");
  if (section?.term("allow") || section?.flag("allow_unregistered?", false, true)) return undefined;
  // A misspelt entry has its own finding, and may be meant for any resource.
  return domain.resources.every(
    (one) => project.index.mayDeclare(one) || one.split(".")[0] !== name.split(".")[0],
  )
    ? domain.resources
    : undefined;
}, stableQueryBy);

export const unlistedResource: Rule = {
  code: "unlisted-resource",
  severity: "warning",
  documentation: `A resource names a domain whose \`resources\` section does not list it.`,
  example: {
    files: {
      "lib/note.ex": `defmodule App.Note do\n  use Ash.Resource, domain: App.Domain\n\n  attributes do\n    uuid_primary_key :id\n  end\nend\n`,
    },
  },

  resource({ name, nameAt, domain = "", embedded }, project) {
    if (embedded || listedBy(project, domain)?.includes(name) !== false) return [];
    return [
      {
        at: nameAt,
        message: `${domain} does not list ${name} among its resources.`,
        fixes() {
          const module = project.domain(domain);
          const change =
            module && addToSection(module, "resources", { name: "resource", args: [name] });
          return [fixWith(`List it in ${domain}`, change, true)];
        },
      },
    ];
  },
};
