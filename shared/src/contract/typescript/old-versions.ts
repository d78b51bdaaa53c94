import type { Project } from "../../model/project";
import type { Side } from "../../sides/index";
import { CAPABILITIES } from "../../sides/typescript/capabilities";
import { contractsByName } from "../contract";
import { serverOf } from "../limits";

/** Says why the server would refuse our client's calls, if its version is older than Ash Lens supports. */
export function whyTooOld(project: Project, side: Side): string | undefined {
  if (project.supports("identities", side)) return undefined;
  const contracts = [...contractsByName(project, side).values()];
  if (contracts.every(({ identities }) => identities.length === 0)) return undefined;
  return `Ash Lens follows ash_typescript from ${CAPABILITIES.identities.since}. Its updates and destroys send \`identity\`, where ${serverOf(project, side)} expects \`primaryKey\`.`;
}
