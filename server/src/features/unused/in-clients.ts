import type { RpcAction } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { clientNames } from "../../../../shared/src/naming/client-names";
import { DEFAULT_SIDE } from "../../../../shared/src/sides/index";
import { isGenerated, SCRIPT_FILE } from "../../script-checker/files";
import { textOfScript } from "../front-end/script-text";
import { frontEndOf, type Codebase } from "../front-end/uses";
import { inTurns } from "../in-turns";
import { filesMatching, UNCHECKED } from "../uses/files";
import { rpcActionsOf } from "./suspects";

const CLIENT_SOURCE = new RegExp(`${SCRIPT_FILE.source}|${UNCHECKED.source}|\\.(html|h?eex)$`);
const KOTLIN = /\.kts?$/;

/** Ignores case and underscores, so that an export such as `validateListBooks` contains `list_books`. */
const folded = (text: string) => text.toLowerCase().replaceAll("_", "");

/** Whether a script uses a namespace import as a value. `client[name](…)` may call any function of the client. */
function indexesAModule(text: string): boolean {
  return [...text.matchAll(/\bimport \* as (\w+) from ["'][^"']*(?:ash|rpc|client)/gi)].some(
    ([, name = ""]) => new RegExp(`\\b${name}\\b(?!\\.| from)`).test(text),
  );
}

/** The RPC actions that the front end never names. A side that no file calls reports none. */
export async function unusedInClients(
  { workspace, signal }: Codebase,
  project: Project,
  suspects: RpcAction[],
): Promise<RpcAction[]> {
  if (suspects.length === 0) return [];
  const left = new Set(suspects);
  const all = project.domainNames().flatMap((domain) => rpcActionsOf(project, domain));
  const calls = all.map(({ side, name }) => ({
    side,
    text: `${clientNames(project, side).format(name)}(`,
  }));
  const inSight = new Set<string>();
  const { clientFile } = frontEndOf(project);
  const clientName = /([^/]*)\.\w+$/.exec(clientFile)?.[1] ?? "";
  await inTurns(filesMatching(workspace, project, CLIENT_SOURCE), signal, (file) => {
    const text = left.size > 0 && file !== clientFile ? textOfScript(workspace, file) : "";
    if (!text || isGenerated(text)) return;
    const letters = folded(text);
    const callsAny = SCRIPT_FILE.test(file) && indexesAModule(text);
    for (const rpc of left)
      if (callsAny || letters.includes(folded(rpc.name).replace(/[?!]$/, ""))) left.delete(rpc);
    for (const { side, text: call } of calls) {
      const isOfSide =
        side === DEFAULT_SIDE
          ? SCRIPT_FILE.test(file) && text.includes(clientName)
          : KOTLIN.test(file);
      if (isOfSide && text.includes(call)) inSight.add(side);
    }
  });
  return [...left].filter(({ side }) => inSight.has(side));
}
