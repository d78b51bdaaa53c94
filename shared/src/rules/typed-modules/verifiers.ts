import type { Project } from "../../model/project";
import { listedChannels, listedControllers } from "../../model/typescript/typed-modules";
import type { Severity } from "../rule";

/** A verifier of a typed module only warns while it compiles. Newer codegen then stops, if it is told of the module. */
export function verifierSeverity(project: Project, module: string): Severity {
  const isListed = [...listedChannels(project), ...listedControllers(project)].includes(module);
  return isListed && project.supports("routeResults") ? "error" : "warning";
}
