import { isPresent } from "../../../shared/src/collections";
import { contractsOfRoute } from "../../../shared/src/contract/typescript/routes";
import { atomSource, stringSource } from "../../../shared/src/elixir/quoted-text";
import { sideCalled, type Generator } from "../../../shared/src/generators/generator";
import { endpointOf } from "../../../shared/src/introspection/actions";
import { itemShape } from "../../../shared/src/introspection/traversal";
import { unknownWithin } from "../../../shared/src/introspection/unknowns";
import { isFromDump, MANIFEST_DUMP } from "../../../shared/src/model/cause";
import type { Project } from "../../../shared/src/model/project";
import { formatterDoubt } from "../../../shared/src/naming/client-names";
import type { Position, Range } from "../../../shared/src/protocol";
import type { Mention, Subject } from "../../../shared/src/references/symbols";
import { SIDES } from "../../../shared/src/sides/index";
import type { Workspace } from "../workspace/workspace";
import {
  actionFacts,
  endpointFacts,
  fieldSummary,
  resourceFacts,
  typedSummary,
  typeSummary,
} from "./ash-summary";
import { hiddenNull } from "./front-end/hidden-nulls";
import { shownLanguages } from "./languages";
import { codeBlock, escapeMarkdown, messageMarkdown } from "./markdown";
import { sitesAt } from "./modules-at";
import { serverLimits } from "./server-limits";
import { indirectMentionAt, subjectAt } from "./subject-at";
import { subjectInCode } from "./uses/in-elixir";
import { describeWord } from "./word-hover";

type OnFailure = (error: unknown) => void;

/** The Ash side, then each client's. With `onFailure`, a generator that throws costs only its own part. */
export function hover(
  workspace: Workspace,
  file: string,
  position: Position,
  onFailure?: OnFailure,
): { markdown: string; range: Range } | undefined {
  const project = workspace.projectOf(file);
  if (!project) return undefined;
  const offset = workspace.positions.offsetOf(file, position);
  const sites = sitesAt(project, file, offset);
  const [word] = sites.flatMap(({ at, meant }) => {
    const markdown = meant && describeWord(project, meant);
    return markdown ? [{ at, markdown }] : [];
  });
  const mention = mentionAt(project, file, offset);
  const at = mention?.at ?? word?.at;
  const place = at && workspace.positions.locate(at);
  if (!place) return undefined;

  const subject = mention?.subject;
  const ofSubject = subject
    ? [
        describeSubject(project, subject),
        ...clientSides(project, subject, shownLanguages(workspace, project), onFailure),
      ]
    : [];
  return {
    markdown: [...ofSubject, ...(word ? [word.markdown] : [])].join("\n\n---\n\n"),
    range: place.range,
  };
}

function mentionAt(project: Project, file: string, offset: number): Mention | undefined {
  return (
    subjectAt(project, file, offset) ??
    subjectInCode(project, file, offset) ??
    soleMention(indirectMentionAt(project, file, offset))
  );
}

function languageBlock(
  project: Project,
  subject: Subject,
  generator: Generator,
): string | undefined {
  // A user's generator may give anything.
  const code: unknown = generator.describe(project, subject);
  return typeof code === "string"
    ? `**${generator.name}**\n${codeBlock(generator.id, code)}`
    : undefined;
}

export const failedBlock = (name: string) =>
  `**${name}**: its generator failed. The log has the details.`;

/** One generator's part of a hover. */
export function hoverIn(
  workspace: Workspace,
  file: string,
  position: Position,
  generator: Generator,
): string | undefined {
  const project = workspace.projectOf(file);
  const subject =
    project && mentionAt(project, file, workspace.positions.offsetOf(file, position))?.subject;
  return subject && subject.kind !== "identity"
    ? languageBlock(project, subject, generator)
    : undefined;
}

function soleMention(found: ReturnType<typeof indirectMentionAt>): Mention | undefined {
  const [subject, other] = found?.symbols ?? [];
  return found && subject && !other ? { at: found.at, subject } : undefined;
}

/** The front end's own tools show the client's side. */
export function frontEndHover(project: Project, subject: Subject): string {
  const owner = "resource" in subject ? `# ${subject.resource.name}\n` : "";
  return [
    codeBlock("elixir", owner + ashSide(project, subject).source),
    ...cautions(project, subject),
  ].join("\n\n");
}

function cautions(project: Project, subject: Subject): string[] {
  const notes = [
    hiddenNull(project, subject),
    ...SIDES.map((side) => formatterDoubt(project, side)),
  ];
  return notes.filter(isPresent).map((note) => `⚠ ${messageMarkdown(note)}`);
}

function describeSubject(project: Project, subject: Subject): string {
  const { source, facts } = ashSide(project, subject);
  const description =
    "declared" in subject ? subject.declared.description?.split(/\n\s*\n/)[0]?.trim() : undefined;
  const ash = [
    codeBlock("elixir", source),
    description && escapeMarkdown(description),
    facts,
    ...provenance(project, subject),
    ...cautions(project, subject),
    ...serverLimits(project, subject).map((note) => `⚠ ${messageMarkdown(note)}`),
  ];
  return ash.filter((part) => part).join("\n\n");
}

function ashSide(
  project: Project,
  subject: Subject,
): { source: string; facts?: string | undefined } {
  switch (subject.kind) {
    case "resource":
      return { source: subject.declared.name, facts: resourceFacts(subject.declared) };
    case "type":
      return { source: typeSummary(project, subject.type) };
    case "field":
      return { source: fieldSummary(project, subject.declared) };
    case "action":
      return {
        source: `${subject.declared.type} ${atomSource(subject.declared.name)}`,
        facts: actionFacts(subject.resource, subject.declared),
      };
    case "rpc": {
      const rpc = subject.declared;
      const endpoint = endpointOf(project, rpc);
      return {
        source: `${rpc.kind} ${atomSource(rpc.name)}, ${atomSource(rpc.action.name)}`,
        facts: endpoint && endpointFacts(project, rpc, endpoint),
      };
    }
    case "event":
      return { source: `event ${stringSource(subject.declared.name)}` };
    case "route": {
      const mounts = contractsOfRoute(project, subject.declared).flatMap(
        ({ mount }) => mount ?? [],
      );
      return {
        source: `${subject.declared.method} ${atomSource(subject.declared.name)}`,
        facts: mounts
          .map(({ method, path }) => escapeMarkdown(`${method.toUpperCase()} ${path}`))
          .join(", "),
      };
    }
    case "identity":
      return {
        source: `identity ${atomSource(subject.declared.name)}, [${subject.declared.keys.map(atomSource).join(", ")}]`,
      };
    case "member":
      return {
        source: typedSummary(
          project,
          subject.shape?.kind === "union" ? "member" : "field",
          subject.declared,
        ),
      };
    default:
      return {
        source: typedSummary(
          project,
          subject.kind === "metadata" ? "metadata" : "argument",
          subject.declared,
        ),
      };
  }
}

/** Where a fact came from if not from the line itself, and what is not known. */
function provenance(project: Project, subject: Subject): string[] {
  if (subject.kind === "resource") {
    const { gaps, fields } = subject.declared;
    const dumped = fields.filter(isFromDump).map(({ name }) => `\`${name}\``);
    return [
      ...gaps.map(({ reason }) => `Possibly incomplete: ${reason}.`),
      ...(dumped.length > 0 ? [`From ${MANIFEST_DUMP}: ${dumped.join(", ")}.`] : []),
    ].map(messageMarkdown);
  }
  const declared = subject.kind === "type" ? undefined : subject.declared;
  const typed =
    subject.kind === "type"
      ? subject.type
      : declared && "type" in declared
        ? declared.type
        : undefined;
  const type = typeof typed === "object" ? typed : undefined;
  const unknown = type && unknownWithin(project, type);
  const typeIsDumped =
    type && (type.fromDump ?? itemShape(project, type).shape.wrappers.some(isFromDump));
  const isDumped = declared && isFromDump(declared);
  return [
    declared?.addedBy && `${isDumped ? "From" : "Added by"} ${declared.addedBy}.`,
    typeIsDumped && !isDumped && `The type is from ${MANIFEST_DUMP}.`,
    unknown && `The type is not fully known: ${unknown.reason}.`,
  ].flatMap((note) => (note ? messageMarkdown(note) : []));
}

function clientSides(
  project: Project,
  subject: Subject,
  languages: Generator[],
  onFailure?: OnFailure,
): string[] {
  if (subject.kind === "identity" || languages.length === 0) return [];
  const blocks = languages
    .map((generator) => {
      try {
        return languageBlock(project, subject, generator);
      } catch (error) {
        if (!onFailure) throw error;
        onFailure(error);
        return failedBlock(generator.name);
      }
    })
    .filter(isPresent);
  // A client that the user has hidden may see it all the same.
  const isAnyHidden = SIDES.some(
    (side) =>
      !languages.some((one) => sideCalled(project, one) === side) &&
      project.exposedResourceNames[side]().length > 0,
  );
  return blocks.length > 0 || isAnyHidden
    ? blocks
    : [`Clients do not see this: ${whyUnseen(subject)}.`];
}

function whyUnseen(subject: Subject): string {
  if ("declared" in subject && "public" in subject.declared && !subject.declared.public)
    return "it is not public";
  switch (subject.kind) {
    case "field":
      if (subject.declared.kind === "calculation" && !subject.declared.isField)
        return "it is not a field";
      return subject.declared.kind === "relationship"
        ? "the resource at one end is not exposed"
        : "its resource is not exposed";
    case "resource":
      return "it is not exposed";
    case "rpc":
      return "its action was not found";
    case "event":
      return "no listed typed channel has it";
    case "route":
    case "route argument":
      return "its controller is not listed in `typed_controllers`";
    default:
      return "no `rpc_action` exposes it";
  }
}
