import type { Project } from "../../../shared/src/model/project";
import { RULES } from "../../../shared/src/rules/index";
import type { Workspace } from "../workspace/workspace";
import { diagnosticsOf } from "./diagnostics";

/** The errors that keep a tool from writing the client. A rule with `sparesOurClient` stops only Mix. */
export function errorsStopping(tool: "mix" | "ash-lens", workspace: Workspace, project: Project) {
  const spared = tool === "mix" ? [] : RULES.filter((rule) => rule.sparesOurClient);
  return diagnosticsOf(workspace, project).filter(
    ({ severity, finding }) =>
      severity === "error" && !spared.some(({ code }) => code === finding.code),
  );
}
