import type { Exposure } from "../../model/model";
import type { Project } from "../../model/project";
import { LIBRARIES, SIDES } from "../../sides/index";
import { renameRpcFix } from "../names/fixes/rpc-name";
import type { Rule } from "../rule";
import { exposuresIn } from "../support/exposures";
import { code, otherIsHere } from "../support/wording";
import { againstFirst, appIndexOf, clashFinder } from "./clashes";

const findClashes = clashFinder(
  (project) => project.activeDomainNames(),
  (project, name) => {
    const domain = project.domain(name);
    const exposures = domain ? SIDES.flatMap((side) => exposuresIn(domain, side)) : [];
    return exposures.map((rpc) => ({
      key: `${appIndexOf(project, name)} ${rpc.side} ${rpc.kind} ${rpc.name}`,
      rpc,
    }));
  },
);

export const duplicateRpcName: Rule = {
  code: "duplicate-rpc-name",
  severity: "error",
  documentation: `Two RPC actions, or two typed queries, of one application have the same name. ash_typescript notices only
if the first domain in \`ash_domains\` has its extension, and the Kotlin library never does. The client is then
broken instead, and this is a warning.`,
  example: { rpc: "rpc_action :items, :read\nrpc_action :items, :read, get_by: [:id]" },

  project: (project) =>
    againstFirst(findClashes(project)).map(({ first, later: { rpc } }) => ({
      at: rpc.nameAt,
      severity: isCheckedByLibrary(project, rpc) ? undefined : "warning",
      message: `There is another ${code(rpc.kind)} called ${code(rpc.name)}, and a client can have only one. Rename one of them.`,
      related: otherIsHere(first.rpc.nameAt),
      fixes: () => [renameRpcFix(project, rpc)],
    })),
};

function isCheckedByLibrary(project: Project, { side, domain }: Exposure): boolean {
  const first = project.configuredDomains()?.[appIndexOf(project, domain)]?.[0] ?? domain;
  return (
    LIBRARIES[side].checks.refusesDuplicateRpcNames &&
    (project.domain(first)?.extensions.includes(LIBRARIES[side].rpcExtension) ?? false)
  );
}
