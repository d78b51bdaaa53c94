import { isReservedTypeName, isReservedWord } from "../../naming/validity";
import type { Rule } from "../rule";
import { code } from "../support/wording";
import { topLevelNamesOf } from "./top-level-names";

export const reservedWord: Rule = {
  code: "reserved-word",
  severity: "warning",
  readsClientNames: true,
  yieldsToErrors: true,
  documentation: `A function, constant or type of the TypeScript client would be named with a reserved word, or with the name
of a predefined type. The real verifiers pass this, and the client does not compile. From ash_typescript 0.20 it is an error.`,
  example: {
    resource: "actions do\n  defaults [:destroy]\nend",
    rpc: "rpc_action :delete, :destroy",
  },

  resource: (resource, project) =>
    topLevelNamesOf(project, resource.name)
      .filter(({ name, space }) =>
        space === "type" ? isReservedTypeName(name) : isReservedWord(name),
      )
      .map(({ name, space, owner, at, isChecked, fixes }) => ({
        at,
        severity: isChecked ? "error" : undefined,
        message: `The client would have a ${space === "type" ? "type" : "function or constant"} called ${code(name)} for ${owner}. That is a reserved word, so it would not compile. Choose another name.`,
        fixes,
      })),
};
