import { describeVersion } from "../../../shared/src/model/version";
import type { Status } from "../../../shared/src/protocol";
import { locatedUnknowns } from "../features/unknowns";
import type { Session } from "./session";

export function statusOf({ workspace, uris }: Session): Status {
  const projects = workspace.projects();
  return {
    resources: projects.reduce((sum, project) => sum + project.resourceNames().length, 0),
    projects: projects.map(({ sources, version, hasTypescriptClient }) => ({
      uri: uris.uriOf(sources.root),
      env: sources.mixEnv,
      ashTypescript: hasTypescriptClient()
        ? { version: version().number, description: describeVersion(version()) }
        : undefined,
      manifestUri: uris.uriOf(sources.manifestFile()),
    })),
    unknowns: locatedUnknowns(workspace).map(({ subject, reason, ...place }) => ({
      subject,
      reason,
      location: uris.locationOf(place),
    })),
  };
}
