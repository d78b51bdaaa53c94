import { byName } from "../../../../shared/src/collections";
import { SIGNATURE } from "../../../../shared/src/generators/generator";
import { chunksOf } from "../../../../shared/src/generators/typescript/chunks";
import { settingsOf } from "../../../../shared/src/generators/typescript/settings";
import { clientInPlace } from "../../../../shared/src/generators/typescript/traced";
import { discovery } from "../../../../shared/src/introspection/discovery";
import { unknownsOf } from "../../../../shared/src/introspection/unknowns";
import type { Project } from "../../../../shared/src/model/project";
import type { NotCompared } from "../../../../shared/src/protocol";
import type { Certainty, CompareRequest, Comparison } from "../../script-checker/messages";
import { readContent, type Content } from "../../workspace/decode";
import { inTurns } from "../in-turns";
import { clientLabel, frontEndOf, type Codebase } from "./uses";

export interface Drift extends Comparison {
  writtenByAshLens: boolean;
}

/** Lists of field names, which repeat what the schemas say. */
const REPETITION = /(Filter|Sort)Fields?$|AttributesOnlySchema$/;

function chunksFor(project: Project, name: string) {
  const chunks = chunksOf(project);
  const actions = chunks.actions(name);
  return [
    ...[chunks.schema, chunks.inputSchema, chunks.filter, chunks.zod].map((of) => of(name)),
    ...actions.flatMap((action) => [action, ...(action.zod ? [action.zod] : [])]),
  ];
}

function whatIsCertain(project: Project): Pick<CompareRequest, "compared" | "complete"> {
  const doubtful = new Set(unknownsOf(project).map(({ subject }) => subject.split(" ")[0]));
  const hasGaps = (name: string) => project.resource(name)?.gaps.length !== 0;
  const compared = [...discovery(project).declared.typescript()].flatMap((resource) => {
    const certainty: Certainty = { complete: !hasGaps(resource), known: !doubtful.has(resource) };
    return chunksFor(project, resource)
      .flatMap(({ declarations }) => declarations)
      .filter(({ name }) => !REPETITION.test(name))
      .map(({ name }): [string, Certainty] => [name, certainty]);
  });
  // An action that is not found in a resource with gaps may be there all the same.
  const isUnsure = (name: string) =>
    hasGaps(name) &&
    project
      .blocksExposing("typescript", name)
      .flatMap(({ actions, queries }) => [...actions, ...queries])
      .some(({ action }) => !byName(project.resource(name)?.actions, action.name));
  const complete =
    project.domainsAreComplete() && !project.exposedResourceNames.typescript().some(isUnsure);
  return { compared, complete };
}

const isOurs = ({ text }: Content) => text.split("\n", 1).join().includes(SIGNATURE);

/** The reason that a project's client cannot be compared, so that silence is not taken for a match. */
function whyNotCompared(project: Project, main: Content): string | undefined {
  if (main.refusal) return main.refusal.message;
  if (unknownsOf(project).some(({ subject }) => subject === "config"))
    return "Part of the config cannot be read, and could change any part of it.";
  return settingsOf(project).place.isSplit && !isOurs(main)
    ? "Several applications of the umbrella have RPC actions, and Mix writes a client for each."
    : undefined;
}

const notCompared = (project: Project, why: string): NotCompared => ({
  isMissing: false,
  message: `The client at ${clientLabel(project)} is not compared. ${why}`,
});

/** How the client on disk differs from the source. Nothing if it does not, or if the project has none. */
export async function driftOf(
  { workspace, frontEnd, signal }: Codebase,
  project: Project,
): Promise<Drift | NotCompared | undefined> {
  if (!project.hasTypescriptClient()) return undefined;
  const read = (path: string) => readContent(workspace.fileSystem, path);
  const main = read(frontEndOf(project).clientFile);
  if (!main) return { isMissing: true, message: `No client was found at ${clientLabel(project)}.` };
  const obstacle = whyNotCompared(project, main);
  if (obstacle) return notCompared(project, obstacle);
  await inTurns(discovery(project).declared.typescript(), signal, (name) =>
    chunksFor(project, name),
  );
  const files = clientInPlace(project).filter(({ keepBelow }) => !keepBelow);
  const onDisk = files.map(({ path }) => read(path));
  const isSame = files.every(
    ({ text }, index) => onDisk[index]?.text.replaceAll("\r\n", "\n") === text,
  );
  if (isSame) return undefined;
  const refusal = onDisk.find((content) => content?.refusal)?.refusal;
  if (refusal) return notCompared(project, refusal.message);
  const writtenByAshLens = isOurs(main);
  const request = {
    root: project.sources.root,
    ...whatIsCertain(project),
    onDisk: onDisk.map((content) => content?.text.replaceAll("\r\n", "\n") ?? ""),
    generated: files.map(({ text }) => text),
    namesOnly:
      !writtenByAshLens && (!project.supports("typedSorts") || project.supports("manifestTypes")),
  };
  const comparison = await frontEnd.run("compare", request, signal);
  return comparison.changed.length > 0 ? { ...comparison, writtenByAshLens } : undefined;
}
