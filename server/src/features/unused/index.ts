import type { Project } from "../../../../shared/src/model/project";
import { code } from "../../../../shared/src/prose";
import type { Finding } from "../../../../shared/src/rules/rule";
import { UNUSED_DECLARATION } from "../../../../shared/src/rules/unused-declaration";
import type { Workspace } from "../../workspace/workspace";
import { diagnosticsOf, type Diagnostic } from "../diagnostics";
import type { Codebase } from "../front-end/uses";
import { unusedInClients } from "./in-clients";
import { unusedInElixir } from "./in-elixir";
import { declarationOf, suspectsIn, type SuspectId } from "./suspects";

export type { SuspectId };

const MESSAGES: Record<SuspectId["kind"], (name: string) => string> = {
  action: (name) =>
    `Nothing in this project runs the action ${name}. Ash Lens cannot see another application, a console, or a name that is chosen at run time.`,
  define: (name) =>
    `Nothing in this project calls ${name} in any of its forms. Ash Lens cannot see another application, a console, or a name that is chosen at run time.`,
  rpc: (name) =>
    `The front end in this project does not call ${name}. Ash Lens cannot see another client, or an older version that is still in use.`,
};

/** The actions, defines and RPC actions of some files that nothing uses. It reads every file of the project, in turns. */
export async function findUnused(
  codebase: Codebase,
  project: Project,
  files: string[],
): Promise<SuspectId[]> {
  const levels = codebase.workspace.settingsFor(project.sources.root).rules;
  if (levels?.[UNUSED_DECLARATION.code] === "off") return [];
  const suspects = files.flatMap((file) => suspectsIn(project, file));
  if (suspects.length === 0) return [];
  const left = await unusedInElixir(codebase, project, suspects);
  const exposed = left.flatMap((one) => (one.kind === "rpc" ? one.declared : []));
  const uncalled = await unusedInClients(codebase, project, exposed);
  return left
    .filter((one) => one.kind !== "rpc" || uncalled.includes(one.declared))
    .map(({ kind, module, declared }) => ({ kind, module, name: declared.name }));
}

/** The hints for the results of `findUnused`, at the present places of their declarations. */
export function unusedHints(
  workspace: Workspace,
  project: Project,
  ids: SuspectId[],
): Diagnostic[] {
  const findings = ids.flatMap((id): Finding[] => {
    const at = declarationOf(project, id)?.nameAt;
    if (!at) return [];
    const message = MESSAGES[id.kind](code(id.name));
    const finding = { code: UNUSED_DECLARATION.code, at, message };
    return [{ ...finding, severity: "hint", related: [], fixes: () => [] }];
  });
  return diagnosticsOf(workspace, project, { findings, failures: [] });
}
