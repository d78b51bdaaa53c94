import type { Rule } from "../rule";
import { code } from "../support/wording";
import type { Declared } from "../../model/model";
import { RESERVED_FIELD_NAME } from "../../naming/reserved";

export const reservedName: Rule = {
  code: "reserved-name",
  severity: "warning",
  documentation: `A field, or an argument of a calculation, has a name that Ash keeps for itself.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :aggregates, :map\nend`,
    remedy: "Rename it.",
  },

  resource: ({ fields }) =>
    fields
      .flatMap((field): Declared[] => [
        ...(RESERVED_FIELD_NAME.test(field.name) ? [field] : []),
        ...(field.kind === "calculation"
          ? field.arguments.filter(({ name }) => name === "as")
          : []),
      ])
      .map(({ name, nameAt: at }) => ({
        at,
        message: `Ash keeps the name ${code(name)} for itself.`,
      })),
};
