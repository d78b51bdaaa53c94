import { appsWith } from "../../../shared/src/model/codegen-place";
import type { Project } from "../../../shared/src/model/project";
import { describeVersion } from "../../../shared/src/model/library-version";
import type { Status } from "../../../shared/src/protocol";
import { locatedUnknowns } from "../features/unknowns";
import type { Session } from "./session";
import type { Uris } from "./uris";

function projectStatus(project: Project, uris: Uris): Status["projects"][number] {
  const { sources, version, hasTypescriptClient } = project;
  const isUmbrella = sources.mixProjects()[0].appsFolder !== undefined;
  const apps = isUmbrella ? appsWith(project, project.activeDomainNames()) : [sources];
  return {
    uri: uris.uriOf(sources.root),
    env: sources.mixEnv,
    ashTypescript: hasTypescriptClient()
      ? { version: version().number, description: describeVersion(version()) }
      : undefined,
    manifestUri: uris.uriOf(sources.manifestFile()),
    appUris: apps.map(({ root }) => uris.uriOf(root)),
  };
}

export function statusOf({ workspace, uris }: Session): Status {
  const projects = workspace.projects();
  return {
    resources: projects.reduce((sum, project) => sum + project.resourceNames().length, 0),
    projects: projects.map((project) => projectStatus(project, uris)),
    unknowns: locatedUnknowns(workspace).map(({ subject, reason, ...place }) => ({
      subject,
      reason,
      location: uris.locationOf(place),
    })),
  };
}
