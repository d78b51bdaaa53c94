import type { Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";
import { optionOf, sectionOf } from "../../model/options";
import { findAttribute } from "../../introspection/fields";
import { isComplete } from "../../introspection/completeness";
import { atomsOf, keyword } from "../../elixir/term";

export const unwritableAccept: Rule = {
  code: "unwritable-accept",
  severity: "warning",
  documentation: `An action accepts an attribute that is not writable, such as a generated key or a timestamp.`,
  example: { resource: `actions do\n  defaults [:read]\n  create :add, accept: [:id]\nend` },

  resource(resource, project) {
    if (!isComplete(project, resource)) return [];
    const section = sectionOf(resource, "actions");
    return resource.actions.flatMap((action) => {
      const inDefaults = action.addedBy
        ? keyword(section?.term("defaults"), action.name)
        : undefined;
      const list = optionOf(action, "accept") ?? inDefaults ?? section?.term("default_accept");
      return atomsOf(list).flatMap(({ name, at }) => {
        const attribute = action.accept.includes(name) ? findAttribute(resource, name) : undefined;
        if (!attribute || attribute.writable) return [];
        return {
          at,
          message: `${code(name)} is not writable, so it cannot be accepted.`,
          fixes: () => [setOptionFix(resource, attribute, "writable?", "true")],
        };
      });
    });
  },
};
