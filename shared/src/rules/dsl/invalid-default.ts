import type { Rule } from "../rule";
import { walkedProblems } from "./walked";

export const invalidDefault: Rule = {
  code: "invalid-default",
  severity: "error",
  documentation: `The default of an attribute or argument is a literal that its type cannot cast. A number outside its \`min\` or \`max\` is a warning.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :stock, :integer, default: "none"\nend`,
    remedy: "Give a value of that type.",
  },

  module: (name, project) => walkedProblems(project, name, "default"),
};
