import type { Project } from "../../../shared/src/model/project";
import { isInside } from "./file-system";
import { RevisionError } from "./git";
import { PastFileSystem, type Move } from "./past-file-system";
import { snapshotAt, type Snapshot } from "./snapshot";
import { Workspace } from "./workspace";

/** One project at a revision and today. It may have been added or removed in between. */
export interface BeforeAndNow {
  before: { workspace: Workspace; project: Project } | undefined;
  now: Project | undefined;
}

/** The application and domain names by which a moved project is recognised. */
const namesOf = (project: Project) => [
  ...project.sources.mixProjects().flatMap(({ app }) => app ?? []),
  ...project.domainNames(),
];

const isSameProject = (a: Project, b: Project) =>
  namesOf(a).some((name) => namesOf(b).includes(name));

function openPast(present: Workspace, snapshot: Snapshot, folder: string, move?: Move): Workspace {
  const fileSystem = new PastFileSystem(snapshot, present.fileSystem, move);
  const past = new Workspace(fileSystem, present.files.parse);
  past.settings.set(present.settings.get());
  past.folders.set([folder]);
  return past;
}

/** Refuses a submodule whose history cannot be read, because its whole API would look newly added. */
function refuseUnreadable({ unreadable }: Snapshot, present: Workspace, project: Project): void {
  const { sources, index } = project;
  const read = [...sources.files(), ...project.config().files, ...index.typeFiles()];
  const dependencies = sources.mixProjects().flatMap((mix) => mix.pathDependencies);
  for (const [submodule, { message }] of unreadable)
    if (
      [...read, ...dependencies].some((path) =>
        isInside(submodule, present.fileSystem.realPath(path)),
      )
    )
      throw new RevisionError(`Run git fetch in the submodule ${submodule}. ${message}`);
}

/** Pairs the projects at, below or above a folder with what they were at a revision. */
export async function projectsSince(
  present: Workspace,
  folder: string,
  revision: string,
): Promise<BeforeAndNow[]> {
  const real = (path: string) => present.fileSystem.realPath(path);
  const isHere = ({ sources: { root } }: Project) =>
    isInside(folder, root) || isInside(root, folder);
  const snapshot = await snapshotAt(revision, folder, present.fileSystem);
  const past = openPast(present, snapshot, real(folder));
  const unpaired = new Set(past.projects());

  function formerPlaceOf(now: Project): string | undefined {
    const isStillThere = (old: Project) => {
      const today = new Workspace(present.fileSystem, present.files.parse);
      today.folders.set([old.sources.root]);
      const [{ app }] = old.sources.mixProjects();
      return today
        .projects()
        .some(
          ({ sources }) =>
            sources.root === old.sources.root && sources.mixProjects()[0].app === app,
        );
    };
    const everywhere = openPast(present, snapshot, snapshot.top).projects();
    return everywhere.find((old) => isSameProject(old, now) && !isStillThere(old))?.sources.root;
  }

  function pastOf(now: Project): BeforeAndNow["before"] {
    const to = real(now.sources.root);
    const rootedAt = (workspace: Workspace, root: string) =>
      workspace
        .projects()
        .find(({ sources }) => workspace.fileSystem.realPath(sources.root) === root);
    const from = rootedAt(past, to) ? to : formerPlaceOf(now);
    if (from === undefined) return undefined;
    const inPlace = rootedAt(past, from);
    if (inPlace) unpaired.delete(inPlace);
    const workspace = from === to ? past : openPast(present, snapshot, from, { from, to });
    const project = rootedAt(workspace, from);
    return project && { workspace, project };
  }

  const projects = present.projects().filter(isHere);
  for (const project of projects) refuseUnreadable(snapshot, present, project);
  const pairs = projects.map((now) => ({ before: pastOf(now), now }));
  const removed = [...unpaired].filter(({ sources }) => isInside(real(folder), sources.root));
  return [
    ...pairs,
    ...removed.map((project) => ({ before: { workspace: past, project }, now: undefined })),
  ];
}
