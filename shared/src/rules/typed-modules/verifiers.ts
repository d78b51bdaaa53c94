import type { Project } from "../../model/project";
import { listedChannels, listedControllers } from "../../model/typescript/typed-modules";
import type { Severity } from "../rule";

/**
 * The verifiers of a typed module only warn at compile time. Newer codegen fails on their faults, if
 * the module is listed.
 */
export function verifierSeverity(project: Project, module: string): Severity {
  const isListed = [...listedChannels(project), ...listedControllers(project)].includes(module);
  return isListed && project.supports("routeResults") ? "error" : "warning";
}
