import { stringOf } from "../elixir/term";
import type { Project } from "../model/project";
import { LIBRARIES, type Side } from "../sides/index";

export type Purpose = "run" | "validate";

/** The path of a configured endpoint. One that the client works out at run time counts as the default. */
export function endpointPath(project: Project, side: Side, purpose: Purpose): string {
  const configured = stringOf(project.setting(LIBRARIES[side].app, `${purpose}_endpoint`));
  const path =
    configured?.replace(/^(\w+:)?\/\/[^/]*|[?#].*$/g, "") ??
    LIBRARIES[side].defaults.endpoints[purpose];
  return path.startsWith("/") ? path : `/${path}`;
}
