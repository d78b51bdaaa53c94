import type { Rule } from "../rule";
import { writtenOption, rpcActionsIn } from "../support/exposures";
import { removeFix } from "../support/fixes";

export const conflictingLoads: Rule = {
  code: "conflicting-loads",
  severity: "error",
  documentation: `An \`rpc_action\` has both \`allowed_loads\` and \`denied_loads\`.`,
  example: { rpc: "rpc_action :list_items, :read, allowed_loads: [], denied_loads: []" },

  domain: (domain) =>
    rpcActionsIn(domain, "typescript").flatMap((rpc) => {
      const allowed = writtenOption(rpc, "allowed_loads")?.key;
      const denied = writtenOption(rpc, "denied_loads")?.key;
      if (!rpc.allowedLoads || !rpc.deniedLoads || !allowed || !denied) return [];
      return {
        at: denied.at,
        message: "`denied_loads` and `allowed_loads` exclude each other. Keep one of them.",
        related: [{ at: allowed.at, message: "`allowed_loads` is set here." }],
        fixes: () => [
          removeFix("`denied_loads`", denied.at),
          removeFix("`allowed_loads`", allowed.at),
        ],
      };
    }),
};
