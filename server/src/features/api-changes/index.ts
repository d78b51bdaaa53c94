/** Compares the APIs and the access rules of the present source with those of a git revision. */
import { unique, uniqueBy } from "../../../../shared/src/collections";
import { accessChanges } from "../../../../shared/src/compatibility/access";
import type { ApiChange } from "../../../../shared/src/compatibility/change";
import { apiChanges } from "../../../../shared/src/compatibility/compare";
import { notCompared } from "../../../../shared/src/compatibility/not-compared";
import { webApiChanges, webApiPairs } from "../../../../shared/src/compatibility/web/index";
import type { Project } from "../../../../shared/src/model/project";
import { DEFAULT_SIDE } from "../../../../shared/src/sides/index";
import { RevisionError } from "../../workspace/git";
import { projectsSince, type BeforeAndNow } from "../../workspace/past-projects";
import type { Workspace } from "../../workspace/workspace";
import { traceFrontEnd, type Codebase } from "../front-end/uses";
import { nativeCallFinder } from "../native-calls";
import { distinctPlaces } from "../places";
import { callSitesOf } from "./call-sites";
import type { AffectedCall, ApiComparison, LocatedChange } from "./comparison";

function refuseIfBroken(workspace: Workspace, project: Project, when: string): void {
  const file = [
    ...project.index.dslFiles(),
    ...project.index.typeFiles(),
    ...project.index.typedModuleFiles(),
  ].find((one) => workspace.files.summary(one)?.problem);
  if (file)
    throw new RevisionError(`${file} does not parse ${when}, so the two cannot be compared.`);
}

async function rpcChangesIn(
  codebase: Codebase,
  { before, now }: BeforeAndNow,
): Promise<LocatedChange[]> {
  const { workspace } = codebase;
  const old = before?.project;
  const located = apiChanges(old, now).map((change) => ({
    change,
    place: change.now && workspace.positions.locate(change.now.nameAt),
  }));
  const breaksFrontEnd = ({ breaking, side }: ApiChange) => breaking && side === DEFAULT_SIDE;
  const traced =
    old &&
    located.some(({ change }) => breaksFrontEnd(change)) &&
    (await traceFrontEnd(codebase, old, { host: now }));
  const nativeCallsOf =
    old && located.some(({ change }) => change.breaking)
      ? nativeCallFinder(workspace, old)
      : undefined;
  return located.map(({ change, place }) => {
    const { side, breaking, subject, message } = change;
    const sites = traced && breaksFrontEnd(change) ? callSitesOf(change, traced) : [];
    const callSites = distinctPlaces(sites).sort(
      (a, b) => a.file.localeCompare(b.file) || a.range.start.line - b.range.start.line,
    );
    const likely = (breaking ? (nativeCallsOf?.(change) ?? []) : []).map(
      ({ file, range }): AffectedCall => ({ file, range, likely: true }),
    );
    return { side, breaking, subject, message, place, callSites: [...callSites, ...likely] };
  });
}

async function addProject(
  comparison: ApiComparison,
  codebase: Codebase,
  { before, now }: BeforeAndNow,
): Promise<void> {
  const { workspace } = codebase;
  if (before) refuseIfBroken(before.workspace, before.project, "at that revision");
  if (now) refuseIfBroken(workspace, now, "as it stands");
  const webApis = webApiPairs(before?.project, now);
  comparison.changes.push(
    ...(await rpcChangesIn(codebase, { before, now })),
    ...webApis
      .flatMap(webApiChanges)
      .map(({ side, breaking, subject, message, now: declared }) => ({
        side,
        breaking,
        subject,
        message,
        place: declared && workspace.positions.locate(declared.nameAt),
        callSites: [],
      })),
  );
  if (!before || !now) return;
  for (const { at, ...change } of accessChanges(before.project, now, webApis))
    comparison.access.push({ ...change, place: workspace.positions.locate(at) });
  comparison.notCompared.push(...notCompared(before.project, now, webApis));
}

/**
 * `revision` is a commit, or `BRANCH...HEAD` for the merge base. With `skipsFolders`, a folder that is outside
 * git or lacks the revision is listed as skipped, and the comparison fails only if no folder can be compared.
 */
export async function changesSince(
  codebase: Codebase,
  revision: string,
  { skipsFolders = false } = {},
): Promise<ApiComparison> {
  const { workspace } = codebase;
  const comparison: ApiComparison = {
    revision,
    changes: [],
    access: [],
    notCompared: [],
    skipped: [],
  };
  const seen = new Set<string | undefined>();
  for (const folder of workspace.folders.get())
    try {
      for (const pair of await projectsSince(workspace, folder, revision)) {
        const root = (pair.now ?? pair.before?.project)?.sources.root;
        if (seen.has(root)) continue;
        await addProject(comparison, codebase, pair);
        seen.add(root);
      }
    } catch (error) {
      if (!(error instanceof RevisionError) || !skipsFolders) throw error;
      comparison.skipped.push({ folder, reason: error.message });
    }
  if (comparison.skipped.length > 0 && seen.size === 0)
    throw new RevisionError(unique(comparison.skipped.map(({ reason }) => reason)).join("\n"));
  const isNarrower = ({ direction }: ApiComparison["access"][number]) => direction === "narrower";
  comparison.changes.sort((a, b) => Number(b.breaking) - Number(a.breaking));
  comparison.access.sort((a, b) => Number(isNarrower(a)) - Number(isNarrower(b)));
  comparison.notCompared = uniqueBy(comparison.notCompared, ({ message }) => message);
  return comparison;
}
