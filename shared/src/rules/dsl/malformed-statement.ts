import type { Rule } from "../rule";
import { optionMisfits } from "../values/misfits";
import { walkedProblems } from "./walked";

export const malformedStatement: Rule = {
  code: "malformed-statement",
  severity: "error",
  documentation: `A statement has options both as keywords and in a block, sets an option twice, has too many arguments, or gives an
option a value of the wrong kind. So it is when a built-in has too few or too many arguments, and when a part cannot go with the rest: a bypass in a policy group or that only forbids, or \`get_by\` on a field that is not filterable.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n\n  attribute :title, :string, public?: true do\n    allow_nil? false\n  end\nend`,
  },

  module: (name, project) => [
    ...walkedProblems(project, name, "malformed"),
    ...optionMisfits(project, name),
  ],
};
