import { isPresent } from "../../../../shared/src/collections";
import { sideCalled, type Generator } from "../../../../shared/src/generators/generator";
import type { Project } from "../../../../shared/src/model/project";
import type { Subject } from "../../../../shared/src/references/symbols";
import { SIDES } from "../../../../shared/src/sides/index";
import { codeBlock } from "../markdown";

export type OnFailure = (error: unknown) => void;

export function languageBlock(
  project: Project,
  subject: Subject,
  generator: Generator,
): string | undefined {
  // A workspace generator is untyped JavaScript, so its result is checked.
  const code: unknown = generator.describe(project, subject);
  return typeof code === "string"
    ? `**${generator.name}**\n${codeBlock(generator.id, code)}`
    : undefined;
}

export const failedBlock = (name: string) =>
  `**${name}**: its generator failed. The log has the details.`;

/** A code block for each language whose client has the subject, or else the reason why no client has it. */
export function clientSides(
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
  // A language that the user's settings hide may still have the subject.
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
