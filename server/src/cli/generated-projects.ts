import { posix, resolve } from "node:path";
import { unique } from "../../../shared/src/collections";
import { whyTooOld } from "../../../shared/src/contract/typescript/old-versions";
import { clientProjects } from "../../../shared/src/generators/client-projects";
import {
  sideCalled,
  sidesOf,
  type Generator,
  type Placement,
} from "../../../shared/src/generators/generator";
import type { Project } from "../../../shared/src/model/project";
import { LIBRARIES } from "../../../shared/src/sides/index";
import { normalizePath } from "../workspace/file-system";
import { UsageError, type CommandContext } from "./context";

function hasClient(project: Project, generator: Generator): boolean {
  const exposed = project.exposedResourceNames[sideCalled(project, generator)]();
  return exposed.length > 0 || (generator.writesWithoutActions?.(project) ?? false);
}

/** The clients that `generate` writes, each with the place of its files. It throws if there are none. */
export function plannedClients(
  context: CommandContext,
  generator: Generator,
  { out, allowPartial }: { out?: string; allowPartial?: boolean },
): { project: Project; place: Placement }[] {
  const projects = context.workspace.projects().filter((project) => hasClient(project, generator));
  if (projects.length === 0) {
    const sections = sidesOf(generator).map((side) => `\`${LIBRARIES[side].rpcSection}\``);
    throw new UsageError(
      `There is nothing to generate: no domain in \`ash_domains\` lists a resource in ${sections.join(" or ")}.`,
    );
  }
  if (projects.length > 1 && out !== undefined) {
    const roots = projects.map(({ sources }) => context.relative(sources.root)).join(", ");
    throw new UsageError(`--out takes the client of one project, and there are several: ${roots}.`);
  }
  const tooOld = unique(
    projects.flatMap((one) => whyTooOld(one, sideCalled(one, generator)) ?? []),
  );
  if (tooOld.length > 0 && !allowPartial)
    throw new UsageError(`${tooOld.join(" ")} Upgrade it, or pass --allow-partial.`);

  const mainFileOf = (project: Project) =>
    generator.generate(project, (path) => path).files[0]?.path ?? "";
  const clients = projects.flatMap((project) => clientProjects(project, generator, mainFileOf));
  return clients.map((project) => {
    const base = generator.baseFolder?.(project) ?? project.sources.root;
    // Below `--out`, each application of an umbrella gets a folder of its name.
    const folder = clients.length > 1 ? posix.basename(base) : "";
    const place: Placement = (configured) =>
      normalizePath(
        out === undefined
          ? resolve(base, configured)
          : resolve(out, folder, posix.basename(configured)),
      );
    return { project, place };
  });
}
