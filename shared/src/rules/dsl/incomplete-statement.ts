import type { Rule } from "../rule";
import { walkedProblems } from "./walked";

export const incompleteStatement: Rule = {
  code: "incomplete-statement",
  severity: "error",
  documentation: `A statement lacks something that it needs: a required argument or option, a policy's checks, the \`through\` of a
\`many_to_many\`, or a kind of pagination.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :title\nend`,
    remedy: "Add what the message names.",
  },

  module: (name, project) => walkedProblems(project, name, "incomplete"),
};
