import { unique } from "../../../shared/src/collections";
import { partlyChecked } from "../../../shared/src/introspection/completeness";
import { appsWith } from "../../../shared/src/model/codegen-place";
import type { Project } from "../../../shared/src/model/project";
import { describeVersion } from "../../../shared/src/model/library-version";
import type { ProjectStatus, Status } from "../../../shared/src/protocol";
import { projectName } from "../features/project-name";
import { locatedUnknowns } from "../features/unknowns";
import type { Session } from "./session";

function projectStatus({ workspace, uris }: Session, project: Project): ProjectStatus {
  const { sources, version, hasTypescriptClient } = project;
  const isUmbrella = sources.mixProjects()[0].appsFolder !== undefined;
  const apps = isUmbrella ? appsWith(project, project.activeDomainNames()) : [sources];
  const partly = partlyChecked(project);
  return {
    uri: uris.uriOf(sources.root),
    name: projectName(workspace, project),
    resources: project.resourceNames().length,
    partlyChecked:
      partly.length > 0
        ? { resources: partly.length, reasons: unique(partly.flatMap(({ reasons }) => reasons)) }
        : undefined,
    env: sources.mixEnv,
    ashTypescript: hasTypescriptClient()
      ? { version: version().number, description: describeVersion(version()) }
      : undefined,
    manifestUri: uris.uriOf(sources.manifestFile()),
    appUris: apps.map(({ root }) => uris.uriOf(root)),
  };
}

export function statusOf(session: Session): Status {
  const { workspace, uris } = session;
  const projects = workspace.projects().map((project) => projectStatus(session, project));
  return {
    resources: projects.reduce((sum, { resources }) => sum + resources, 0),
    projects,
    unknowns: locatedUnknowns(workspace).map(({ subject, reason, ...place }) => ({
      subject,
      reason,
      location: uris.locationOf(place),
    })),
  };
}
