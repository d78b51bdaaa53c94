import { setImmediate as nextTurn } from "node:timers/promises";
import { plural } from "../../../shared/src/collections";
import type { Project } from "../../../shared/src/model/project";
import { checkedModules, hasFindings } from "../../../shared/src/rules/run";
import { guarded, notify, type Session } from "./session";

const SLICE_MS = 50;
/** Up to this many resource and domain files, a full check is so fast that open files need no priority. */
export const MANY_FILES = 50;

/** Reads the workspace in slices, so that progress shows and requests are answered meanwhile. */
export async function readWorkspace(
  session: Session,
  betweenSlicesIfLarge: () => Promise<void>,
): Promise<void> {
  const { workspace, connection } = session;
  const started = performance.now();
  const all = <T>(listOf: (project: Project) => T[]) =>
    guarded(session, "Finding projects", () => workspace.projects().flatMap(listOf)) ?? [];
  const files = all(({ index, module }) =>
    index.dslFiles().map((file) => () => index.modulesIn(file).map(module)),
  );

  async function inSlices(steps: (() => unknown)[], fromPercent: number, toPercent: number) {
    let sliceEnd = 0;
    for (const [index, step] of steps.entries()) {
      if (performance.now() >= sliceEnd) {
        const done = Math.floor(fromPercent + ((toPercent - fromPercent) * index) / steps.length);
        const indexing = { done, total: 100 };
        notify(session, "ashLens/status", { indexing, resources: 0, projects: [], unknowns: [] });
        await nextTurn();
        if (files.length > MANY_FILES) await betweenSlicesIfLarge();
        sliceEnd = performance.now() + SLICE_MS;
      }
      guarded(session, "Reading", step);
    }
  }

  await inSlices(files, 0, 50);
  const modules = all((project) =>
    checkedModules(project).map((name) => () => hasFindings(project, name)),
  );
  await inSlices(modules, 50, 100);

  const summaries = all(({ sources, resourceNames, domainNames }) => [
    `${sources.root}: ${plural(resourceNames().length, "resource")}, ${plural(domainNames().length, "domain")}`,
  ]);
  for (const summary of summaries) connection.console.info(summary);
  connection.console.info(
    `Read ${plural(summaries.length, "mix project")} in ${Math.round(performance.now() - started)} ms.`,
  );
}
