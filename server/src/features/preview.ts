import { posix } from "node:path";
import { unique, uniqueBy } from "../../../shared/src/collections";
import { missingFromClient, missingFromDomain } from "../../../shared/src/contract/missing";
import type { Missing } from "../../../shared/src/contract/unread";
import { contains, sameSpan } from "../../../shared/src/elixir/span";
import type { ModuleSyntax } from "../../../shared/src/elixir/summary";
import {
  joinSnippets,
  plain,
  sideCalled,
  type Generator,
  type Mark,
  type PreviewedGenerator,
  type Snippet,
} from "../../../shared/src/generators/generator";
import { generatorFor } from "../../../shared/src/generators/index";
import { rpcActionsOn } from "../../../shared/src/introspection/actions";
import type { Project } from "../../../shared/src/model/project";
import type { Position, Preview, PreviewParams } from "../../../shared/src/protocol";
import { SIDES } from "../../../shared/src/sides/index";
import { isInside } from "../workspace/file-system";
import { linesOf, rangeIn, type FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import { inTurns } from "./in-turns";
import { modulesNear, resourcesBuiltFrom, resourcesUsingType } from "./modules-at";
import { subjectAt } from "./subject-at";
import { whyDomainIsAbsent, whyResourceIsAbsent } from "./why-not-exposed";

export type PreviewRequest = Omit<PreviewParams, "uri"> & { file: string };

interface PreviewContent {
  title: string;
  parts: Snippet[];
}

/** A generator that can be previewed. Without `declarationsOf` and `actionsOf`, it shows the whole client. */
export type Previewable = Generator & Partial<PreviewedGenerator>;

const showsModules = (generator: Previewable): generator is PreviewedGenerator =>
  !!generator.declarationsOf && !!generator.actionsOf;

export const commentIn =
  ({ lineComment = "//" }: Pick<Generator, "lineComment">) =>
  (lines: string[]) =>
    plain(
      lines
        .flatMap((line) => line.split(/[\r\n\u2028\u2029]/))
        .map((line) => `${lineComment} ${line}`.trimEnd())
        .join("\n"),
    );

/** A comment that lists what the client lacks, so that a partial preview is not mistaken for a complete one. */
function warningsOf(generator: Generator, missing: Missing[]): Snippet[] {
  return missing.length > 0
    ? [commentIn(generator)(missing.map(({ message }) => `⚠ ${message}`))]
    : [];
}

function moduleContent(
  project: Project,
  module: ModuleSyntax,
  generator: PreviewedGenerator,
): PreviewContent | undefined {
  const [side, comment] = [sideCalled(project, generator), commentIn(generator)];
  const title = module.name;
  const special = generator.ownModule?.(project, title);
  if (special) return { title, parts: special };
  const domain = project.domain(title);
  if (domain) {
    const isActive = project.isActiveDomain(title);
    const resources = isActive ? unique(domain.exposed[side].map(({ name }) => name)) : [];
    const records = resources.flatMap((name) =>
      generator.declarationsOf(project, name).slice(0, 1),
    );
    const missing = isActive ? missingFromDomain(project, side, domain) : [];
    const parts = [
      ...warningsOf(generator, missing),
      ...generator.actionsOf(project, title),
      ...records,
    ];
    return {
      title,
      parts: parts.length > 0 ? parts : [comment(whyDomainIsAbsent(project, domain, side))],
    };
  }

  const own = resourcesBuiltFrom(project, module);
  const isType = own.length === 0 && project.typeDefinition(title)?.form !== "plain";
  const resources = isType ? resourcesUsingType(project, title) : own;
  const all = resources.flatMap(({ name }) => generator.declarationsOf(project, name));
  const parts = resources.length > 1 ? uniqueBy(all, ({ text }) => text) : all;
  if (parts.length > 0)
    return { title: resources[0]?.name === title ? title : `what uses ${title}`, parts };
  if (own[0]) return { title, parts: [comment(whyResourceIsAbsent(project, own[0], side))] };
  return isType
    ? { title, parts: [comment([`No exposed resource or action has ${title} in its types.`])] }
    : undefined;
}

function wholeClient(project: Project, generator: Generator): PreviewContent {
  const comment = commentIn(generator);
  const { files } = generator.generate(project, (path) => path);
  return {
    title: "the whole client",
    parts: [
      ...warningsOf(generator, missingFromClient(project, sideCalled(project, generator))),
      ...files.flatMap((file) => [comment([`──── ${file.path} ────`]), file]),
    ],
  };
}

function brokenNote(workspace: Workspace, project: Project, file: string): string | undefined {
  const { files, positions } = workspace;
  const candidates = unique([file, ...files.openFiles.get()]).filter((open) =>
    isInside(project.sources.root, open),
  );
  for (const candidate of candidates) {
    const stale = files.staleBecause(candidate);
    const problem = stale ?? (candidate === file ? files.summary(file)?.problem : undefined);
    if (!problem) continue;
    const where = `${posix.basename(candidate)} does not parse (line ${positions.lines(candidate).positionAt(problem.at.start).line + 1})`;
    return `${where}: ${stale ? "showing the last good text" : "this may be incomplete"}.`;
  }
  return undefined;
}

function render(workspace: Workspace, request: PreviewRequest, generator: Previewable | undefined) {
  const { file, position } = request;
  const project = workspace.projectOf(file);
  if (!project || !generator) return undefined;
  const comment = commentIn(generator);
  const offset = workspace.positions.offsetOf(file, position);
  let content: PreviewContent | undefined;
  if (request.scope === "client" || !showsModules(generator))
    content = wholeClient(project, generator);
  else
    for (const module of modulesNear(project, file, offset))
      content ??= moduleContent(project, module, generator);

  const staleBecause = brokenNote(workspace, project, file);
  if (!content && workspace.files.summary(file)?.problem && project.index.dslFiles().includes(file))
    content = { title: posix.basename(file), parts: [] };
  if (!content) return undefined;
  // The warning takes the place of a blank line, so that nothing below it moves.
  const header = [
    comment([
      `${generator.name} for ${content.title}`,
      ...(generator.note ? [generator.note(project)] : []),
    ]),
    staleBecause ? comment([`⚠ ${staleBecause}`]) : "",
  ];
  const { text, marks } = joinSnippets([...header, joinSnippets(content.parts, "\n\n")], "\n");
  return { project, offset, text: `${text}\n`, marks, staleBecause };
}

/** The marks of the declaration that is named at the cursor, or else of the smallest declaration around it. */
function marksAtCursor(project: Project, marks: Mark[], file: string, offset: number): Mark[] {
  const subject = subjectAt(project, file, offset)?.subject;
  const named = subject && subject.kind !== "type" ? subject.declared : undefined;
  const ofNamed = marks.filter(({ origin }) => named && sameSpan(origin.at, named.at));
  if (ofNamed.length > 0) return ofNamed;

  const length = ({ origin: { at } }: Mark) => at.end - at.start;
  const around = marks
    .filter(({ origin }) => contains(origin.at, file, offset))
    .sort((a, b) => length(a) - length(b));
  const isModule = project.sources
    .summary(file)
    ?.modules.some(({ at }) => around[0] && sameSpan(at, around[0].origin.at));
  if (!isModule) return around.filter((mark) => around[0] && length(mark) === length(around[0]));

  // An action has no marks of its own: it shows as the RPC actions that expose it.
  const [module] = modulesNear(project, file, offset);
  const resource = module && resourcesBuiltFrom(project, module)[0];
  const action = resource?.actions.find(({ at }) => contains(at, file, offset));
  if (!resource || !action) return [];
  const exposures = SIDES.flatMap((side) => rpcActionsOn(project, side, resource, action));
  return marks.filter(({ origin }) => exposures.some(({ at }) => sameSpan(at, origin.at)));
}

/**
 * The mark to scroll to. A module's mark starts with bookkeeping such as `__primitiveFields`, so the mark of
 * the nearest field or action is preferred.
 */
function markToReveal(
  marks: Mark[],
  highlighted: Mark[],
  { sources }: Project,
  file: string,
  offset: number,
) {
  const modules = sources.summary(file)?.modules ?? [];
  const isMember = ({ origin }: Mark) => !modules.some(({ at }) => sameSpan(at, origin.at));
  const distance = ({ origin: { at } }: Mark) => Math.max(at.start - offset, offset - at.end, 0);
  const near = marks.filter((mark) => mark.origin.at.file === file && isMember(mark));
  return (
    highlighted.find(isMember) ??
    near.sort((a, b) => distance(a) - distance(b))[0] ??
    highlighted[0]
  );
}

/** Generates each resource ahead of a whole-client preview, in turns that can be cancelled. It may take seconds. */
export async function preparePreview(
  workspace: Workspace,
  { file, language, scope }: PreviewRequest,
  signal?: AbortSignal,
): Promise<void> {
  const project = scope === "client" ? workspace.projectOf(file) : undefined;
  if (project)
    await inTurns(project.resourceNames(), signal, (name) =>
      generatorFor(language)?.declarationsOf(project, name),
    );
}

export function preview(
  workspace: Workspace,
  request: PreviewRequest,
  generator: Previewable | undefined = generatorFor(request.language),
): Preview | undefined {
  const rendered = render(workspace, request, generator);
  if (!rendered) return undefined;
  const { project, offset, text, marks, staleBecause } = rendered;
  const lines = linesOf(text);
  const highlighted = marksAtCursor(project, marks, request.file, offset);
  const revealed = markToReveal(marks, highlighted, project, request.file, offset);
  return {
    text,
    staleBecause,
    reveal: revealed && lines.positionAt(revealed.start),
    highlights: highlighted.map((mark) => rangeIn(lines, mark)),
  };
}

export function previewDefinition(
  workspace: Workspace,
  request: PreviewRequest,
  inPreview: Position,
  generator: Previewable | undefined = generatorFor(request.language),
): FileRange | undefined {
  const rendered = render(workspace, request, generator);
  if (!rendered) return undefined;
  const offset = linesOf(rendered.text).offsetAt(inPreview);
  const mark = rendered.marks.findLast(({ start, end }) => start <= offset && offset <= end);
  return mark && workspace.positions.locate(mark.origin.nameAt);
}
