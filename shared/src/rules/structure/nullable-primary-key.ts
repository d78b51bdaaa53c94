import type { Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";
import { optionOf } from "../../model/options";
import { isComplete } from "../../introspection/completeness";
import { booleanOf } from "../../elixir/term";

export const nullablePrimaryKey: Rule = {
  code: "nullable-primary-key",
  severity: "error",
  documentation: `An attribute or a \`belongs_to\` is part of the primary key, and allows nil.`,
  example: { resource: `attributes do\n  attribute :code, :string, primary_key?: true\nend` },

  resource: (resource, project) =>
    (isComplete(project, resource) ? resource.fields : [])
      .filter(
        (field) => field.allowNil && !field.addedBy && booleanOf(optionOf(field, "primary_key?")),
      )
      .map((field) => ({
        at: field.nameAt,
        message: `${code(field.name)} is part of the primary key, so it needs ${code("allow_nil? false")}.`,
        fixes: () => [setOptionFix(resource, field, "allow_nil?", "false")],
      })),
};
