import { stringOf } from "../elixir/term";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../sides/index";

export type Purpose = "run" | "validate";

/**
 * The configured URL of an endpoint. For a `{:runtime_expr, …}`, which only the client can work
 * out, the default.
 */
export function configuredEndpoint(project: Project, side: Side, purpose: Purpose): string {
  const { app, defaults } = LIBRARIES[side];
  return stringOf(project.setting(app, `${purpose}_endpoint`)) ?? defaults.endpoints[purpose];
}

/** The path of `configuredEndpoint`, without a host or a query. */
export function endpointPath(project: Project, side: Side, purpose: Purpose): string {
  const path = configuredEndpoint(project, side, purpose).replace(/^(\w+:)?\/\/[^/]*|[?#].*$/g, "");
  return path.startsWith("/") ? path : `/${path}`;
}
