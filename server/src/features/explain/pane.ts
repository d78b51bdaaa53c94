/** What the editor's explanation pane and its lenses show. */
import { posix } from "node:path";
import { byName } from "../../../../shared/src/collections";
import { contains, encloses, innermost } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import type { Position, Range } from "../../../../shared/src/protocol";
import type { FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";
import { inlineCode } from "../markdown";
import { modulesNear, resourcesBuiltFrom } from "../modules-at";
import { startOf } from "../places";
import { explain, explanationLines, type Line, type ExplainedTopic } from "./index";

/** A topic, with any file of its project. */
type FileTopic = ExplainedTopic & { file: string };

export interface PaneContent {
  topic: FileTopic;
  text: string;
  /** The links of each line to the source: first those of its parts, then that of the whole line. */
  links: { range: Range; target: FileRange }[];
}

function topicAt(
  project: Project,
  file: string,
  offset: number,
  shown?: ExplainedTopic,
): ExplainedTopic | undefined {
  const [module] = modulesNear(project, file, offset);
  if (!module) return undefined;
  // A fragment or a macro may be part of several resources.
  const resources = resourcesBuiltFrom(project, module);
  const resource = byName(resources, shown?.module) ?? resources[0];
  if (!resource) return !shown && project.domain(module.name) ? { module: module.name } : undefined;
  const written = resource.actions.filter(({ cause }) => cause?.kind !== "extension");
  const action = innermost(written, file, offset);
  if (action) return { module: resource.name, action: action.name };
  const isElsewhere = resource.name !== shown?.module && contains(resource.at, file, offset);
  return !shown || isElsewhere ? { module: resource.name } : undefined;
}

/**
 * The topic follows the cursor into an action, or into another resource. Anywhere else it stays, so
 * that a policy or a domain can be read and edited beside the action's explanation.
 */
export function followedTopic(
  workspace: Workspace,
  shown: FileTopic | undefined,
  cursor: { file: string; position: Position } | undefined,
): FileTopic | undefined {
  const project = cursor && workspace.projectOf(cursor.file);
  if (!project) return shown;
  const { file, position } = cursor;
  const topic = topicAt(project, file, workspace.positions.offsetOf(file, position), shown);
  return topic ? { ...topic, file } : shown;
}

function linesFor(workspace: Workspace, topic: FileTopic): Line[] {
  const project = workspace.projectOf(topic.file);
  const explanation = project && explain(project, topic);
  const name = [topic.module, topic.action].filter(Boolean).join(" :");
  if (!explanation) return [{ text: `${inlineCode(name)} is not in the project now.` }];
  const lines = explanationLines(explanation);
  const files = new Set(lines.flatMap(({ at }) => at?.file ?? []));
  const broken = [...files].find((file) => workspace.files.staleBecause(file));
  if (!broken) return lines;
  const note = `> ⚠ ${inlineCode(posix.basename(broken))} does not parse, so this is from its last good text.`;
  return lines.toSpliced(1, 0, { text: "" }, { text: note });
}

export function explanationPane(workspace: Workspace, topic: FileTopic): PaneContent {
  const lines = linesFor(workspace, topic);
  const links = lines.flatMap(({ text, at, parts = [] }, line) =>
    (at ? [...parts, { start: 0, end: text.length, at }] : []).map(({ start, end, at }) => ({
      range: { start: { line, character: start }, end: { line, character: end } },
      target: startOf(workspace, at),
    })),
  );
  return { topic, text: lines.map(({ text }) => `${text}\n`).join(""), links };
}

/** The resources, domains and written actions of a file, each with the place of its name. */
export function topicsIn(
  workspace: Workspace,
  file: string,
): { topic: ExplainedTopic; range: Range }[] {
  const project = workspace.projectOf(file);
  if (!project?.index.dslFiles().includes(file)) return [];
  const found = (project.sources.summary(file)?.modules ?? []).flatMap((module) => {
    const { name, nameAt } = module;
    const own = (project.resource(name) ?? project.domain(name)) && { module: name, at: nameAt };
    const [resource] = resourcesBuiltFrom(project, module);
    const actions = (resource?.actions ?? [])
      .filter(({ cause, at }) => !cause && encloses(module.at, at))
      .map((action) => ({
        module: resource?.name ?? name,
        action: action.name,
        at: action.nameAt,
      }));
    return own ? [own, ...actions] : actions;
  });
  return found.flatMap(({ at, ...topic }) => {
    const place = workspace.positions.locate(at);
    return place?.file === file ? { topic, range: place.range } : [];
  });
}
