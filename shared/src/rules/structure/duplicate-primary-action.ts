import { repeatsAmong } from "../declarations/clashes";
import type { Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";

export const duplicatePrimaryAction: Rule = {
  code: "duplicate-primary-action",
  severity: "error",
  documentation: `Two actions of one type are both primary.`,
  example: {
    resource: `actions do\n  defaults [:read]\n  create :add, primary?: true\n  create :import, primary?: true\nend`,
  },

  resource(resource) {
    const primary = resource.actions.filter((action) => action.primary && !action.addedBy);
    return repeatsAmong(primary, ({ type }) => type).map(({ first, later }) => ({
      at: later.nameAt,
      message: `${code(first.name)} is already the primary ${later.type} action.`,
      related: [{ at: first.nameAt, message: "It is here." }],
      fixes: () => [setOptionFix(resource, later, "primary?", "false")],
    }));
  },
};
