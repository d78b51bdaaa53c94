import { stringOf } from "../elixir/term";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../sides/index";

export type Purpose = "run" | "validate";

/** An endpoint as config gives it. One that the client works out at run time counts as the default. */
export function configuredEndpoint(project: Project, side: Side, purpose: Purpose): string {
  const { app, defaults } = LIBRARIES[side];
  return stringOf(project.setting(app, `${purpose}_endpoint`)) ?? defaults.endpoints[purpose];
}

/** The same, without a host or a query. */
export function endpointPath(project: Project, side: Side, purpose: Purpose): string {
  const path = configuredEndpoint(project, side, purpose).replace(/^(\w+:)?\/\/[^/]*|[?#].*$/g, "");
  return path.startsWith("/") ? path : `/${path}`;
}
