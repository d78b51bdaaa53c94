import type { Project } from "../../model/project";
import { listedChannels, listedControllers } from "../../model/typescript/typed-modules";
import type { Severity } from "../rule";

/** A verifier of a typed module only warns while it compiles. Newer codegen then stops, if it is told of the module. */
export function verifierSeverity(project: Project, module: string): Severity {
  const isListed = [...listedChannels(project), ...listedControllers(project)].includes(module);
  return isListed && project.supports("routeResults") ? "error" : "warning";
}

/** Each item that has the name of an earlier one, with that one. */
export function repeated<T>(items: T[], nameOf: (item: T) => string): [again: T, first: T][] {
  return items.flatMap((item): [T, T][] => {
    const first = items.find((other) => nameOf(other) === nameOf(item));
    return first && first !== item ? [[item, first]] : [];
  });
}
