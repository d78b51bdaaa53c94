import type { Rule } from "../rule";

/** This rule has no check of its own, since it needs the findings of all the others. The server works it out. */
export const unusedIgnore: Rule = {
  code: "unused-ignore",
  severity: "hint",
  sparesOurClient: true,
  documentation: `An \`ash-lens:ignore\` comment in Elixir source silences nothing. The finding was fixed, the
comment is no longer on or directly above its line, or the code is misspelt. Left in place, it could hide a later mistake.`,
  example: {
    resource: `attributes do
  # ash-lens:ignore invalid-field-name
  attribute :street, :string, public?: true
end`,
  },
};
