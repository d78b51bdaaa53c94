import { isPresent } from "../../../../shared/src/collections";
import { contractsOfRoute } from "../../../../shared/src/contract/typescript/routes";
import { atomSource, stringSource } from "../../../../shared/src/elixir/quoted-text";
import { endpointOf } from "../../../../shared/src/introspection/actions";
import { itemShape } from "../../../../shared/src/introspection/traversal";
import { unknownWithin } from "../../../../shared/src/introspection/unknowns";
import { isFromDump, MANIFEST_DUMP } from "../../../../shared/src/model/cause";
import type { Project } from "../../../../shared/src/model/project";
import { formatterDoubt } from "../../../../shared/src/naming/client-names";
import type { Subject } from "../../../../shared/src/references/symbols";
import { SIDES } from "../../../../shared/src/sides/index";
import {
  actionFacts,
  endpointFacts,
  fieldSummary,
  resourceFacts,
  typedSummary,
  typeSummary,
} from "../ash-summary";
import { actionInShort } from "../explain";
import { hiddenNull } from "../front-end/hidden-nulls";
import { codeBlock, escapeMarkdown, messageMarkdown, paragraphs } from "../markdown";
import { serverLimits } from "../server-limits";

/** In a script, hover shows only the Ash side, since TypeScript's own hover shows the client's. */
export function frontEndHover(project: Project, subject: Subject): string {
  const owner = "resource" in subject ? `# ${subject.resource.name}\n` : "";
  const { source } = summaryOf(project, subject);
  return paragraphs(codeBlock("elixir", owner + source), ...cautions(project, subject));
}

const warning = (note: string) => `⚠ ${messageMarkdown(note)}`;

function cautions(project: Project, subject: Subject): string[] {
  const notes = [
    hiddenNull(project, subject),
    ...SIDES.map((side) => formatterDoubt(project, side)),
  ];
  return notes.filter(isPresent).map(warning);
}

/** The Ash part of a hover: the subject's declaration, description, facts and warnings. */
export function describeSubject(project: Project, subject: Subject): string {
  const { source, facts } = summaryOf(project, subject);
  const description =
    "declared" in subject ? subject.declared.description?.split(/\n\s*\n/)[0]?.trim() : undefined;
  return paragraphs(
    codeBlock("elixir", source),
    description && escapeMarkdown(description),
    facts,
    ...provenance(project, subject),
    ...cautions(project, subject),
    ...serverLimits(project, subject).map(warning),
  );
}

function summaryOf(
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
        facts: `${actionFacts(subject.resource, subject.declared)}\n\n${actionInShort(project, subject.resource, subject.declared)}`,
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
    case "member": {
      const word = subject.shape?.kind === "union" ? "member" : "field";
      return { source: typedSummary(project, word, subject.declared) };
    }
    case "metadata":
      return { source: typedSummary(project, "metadata", subject.declared) };
    default:
      return { source: typedSummary(project, "argument", subject.declared) };
  }
}

/** Notes on what an extension or the manifest dump supplied, and on what could not be read. */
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
  const holder = subject.kind === "type" ? subject : subject.declared;
  const type = "type" in holder && typeof holder.type === "object" ? holder.type : undefined;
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
