import { clientNames } from "../../naming/client-names";
import { isInvalidName, sidesJudgingEveryName } from "../../naming/validity";
import type { Rule } from "../rule";
import { exposuresIn } from "../support/exposures";
import { code, whyInvalid } from "../support/wording";
import { freeRpcName, renameRpcFix } from "./fixes/rpc-name";

export const invalidRpcName: Rule = {
  code: "invalid-rpc-name",
  severity: "error",
  documentation: `The name of an \`rpc_action\` or \`typed_query\` in \`typescript_rpc\` has a question mark, or an
underscore before a digit. These names cannot be mapped. No Elixir code refers to them, so the rename is
the preferred fix.`,
  example: { rpc: `rpc_action :list_items_2, :read` },

  domain: (domain, project) =>
    sidesJudgingEveryName()
      .flatMap((side) => exposuresIn(domain, side))
      .filter(({ name, side }) => isInvalidName(name, side))
      .map((rpc) => ({
        at: rpc.nameAt,
        message:
          whyInvalid(`The RPC name ${code(rpc.name)}`, rpc.name, clientNames(project, rpc.side)) +
          ` RPC names cannot be mapped, so rename it to ${code(freeRpcName(project, rpc, rpc.name))}.`,
        fixes() {
          const fix = renameRpcFix(project, rpc);
          return [fix && { ...fix, preferred: true }];
        },
      })),
};
