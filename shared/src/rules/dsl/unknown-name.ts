import type { Rule } from "../rule";
import { walkedProblems } from "./walked";

export const unknownName: Rule = {
  code: "unknown-name",
  severity: "warning",
  documentation: `A field, action, argument, identity or other name is not declared, or is of the wrong kind. It is checked wherever the
DSL takes one: in \`expr\`, paths, sorts, loads, changes, validations, policies and the sections of extensions. Where Ash
would refuse to compile it, as in \`accept\`, it is an error. Most others compile, and fail on first use or never match.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :returned_on, :date\nend\n\ncalculations do\n  calculate :out, :boolean, expr(is_nil(retruned_on))\nend`,
  },

  module: (name, project) => walkedProblems(project, name, "name"),
};
