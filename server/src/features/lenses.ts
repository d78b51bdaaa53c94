import { groupBy } from "../../../shared/src/collections";
import type { Span } from "../../../shared/src/elixir/span";
import { activeBlocks, endpointsOf } from "../../../shared/src/introspection/actions";
import type { Declared, ExposedResource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import type { ClientLanguage, Range } from "../../../shared/src/protocol";
import { SIDES, type Side } from "../../../shared/src/sides/index";
import type { Workspace } from "../workspace/workspace";
import { shownLanguages } from "./languages";

export interface PreviewLens {
  range: Range;
  /** The whole module. */
  module: Range;
  languages: ClientLanguage[];
}

export interface TryLens {
  range: Range;
  side: Side;
  actions: string[];
}

/** The resources and domains that a file declares. */
export function previewable(workspace: Workspace, file: string): PreviewLens[] {
  const project = workspace.projectOf(file);
  if (!project) return [];
  const languages = shownLanguages(workspace, project).map(({ id, name }) => ({ id, name }));
  return (project.sources.summary(file)?.modules ?? [])
    .filter(({ name }) => project.domain(name) ?? project.resource(name))
    .flatMap(({ nameAt, at }) => {
      const [name, whole] = [nameAt, at].map((span) => workspace.positions.locate(span));
      return name ? [{ range: name.range, module: (whole ?? name).range, languages }] : [];
    });
}

export function previewLenses(workspace: Workspace, file: string): PreviewLens[] {
  const root = workspace.projectOf(file)?.sources.root;
  return root && workspace.settingsFor(root).previewLenses !== false
    ? previewable(workspace, file)
    : [];
}

/** The `resource` blocks in a file, which may be a domain or a fragment of one. */
function blocksIn(project: Project, file: string): ExposedResource[] {
  if (project.index.modulesIn(file).every((name) => project.resource(name))) return [];
  return SIDES.flatMap((side) =>
    project.exposedResourceNames[side]().flatMap((name) => activeBlocks(project, side, name)),
  ).filter(({ at }) => at.file === file);
}

/** A Try lens above each `resource` block that has RPC actions, or above each action if the setting says so. */
export function tryLenses(workspace: Workspace, file: string): TryLens[] {
  const project = workspace.projectOf(file);
  const per = project && (workspace.settingsFor(project.sources.root).tryLenses ?? "resource");
  if (!project || per === "off") return [];
  const heading = ({ at, nameAt }: Declared): Span => ({ ...at, end: nameAt.end });
  return blocksIn(project, file).flatMap((block) => {
    const actions = endpointsOf(project, block.actions).map(({ rpc }) => rpc);
    const groups = groupBy(actions, (rpc): Declared => (per === "action" ? rpc : block));
    return [...groups].flatMap(([owner, group]) => {
      const place = workspace.positions.locate(heading(owner));
      const names = group.map(({ name }) => name);
      return place?.file === file ? [{ range: place.range, side: block.side, actions: names }] : [];
    });
  });
}
