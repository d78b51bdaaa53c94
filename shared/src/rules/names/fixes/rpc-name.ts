import type { Fix } from "../../../editing/change";
import type { Exposure } from "../../../model/model";
import type { Project } from "../../../model/project";
import { clientNames } from "../../../naming/client-names";
import { freeReplacement, isReservedWord } from "../../../naming/validity";
import { renameFix } from "../../../rename/in-dsl";

/** The name closest to `wanted` that no other RPC action or typed query of the side has. */
export function freeRpcName(
  project: Project,
  rpc: Pick<Exposure, "side"> & Partial<Exposure>,
  wanted: string,
  alsoTaken: string[] = [],
): string {
  const names = clientNames(project, rpc.side);
  const others = project
    .domainNames()
    .flatMap((name) => project.domain(name)?.exposed[rpc.side] ?? [])
    .flatMap(({ actions, queries }) => [...actions, ...queries])
    .filter((other) => other !== rpc);
  const taken = new Set(
    [...others.map(({ name }) => name), ...alsoTaken].map((name) => names.format(name)),
  );
  return freeReplacement(
    wanted,
    (name) => taken.has(names.format(name)) || isReservedWord(names.format(name)),
    rpc.side,
  );
}

export function renameRpcFix(project: Project, rpc: Exposure, wanted = rpc.name): Fix | undefined {
  return renameFix(project, rpc, freeRpcName(project, rpc, wanted));
}
