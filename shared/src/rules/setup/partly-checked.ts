import { whyIncomplete } from "../../introspection/completeness";
import type { Rule } from "../rule";

export const partlyCheckedResource: Rule = {
  code: "partly-checked",
  severity: "hint",
  documentation: `Part of a resource cannot be read, and may declare any field or action: an extension, a macro or a fragment whose
source is absent, or a value that only running the code would give. Of the names that are used on this resource, only near
misses are reported, and rules about its structure stay silent.`,
  example: {
    use: "fragments: [Other.Fields]",
    resource: `actions do\n  defaults [:read]\nend`,
    remedy: "Run `mix deps.get`, so that the source of the fragment can be read.",
  },

  resource({ name, nameAt: at }, project) {
    const reasons = whyIncomplete(project, name);
    // A misspelt word has its own finding, and correcting it may make the resource complete.
    if (reasons.length === 0 || project.dsl(name)?.misspellings.length) return [];
    const more = reasons.length > 1 ? ` (and ${reasons.length - 1} more)` : "";
    return [{ at, message: `${name} is only partly checked, since ${reasons[0] ?? ""}${more}.` }];
  },
};
